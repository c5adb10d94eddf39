/* The errors that it makes to put a kernel state in the place of another state. */
#ifndef HYPER_PEERS_H
#define HYPER_PEERS_H

#include "base/count.h"
#include "hyper/anatomy.h"

struct peer_errors {
    const struct anatomy *anatomy;
    const uint32_t *row_of; /* for each state, its row's start plus 1; or 0 */
    const struct count *counts;
};

/* Counts them for `states`, which may repeat, and may be DEAD_STATE. */
struct peer_errors peer_errors_of(struct arena *arena, const struct anatomy *anatomy,
                                  struct states states);

/* For each of `kernel_peers(state)`, the strings that tell it from `state`. */
static inline const struct count *peer_row(const struct peer_errors *errors,
                                           state_id state)
{
    return errors->counts +
           (errors->row_of[state_index(errors->anatomy->dfa, state)] - 1);
}

/* The first peer with the fewest. */
state_id nearest_peer(const struct peer_errors *errors, state_id state);

#endif
