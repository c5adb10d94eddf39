/* The strings on which a state of one DFA and a state of another disagree, as a
 * DFA on pairs of states. Only the pairs that are asked for, and those that they
 * lead to, are built. */
#ifndef HYPER_DIFFERENCE_H
#define HYPER_DIFFERENCE_H

#include "base/intern.h"
#include "hyper/hyper.h"

struct compared_pair {
    state_id wanted;
    state_id given;
};

struct difference {
    struct arena *scratch;
    const struct dfa *wanted;
    const struct dfa *given;
    VEC(struct compared_pair) pairs;
    /* Most states are in one pair at most; only their later ones are hashed. */
    uint32_t *first_pair; /* for each wanted state, plus 1; or 0 */
    struct interner later_pairs;
    u32_vec later_ids;
    struct dfa_builder builder;
};

/* `given` is `wanted`, perhaps with more states after its own. Almost-equivalent
 * states give a result without cycles. */
struct difference difference_begin(struct arena *arena, const struct dfa *wanted,
                                   const struct dfa *given);

/* The result's state for the pair. Any of the three may be DEAD_STATE. */
state_id difference_add(struct difference *difference, state_id wanted, state_id given);

/* The result lives in the first call's arena. Its rules are `error_kind`s. */
const struct dfa *difference_end(struct difference *difference, state_id start);

/* All three steps, for the start states. */
const struct dfa *difference_of(struct arena *arena, const struct dfa *wanted,
                                const struct dfa *given);

#endif
