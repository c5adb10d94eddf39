#ifndef DFA_RULES_H
#define DFA_RULES_H

#include "dfa/dfa.h"

/* The rules from 1 to `rule_count` that can never win, ascending. `dfa` is in
 * canonical form (dfa/minimize.h). */
u32_vec dfa_idle_rules(struct arena *arena, const struct dfa *dfa, uint32_t rule_count);

#endif
