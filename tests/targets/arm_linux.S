/* The driver on ARM Linux in either byte order, with no C library. */
    .arm
    .text
    .global _start, board_put
    .type board_put, %function
_start:
    bl run_trials
    mov r0, #0
    mov r7, #1 /* exit */
    svc 0

board_put:
    push {r7, lr}
    strb r0, [sp, #-8]!
    mov r0, #1
    mov r1, sp
    mov r2, #1
    mov r7, #4 /* write */
    svc 0
    add sp, #8
    pop {r7, pc}

    .section .note.GNU-stack, "", %progbits
