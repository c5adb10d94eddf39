#include "nfa/nfa.h"

void nfa_blame(struct run *run, const struct nfa *nfa, uint32_t origin)
{
    const enum failure_kind kind = run->failure.kind;
    if ((kind != FAILURE_MEMORY && kind != FAILURE_LIMIT) || run->failure.where.text ||
        origin >= nfa->origins.count)
        run_rethrow(run);
    const struct origin *culprit = &nfa->origins.items[origin];
    if (!culprit->is_repeat)
        run_rethrow(run);
    run_fail_at(run, kind, pattern_location(culprit->pattern, culprit->position),
                "%s; this repeat multiplies the states", run->failure.message);
}
