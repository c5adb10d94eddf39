/* A complete DFA as a matrix, for the passes that index rows by class. */
#ifndef DFA_TABLE_H
#define DFA_TABLE_H

#include "dfa/dfa.h"

struct table {
    struct alphabet alphabet;
    uint32_t state_count;
    state_id start;
    state_id dead;        /* the dead state's row, or DEAD_STATE if it has none */
    const state_id *next; /* a row of `class_count` targets for each state */
    const rule_id *accept;
};

/* States keep their numbers; the dead state, if there is one, comes last. */
const struct table *table_from_dfa(struct arena *arena, const struct dfa *dfa);

static inline const state_id *table_row(const struct table *table, state_id state)
{
    return table->next + (size_t)state * table->alphabet.class_count;
}

static inline state_id table_on_byte(const struct table *table, state_id state,
                                     unsigned byte)
{
    return table_row(table, state)[table->alphabet.class_of[byte]];
}

#endif
