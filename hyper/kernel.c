/* Holzer and Maletti find the kernel with Tarjan's algorithm. The states that no
 * cycle leads to are its complement, and come in the order that counting needs. */
#include "hyper/kernel.h"

#include "dfa/order.h"

struct kernel kernel_find(struct arena *arena, const struct dfa *dfa)
{
    state_id *preamble = NEW_UNZEROED(arena, state_id, dfa->state_count);
    const uint32_t count = dfa_topological_order(arena, dfa, preamble);
    preamble = arena_resize(arena, preamble, count, sizeof *preamble);
    bool *has = NEW_UNZEROED(arena, bool, dfa->state_count + 1);
    for (state_id state = 0; state <= dfa->state_count; state++)
        has[state] = true;
    for (uint32_t i = 0; i < count; i++)
        has[preamble[i]] = false;
    return (struct kernel){dfa_complete_size(dfa) - count, has, count, preamble};
}
