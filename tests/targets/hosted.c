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
    static struct {
        uint8_t *start;
    } room;
    if (!room.start) {
        room.start = mmap(NULL, ROOM + FENCE, PROT_READ | PROT_WRITE, MAP_PRIVATE,
                          open("/dev/zero", O_RDWR), 0);
        if (room.start == MAP_FAILED ||
            mprotect(room.start + ROOM, FENCE, PROT_NONE) != 0)
            abort();
    }
    if (size > ROOM)
        abort();
    return room.start + ROOM - size;
}

int main(void)
{
    run_trials();
    return 0;
}
