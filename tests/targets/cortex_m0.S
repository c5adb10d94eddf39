/* The driver on QEMU's micro:bit, which prints and exits by semihosting. */
    .syntax unified
    .thumb

    .section .vectors, "a"
    .word stack_top, reset, fault, fault

    .text
    .global reset, board_put
    .thumb_func
reset:
    bl run_trials
    ldr r1, =0x20026 /* the application has ended */
exit:
    movs r0, #0x18
    bkpt 0xab

    .thumb_func
fault:
    movs r1, #0
    b exit

    .thumb_func
board_put:
    push {r0, lr}
    mov r1, sp
    movs r0, #3
    bkpt 0xab
    pop {r0, pc}
