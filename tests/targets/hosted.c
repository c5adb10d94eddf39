/* The driver on a POSIX system. A subject ends at an unmapped page; with BOTH_ENDS
 * defined, every other one starts after such a page instead. */
#include "tests/targets/driver.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

/* Multiples of any page size. */
enum { ROOM = 1 << 24, FENCE = 1 << 16 };

void board_put(char c)
{
    putchar(c);
}

uint8_t board_read(const uint8_t *in_trials)
{
    return *in_trials;
}

uint8_t *board_room(size_t size)
{
    static uint8_t *room;
    if (!room) {
        room = mmap(NULL, ROOM + FENCE, PROT_READ | PROT_WRITE, MAP_PRIVATE,
                    open("/dev/zero", O_RDWR), 0);
        if (room == MAP_FAILED || mprotect(room + ROOM, FENCE, PROT_NONE) != 0 ||
            mprotect(room, FENCE, PROT_NONE) != 0)
            abort();
    }
    if (size > ROOM - FENCE)
        abort();
#ifdef BOTH_ENDS
    static unsigned turn;
    if (turn++ % 2)
        return room + FENCE;
#endif
    return room + ROOM - size;
}

int main(void)
{
    run_trials();
    return 0;
}
