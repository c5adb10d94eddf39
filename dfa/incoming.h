/* The arcs of a DFA, by target. */
#ifndef DFA_INCOMING_H
#define DFA_INCOMING_H

#include "dfa/dfa.h"

/* The arcs into q have the numbers from first[q] up to first[q + 1]. Where a
 * source and a label fit one word together, they share it. */
struct incoming {
    const uint32_t *first;
    const uint32_t *words;
    const class_id *labels; /* NULL if they are in `words` */
    unsigned label_bits;    /* the low bits of a word that hold its label */
};

/* Only the arcs that leave the states marked in `sources`; all if it is NULL. */
struct incoming incoming_make(struct arena *arena, const struct dfa *dfa,
                              const bool *sources);

static inline state_id incoming_source(const struct incoming *incoming, uint32_t arc)
{
    return incoming->words[arc] >> incoming->label_bits;
}

static inline class_id incoming_label(const struct incoming *incoming, uint32_t arc)
{
    if (incoming->labels)
        return incoming->labels[arc];
    return incoming->words[arc] & ((UINT32_C(1) << incoming->label_bits) - 1);
}

#endif
