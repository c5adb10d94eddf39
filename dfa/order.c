/* Kahn's algorithm: peel off the states with no incoming arc. */
#include "dfa/order.h"

uint32_t dfa_topological_order(struct arena *arena, const struct dfa *dfa,
                               state_id *order)
{
    uint32_t *in_degree = NEW_ARRAY(arena, uint32_t, dfa->state_count);
    const uint32_t arc_count = dfa_arc_count(dfa);
    for (uint32_t i = 0; i < arc_count; i++)
        in_degree[dfa->arcs[i].target]++;
    uint32_t count = 0;
    for (state_id state = 0; state < dfa->state_count; state++)
        if (in_degree[state] == 0)
            order[count++] = state;
    for (uint32_t next = 0; next < count; next++) {
        const uint32_t end = dfa->first_arc[order[next] + 1];
        for (uint32_t i = dfa->first_arc[order[next]]; i < end; i++)
            if (--in_degree[dfa->arcs[i].target] == 0)
                order[count++] = dfa->arcs[i].target;
    }
    arena_release(arena, in_degree);
    return count;
}
