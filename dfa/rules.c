#include "dfa/rules.h"

u32_vec dfa_idle_rules(struct arena *arena, const struct dfa *dfa, uint32_t rule_count)
{
    bool *wins = NEW_ARRAY(arena, bool, (size_t)rule_count + 1);
    for (state_id state = 0; state < dfa->state_count; state++)
        if (dfa->accept[state] <= rule_count)
            wins[dfa->accept[state]] = true;
    u32_vec idle = {0};
    for (rule_id rule = 1; rule <= rule_count; rule++)
        if (!wins[rule])
            VEC_PUSH(arena, &idle, rule);
    arena_release(arena, wins);
    return idle;
}
