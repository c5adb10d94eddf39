#include "dfa/lengths.h"

#include "dfa/order.h"

/* The states of one level have consecutive numbers, as they are breadth first. */
static uint64_t shortest_length(const struct dfa *dfa)
{
    uint64_t level = 0;
    state_id level_last = 0;
    state_id highest = 0;
    for (state_id state = 0; dfa->accept[state] == 0; state++) {
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++)
            if (dfa->arcs[i].target > highest)
                highest = dfa->arcs[i].target;
        if (state == level_last) {
            level++;
            level_last = highest;
        }
    }
    return level;
}

/* Every state is useful, so any cycle counts, and a longest path ends accepting. */
static uint64_t longest_length(struct arena *scratch, const struct dfa *dfa)
{
    state_id *order = NEW_UNZEROED(scratch, state_id, dfa->state_count);
    if (dfa_topological_order(scratch, dfa, order) < dfa->state_count)
        return UNBOUNDED_LENGTH;
    uint32_t *height = NEW_ARRAY(scratch, uint32_t, dfa->state_count);
    for (uint32_t at = dfa->state_count; at-- > 0;) {
        const state_id state = order[at];
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++)
            if (height[dfa->arcs[i].target] >= height[state])
                height[state] = height[dfa->arcs[i].target] + 1;
    }
    return height[dfa->start];
}

struct length_range dfa_lengths(struct arena *arena, const struct dfa *dfa)
{
    if (dfa->state_count == 0)
        return (struct length_range){1, 0};
    struct arena *scratch = arena_new(arena);
    const struct length_range range = {shortest_length(dfa),
                                       longest_length(scratch, dfa)};
    arena_free(scratch);
    return range;
}
