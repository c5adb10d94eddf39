/* The serial line of the micro:bit's nRF51822. */
#include "board.h"

/* Placed by microbit.ld. */
// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
extern volatile uint32_t uart[];

enum {
    START_RECEIVING = 0x000 / 4,
    START_SENDING = 0x008 / 4,
    BYTE_RECEIVED = 0x108 / 4,
    BYTE_SENT = 0x11c / 4,
    ENABLE = 0x500 / 4,
    SENDING_PIN = 0x50c / 4,
    RECEIVING_PIN = 0x514 / 4,
    RECEIVED = 0x518 / 4,
    TO_SEND = 0x51c / 4,
    BAUD_RATE = 0x524 / 4
};

enum { ENABLED = 4, BAUD_9600 = 0x275000 };

void serial_open(void)
{
    uart[SENDING_PIN] = 24;
    uart[RECEIVING_PIN] = 25;
    uart[BAUD_RATE] = BAUD_9600;
    uart[ENABLE] = ENABLED;
    uart[START_RECEIVING] = 1;
    uart[START_SENDING] = 1;
}

uint8_t serial_get(void)
{
    while (!uart[BYTE_RECEIVED])
        continue;
    uart[BYTE_RECEIVED] = 0;
    return (uint8_t)uart[RECEIVED];
}

void serial_put(char c)
{
    uart[TO_SEND] = (uint8_t)c;
    while (!uart[BYTE_SENT])
        continue;
    uart[BYTE_SENT] = 0;
}
