#include "nfa/nfa.h"

void nfa_blame(struct run *run, const struct nfa *nfa, uint32_t origin)
{
    if (run->failure.kind != FAILURE_MEMORY || origin >= nfa->origins.count)
        run_rethrow(run);
    const struct origin *culprit = &nfa->origins.items[origin];
    if (!culprit->is_repeat)
        run_rethrow(run);
    run_fail_at(run, FAILURE_MEMORY,
                pattern_location(culprit->pattern, culprit->position),
                "%s; this repeat multiplies the states", run->failure.message);
}
