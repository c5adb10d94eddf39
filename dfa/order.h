/* Topological order, as far as there is one. */
#ifndef DFA_ORDER_H
#define DFA_ORDER_H

#include "dfa/dfa.h"

/* Lists the states that no cycle leads to, each before its successors, and
 * returns how many they are. `order` has room for every state. */
uint32_t dfa_topological_order(struct arena *arena, const struct dfa *dfa,
                               state_id *order);

#endif
