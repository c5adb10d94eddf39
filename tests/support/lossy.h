/* Naive judges of lossy results, on GMP's own integers, and DFAs to try them on. */
#ifndef TESTS_SUPPORT_LOSSY_H
#define TESTS_SUPPORT_LOSSY_H

#include "hyper/hyper.h"
#include "tests/support/automata.h"

struct tally {
    const char *errors; /* in decimal; NULL if they are infinitely many */
    bool misses;        /* some string that `wanted` accepts is among them */
};

/* The strings that the two give different rules, counted on their whole product. */
struct tally naive_errors(struct arena *arena, const struct dfa *wanted,
                          const struct dfa *given);

/* Whether the result is canonical, and its count and its DFA of errors are right. */
bool lossy_is_honest(struct arena *arena, const struct dfa *minimal,
                     const struct lossy_dfa *lossy);

/* A minimal DFA that leaves hyper-minimization many choices: it is made of blocks of
 * almost-equivalent states, in the preamble and in the kernel. `scale` is from 1. */
const struct dfa *rich_preamble_dfa(struct arena *arena, struct random *random,
                                    uint32_t scale, uint32_t rules);

#endif
