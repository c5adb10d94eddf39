/* Merge sort, from the bottom up. */
#include "base/ordering.h"

static void merge_runs(const uint64_t *keys, const uint32_t *from, uint32_t *to,
                       size_t run, size_t count)
{
    for (size_t at = 0; at < count;) {
        const size_t middle = at + run < count ? at + run : count;
        const size_t end = middle + run < count ? middle + run : count;
        size_t left = at;
        size_t right = middle;
        for (; at < end; at++) {
            const bool take_left =
                right == end ||
                (left < middle && keys[from[left]] <= keys[from[right]]);
            to[at] = from[take_left ? left++ : right++];
        }
    }
}

uint32_t *sorted_order(struct arena *arena, const uint64_t *keys, uint32_t count)
{
    uint32_t *order = NEW_UNZEROED(arena, uint32_t, count);
    uint32_t *spare = NEW_UNZEROED(arena, uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        order[i] = i;
    for (size_t run = 1; run < count; run *= 2) {
        merge_runs(keys, order, spare, run, count);
        uint32_t *const merged = spare;
        spare = order;
        order = merged;
    }
    arena_release(arena, spare);
    return order;
}
