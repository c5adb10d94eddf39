/* The lengths of the strings that reach each state. */
#ifndef DFA_DISTANCES_H
#define DFA_DISTANCES_H

#include "dfa/lengths.h"

#define INFINITE_DISTANCE UINT32_MAX

/* Both take a DFA whose states are all reachable, and give the dead state an
 * entry at `state_count`. */

/* A state's level: the shortest string that reaches it. */
uint32_t *dfa_levels(struct arena *arena, const struct dfa *dfa);

/* A state's depth: the longest. It is infinite in the kernel. */
uint32_t *dfa_depths(struct arena *arena, const struct dfa *dfa);

struct found_lengths {
    struct length_range range;
    bool is_narrowest; /* always, if `range` is empty */
    uint64_t effort;   /* the arcs followed */
};

/* A range within `range` that holds every length in it which `dfa` accepts: the
 * narrowest, unless finding that would follow more than `effort` arcs. */
struct found_lengths dfa_lengths_within(struct arena *arena, const struct dfa *dfa,
                                        struct length_range range, uint64_t effort);

#endif
