/* The choices of a pure block. Each member votes with the strings that reach it.
 *
 * The caller takes the blocks predecessors first. For each it calls `voters_reduce`,
 * holds the votes, follows the arcs to states that will need a weight, and retires the
 * members. A block of one state needs no weight. */
#ifndef HYPER_VOTE_H
#define HYPER_VOTE_H

#include "hyper/peers.h"
#include "hyper/rounded.h"

/* The strings that reach a block and go on to `target` by one label. */
struct flow {
    state_id target;
    struct rounded weight;
};

struct voters {
    struct scale scale; /* the votes stand if it is not in doubt */
    const struct dfa *dfa;
    const struct peer_errors *errors;
    struct rounded *paths; /* for each state */
    uint32_t held_count;   /* of those that are not 0 */
    VEC(struct flow) flows;
    uint32_t *flow_of; /* for each state, its flow plus 1; 0 between votes */
    u64_vec ballots;
};

struct voters voters_make(struct arena *arena, const struct peer_errors *errors,
                          uint32_t precision);

/* Makes the members' weights small, where that changes no later vote. */
void voters_reduce(struct voters *voters, struct states members);

void voters_follow(struct voters *voters, state_id state, struct arc arc);
void voters_retire(struct voters *voters, state_id state);

/* The rule that most strings have; on a tie, the first that accepts. */
rule_id vote_on_rule(struct voters *voters, struct states members);

/* The first kernel state that makes the fewest errors as the target of `label`. */
state_id vote_on_target(struct voters *voters, struct states members, class_id label);

#endif
