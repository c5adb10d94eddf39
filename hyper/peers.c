#include "hyper/peers.h"

#include "dfa/cardinality.h"
#include "hyper/difference.h"

struct peer_errors peer_errors_of(struct arena *arena, const struct anatomy *anatomy,
                                  struct states states)
{
    const struct dfa *dfa = anatomy->dfa;
    if (states.count == 0)
        return (struct peer_errors){.anatomy = anatomy};
    struct arena *scratch = arena_new(arena);
    struct difference difference = difference_begin(scratch, dfa, dfa);
    uint32_t *row_of = NEW_ARRAY(arena, uint32_t, dfa->state_count + 1);
    u32_vec roots = {0};
    for (uint32_t at = 0; at < states.count; at++) {
        const state_id state = states.items[at];
        if (row_of[state_index(dfa, state)] != 0)
            continue;
        row_of[state_index(dfa, state)] = roots.count + 1;
        const struct states peers = kernel_peers(anatomy, state);
        for (uint32_t i = 0; i < peers.count; i++)
            VEC_PUSH(scratch, &roots,
                     difference_add(&difference, state, peers.items[i]));
    }
    const struct count *counts = dfa_cardinalities(
        arena, difference_end(&difference, DEAD_STATE), roots.items, roots.count);
    arena_free(scratch);
    return (struct peer_errors){anatomy, row_of, counts};
}

state_id nearest_peer(const struct peer_errors *errors, state_id state)
{
    const struct states peers = kernel_peers(errors->anatomy, state);
    const struct count *row = peer_row(errors, state);
    uint32_t best = 0;
    for (uint32_t peer = 1; peer < peers.count; peer++)
        if (count_compare(&row[peer], &row[best]) < 0)
            best = peer;
    return peers.items[best];
}
