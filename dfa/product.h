/* Two DFAs run side by side. */
#ifndef DFA_PRODUCT_H
#define DFA_PRODUCT_H

#include "dfa/dfa.h"

/* Either state may be DEAD_STATE, but not both. */
struct state_pair {
    state_id a;
    state_id b;
};

struct product {
    /* Accepts, with rule 1, the strings that A and B judge differently. Every
     * state is reachable, but some may lead to no accepting one. */
    const struct dfa *dfa;
    const struct state_pair *pairs; /* for each of its states */
};

#define ANY_ARC_COUNT UINT64_MAX

/* The alphabets may differ. NULL if it would have more than `max_arcs` arcs. */
const struct product *dfa_product(struct arena *arena, const struct dfa *a,
                                  const struct dfa *b, uint64_t max_arcs);

/* The same, but right only on strings of up to `max_length`. */
const struct product *dfa_product_up_to(struct arena *arena, const struct dfa *a,
                                        const struct dfa *b, uint64_t max_length,
                                        uint64_t max_arcs);

#endif
