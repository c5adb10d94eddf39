/* What the driver needs on a board with little memory and one address space. */
#include "tests/targets/driver.h"

enum { ROOM = 4096 };

uint8_t board_read(const uint8_t *in_trials)
{
    return *in_trials;
}

uint8_t *board_room(size_t size)
{
    static uint8_t room[ROOM];
    return room + ROOM - size;
}
