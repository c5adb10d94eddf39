/* How many strings a DFA without cycles accepts. */
#ifndef DFA_CARDINALITY_H
#define DFA_CARDINALITY_H

#include "base/count.h"
#include "dfa/dfa.h"

/* The strings that any rule accepts. `dfa` need not be minimal. */
struct count dfa_cardinality(struct arena *arena, const struct dfa *dfa);

/* The same from each of `roots`, which may be DEAD_STATE. */
struct count *dfa_cardinalities(struct arena *arena, const struct dfa *dfa,
                                const state_id *roots, uint32_t root_count);

#endif
