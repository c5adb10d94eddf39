#ifndef DFA_MINIMIZE_H
#define DFA_MINIMIZE_H

#include "dfa/dfa.h"

/* The minimal DFA that gives every string the same rule, in canonical form:
 * every state is reachable and can reach an accepting one, the classes are the
 * coarsest possible, and states are numbered breadth first from 0. */
const struct dfa *dfa_minimize(struct arena *arena, const struct dfa *dfa);

/* The same as a step of another stage, whose name stays in messages. */
const struct dfa *dfa_minimize_quietly(struct arena *arena, const struct dfa *dfa);

#endif
