/* What the firmware needs of its board. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

void serial_open(void);
uint8_t serial_get(void); /* waits for a byte */
void serial_put(char c);

#endif
