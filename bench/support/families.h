/* Large automata of known shapes, the same on every run. */
#ifndef BENCH_SUPPORT_FAMILIES_H
#define BENCH_SUPPORT_FAMILIES_H

#include "dfa/dfa.h"

/* Each state has arcs to random states, on `degree` of the att labels from 1 to
 * `labels`. Half the states accept. */
const struct dfa *family_random(struct arena *arena, uint32_t states, uint32_t degree,
                                uint32_t labels);

/* A cycle on one letter whose finalities spell a de Bruijn word: Berstel and
 * Carton's worst case for Hopcroft's algorithm. `states` is a power of two. */
const struct dfa *family_de_bruijn(struct arena *arena, uint32_t states);

/* `\d{n,}`: each state is reached by a number of strings with as many digits. */
const struct dfa *family_chain(struct arena *arena, uint32_t states);

/* Layers of almost-equivalent states with random arcs from each to the next, and a
 * kernel of almost-equivalent states below. Every layer is a vote on finality, and
 * chooses a kernel state. The ladder has two states a layer; the slab a 16th of all. */
const struct dfa *family_ladder(struct arena *arena, uint32_t states);
const struct dfa *family_slab(struct arena *arena, uint32_t states);

#endif
