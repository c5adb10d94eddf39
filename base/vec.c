#include "base/vec.h"

#include "base/limits.h"

#include <inttypes.h>

void *vec_grow(struct arena *arena, void *items, uint32_t *capacity, size_t needed,
               size_t item_size)
{
    struct run *run = arena_run(arena);
    if (needed > LIMIT_ITEMS)
        run_fail(run, FAILURE_LIMIT, "%s needs a table of more than %" PRIu32 " items",
                 run->stage, LIMIT_ITEMS);

    /* The budget pays for spare room too, so large arrays get less of it. */
    const size_t old = *capacity;
    size_t grown = old + (old * item_size < (1U << 20) ? old + 8 : old / 4);
    if (grown < needed || grown > LIMIT_ITEMS)
        grown = needed;
    items = arena_resize(arena, items, grown, item_size);
    *capacity = (uint32_t)grown;
    return items;
}
