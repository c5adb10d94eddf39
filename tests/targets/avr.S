/* The driver on an ATmega1284P under simavr, which shows the serial line and
 * stops at a sleep that nothing can end. */
#include <avr/io.h>

#define ROOM 2048

    .lcomm room, ROOM

    .text
    .global main, board_put, board_read, board_room, __do_clear_bss
main:
    ldi r24, 1 << TXEN0
    sts UCSR0B, r24
    call run_trials
    cli
    sleep

board_put:
    lds r25, UCSR0A
    sbrs r25, UDRE0
    rjmp board_put
    sts UDR0, r24
    ret

board_read:
    movw r30, r24
    lpm r24, Z
    ret

board_room:
    movw r22, r24
    ldi r24, lo8(room + ROOM)
    ldi r25, hi8(room + ROOM)
    sub r24, r22
    sbc r25, r23
    ret
