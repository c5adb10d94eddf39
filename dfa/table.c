#include "dfa/table.h"

const struct table *table_from_dfa(struct arena *arena, const struct dfa *dfa)
{
    const uint32_t count = dfa_complete_size(dfa);
    const size_t width = dfa->alphabet.class_count;
    const state_id dead = count > dfa->state_count ? dfa->state_count : DEAD_STATE;
    state_id *next = arena_resize(arena, NULL, count, width * sizeof *next);
    rule_id *accept = NEW_ARRAY(arena, rule_id, count);

    for (size_t i = 0; i < count * width; i++)
        next[i] = dead;
    for (state_id state = 0; state < dfa->state_count; state++) {
        accept[state] = dfa->accept[state];
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++)
            next[state * width + dfa->arcs[i].label] = dfa->arcs[i].target;
    }

    struct table *table = NEW(arena, struct table);
    *table = (struct table){.alphabet = alphabet_copy(arena, &dfa->alphabet),
                            .state_count = count,
                            .start = dfa->start == DEAD_STATE ? dead : dfa->start,
                            .dead = dead,
                            .next = next,
                            .accept = accept};
    return table;
}
