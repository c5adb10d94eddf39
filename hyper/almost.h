/* Almost-equivalence: two states that only finitely many strings tell apart.
 *
 * Hyper-minimization makes one state of a block that lies wholly in the preamble.
 * In any other block it keeps the kernel states, and the rest give way to them. */
#ifndef HYPER_ALMOST_H
#define HYPER_ALMOST_H

#include "dfa/dfa.h"

/* The arrays count the dead state as state number `state_count`, even if no arc
 * leads to it. Blocks are numbered in the order of their first states. */
struct almost_blocks {
    uint32_t count;
    const uint32_t *block_of; /* for each state */
    /* Block b is members[first[b]] up to members[first[b + 1]], ascending. */
    const uint32_t *first;
    const state_id *members;
};

struct almost_blocks almost_equivalence(struct arena *arena, const struct dfa *minimal);

#endif
