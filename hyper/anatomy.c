#include "hyper/anatomy.h"

struct anatomy anatomy_of(struct arena *arena, const struct dfa *minimal,
                          struct kernel kernel)
{
    const struct almost_blocks blocks = almost_equivalence(arena, minimal);
    const state_id dead = minimal->state_count;
    uint32_t *first = NEW_UNZEROED(arena, uint32_t, blocks.count + 1);
    state_id *members = NEW_UNZEROED(arena, state_id, dead + 1 - kernel.preamble_size);
    uint32_t count = first[0] = 0;
    for (uint32_t block = 0; block < blocks.count; block++) {
        for (uint32_t i = blocks.first[block]; i < blocks.first[block + 1]; i++) {
            const state_id state = blocks.members[i];
            if (kernel.has[state])
                members[count++] = state == dead ? DEAD_STATE : state;
        }
        first[block + 1] = count;
    }
    return (struct anatomy){minimal, kernel, blocks, first, members};
}
