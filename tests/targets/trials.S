/* The file named by TRIALS, as the array `trials`. */
#ifdef __AVR__
    .section .progmem.data, "a"
#else
    .section .note.GNU-stack, "", %progbits
    .section .rodata
#endif
    .global trials
trials:
    .incbin TRIALS
    .balign 4
