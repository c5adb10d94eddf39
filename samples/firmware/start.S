/* Calls main, and then asks the debugger or the emulator to stop. */
    .syntax unified
    .thumb

    .section .vectors, "a"
    .word stack_top, reset

    .text
    .global reset
    .thumb_func
reset:
    bl main
    movs r0, #0x18   /* semihosting: exit */
    ldr r1, =0x20026 /* the application has ended */
    bkpt 0xab
