/* The length guard: a DFA need be right only on the lengths that reach it.
 *
 * For a lower bound alone k-minimization gives the fewest states, and for an upper
 * bound alone a cover automaton does (hyper/merges.h). Between two bounds, a search
 * goes on from the best that those two give in turn (hyper/search.h). */
#include "hyper/guard.h"

#include "base/limits.h"
#include "dfa/distances.h"
#include "dfa/minimize.h"
#include "hyper/merges.h"
#include "hyper/proof.h"

struct reduction {
    struct arena *arena;
    const struct dfa *minimal;
    struct length_range promise;
    struct guard_candidates candidates;
};

static bool is_worth_building(const struct dfa *dfa, struct merges merges)
{
    return merges.count > 0 &&
           (dfa_arc_count(dfa) <= LIMIT_GUARD_SMALL_ARCS ||
            merges.count >= dfa->state_count / LIMIT_GUARD_LEAST_GAIN);
}

static const struct dfa *merged(struct arena *arena, const struct dfa *dfa,
                                struct merges merges)
{
    const struct dfa *result =
        is_worth_building(dfa, merges) ? merges_apply(arena, dfa, merges) : dfa;
    arena_release(arena, merges.into);
    return result;
}

static const struct dfa *above(struct arena *arena, const struct dfa *dfa, uint64_t min)
{
    if (min == 0 || dfa->state_count == 0)
        return dfa;
    return merged(arena, dfa, merges_above(arena, dfa, min));
}

static const struct dfa *below(struct arena *arena, const struct dfa *dfa, uint64_t max)
{
    if (max == UNBOUNDED_LENGTH || dfa->state_count == 0)
        return dfa;
    return merged(arena, dfa, merges_below(arena, dfa, max));
}

static const struct dfa *smaller(const struct dfa *a, const struct dfa *b)
{
    return dfa_complete_size(b) < dfa_complete_size(a) ? b : a;
}

static const struct dfa *accepting_nothing(struct arena *arena, const struct dfa *like)
{
    struct dfa_builder builder = dfa_builder_make(arena);
    return dfa_minimize_quietly(arena,
                                dfa_finish(&builder, &like->alphabet, DEAD_STATE));
}

static void offer(struct reduction *reduction, const struct dfa *dfa,
                  struct length_range range)
{
    struct guard_candidates *candidates = &reduction->candidates;
    const struct length_range promise = reduction->promise;
    const struct guarded_dfa matcher = {
        dfa,
        {range.min > promise.min ? range.min : 0,
         range.max < promise.max ? range.max : UNBOUNDED_LENGTH}};
    if (dfa_complete_size(dfa) >= dfa_complete_size(candidates->items[0].dfa) ||
        !guard_prove(reduction->arena, reduction->minimal, matcher, promise))
        return;
    const bool checks = range.min > promise.min || range.max < promise.max;
    const uint32_t index = checks ? candidates->count++ : 0;
    candidates->items[index] = matcher;
    if (smaller(candidates->items[candidates->fewest_states].dfa, dfa) == dfa)
        candidates->fewest_states = index;
}

static void offer_guards(struct reduction *reduction, struct length_range accepted)
{
    struct arena *arena = reduction->arena;
    const struct length_range promise = reduction->promise;
    const struct dfa *unguarded =
        below(arena, above(arena, reduction->minimal, promise.min), promise.max);
    offer(reduction, unguarded, promise);
    const struct dfa *lower = unguarded;
    const struct dfa *upper = unguarded;
    if (accepted.min > promise.min) {
        lower = above(arena, unguarded, accepted.min);
        offer(reduction, lower, (struct length_range){accepted.min, promise.max});
    }
    if (accepted.max < promise.max) {
        upper = below(arena, unguarded, accepted.max);
        offer(reduction, upper, (struct length_range){promise.min, accepted.max});
    }
    if (accepted.min > promise.min && accepted.max < promise.max) {
        const struct dfa *both = smaller(below(arena, lower, accepted.max),
                                         above(arena, upper, accepted.min));
        if (smaller(smaller(lower, upper), both) == both && both != lower &&
            both != upper)
            offer(reduction, both, accepted);
    }
}

struct guard_candidates guard_reduce(struct arena *arena, const struct dfa *minimal,
                                     struct length_range promise)
{
    struct reduction reduction = {.arena = arena,
                                  .minimal = minimal,
                                  .promise = promise,
                                  .candidates = {{{minimal, ALL_LENGTHS}}, 1, 0}};
    run_enter_stage(arena_run(arena), "finding a length guard");
    const struct length_range accepted =
        promise.min == 0 && promise.max == UNBOUNDED_LENGTH
            ? dfa_lengths(arena, minimal)
            : dfa_lengths_within(arena, minimal, promise, LIMIT_PROMISE_STEPS).range;
    if (length_range_is_empty(accepted))
        offer(&reduction, accepting_nothing(arena, minimal), promise);
    else
        offer_guards(&reduction, accepted);
    return reduction.candidates;
}
