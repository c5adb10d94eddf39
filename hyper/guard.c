/* The length guard: a DFA need be right only on the lengths that reach it.
 *
 * For a lower bound alone k-minimization gives the fewest states, and for an upper
 * bound alone a cover automaton does (hyper/merges.h). Between two bounds, two
 * heuristics go on from there: hyper/fold.h for long chains, and hyper/search.h for
 * small DFAs. */
#include "hyper/guard.h"

#include "base/limits.h"
#include "dfa/distances.h"
#include "dfa/minimize.h"
#include "hyper/fold.h"
#include "hyper/merges.h"
#include "hyper/proof.h"
#include "hyper/search.h"
#include "hyper/weight.h"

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

static const struct dfa *lighter(struct arena *arena, const struct dfa *a,
                                 const struct dfa *b)
{
    return dfa_is_lighter(arena, b, a) ? b : a;
}

/* `lower` has had the merges for the lower bound, and `upper` those for the upper. */
static const struct dfa *merged_and_folded(struct arena *arena, const struct dfa *lower,
                                           const struct dfa *upper,
                                           struct length_range range)
{
    const struct dfa *both =
        lighter(arena, below(arena, lower, range.max), above(arena, upper, range.min));
    const struct dfa *folded = fold_within(arena, both, range);
    return folded == both ? both
                          : below(arena, above(arena, folded, range.min), range.max);
}

static const struct dfa *accepting_nothing(struct arena *arena, const struct dfa *like)
{
    struct dfa_builder builder = dfa_builder_make(arena);
    return dfa_minimize_quietly(arena,
                                dfa_finish(&builder, &like->alphabet, DEAD_STATE));
}

static const struct dfa *lightest(const struct reduction *reduction)
{
    return reduction->candidates.items[reduction->candidates.fewest_states].dfa;
}

/* `dfa` agrees with the minimal DFA on `range`. Offers with no check come first. */
static void offer(struct reduction *reduction, const struct dfa *dfa,
                  struct length_range range)
{
    struct guard_candidates *candidates = &reduction->candidates;
    const struct length_range promise = reduction->promise;
    const bool checks_min = range.min > promise.min;
    const bool checks_max = range.max < promise.max;
    const bool checks = checks_min || checks_max;
    const struct guarded_dfa matcher = {
        dfa, {checks_min ? range.min : 0, checks_max ? range.max : UNBOUNDED_LENGTH}};
    const bool is_lightest = dfa_is_lighter(reduction->arena, dfa, lightest(reduction));
    if ((checks &&
         dfa_complete_size(dfa) >= dfa_complete_size(candidates->items[0].dfa)) ||
        (checks_min == checks_max && !is_lightest) ||
        !guard_prove(reduction->arena, reduction->minimal, matcher, promise))
        return;
    const uint32_t index = checks ? candidates->count++ : 0;
    candidates->items[index] = matcher;
    if (is_lightest)
        candidates->fewest_states = index;
}

static bool has_two_bounds(struct length_range range)
{
    return range.min > 0 && range.max < UNBOUNDED_LENGTH;
}

/* The best for `range` that can be had from `dfa`, which is right on all of it. */
static const struct dfa *reduced(const struct reduction *reduction,
                                 const struct dfa *dfa, struct length_range range)
{
    struct arena *arena = reduction->arena;
    const struct dfa *lower = above(arena, dfa, range.min);
    const struct dfa *upper = below(arena, dfa, range.max);
    if (!has_two_bounds(range))
        return range.min > 0 ? lower : upper;
    return search_within(arena, reduction->minimal,
                         merged_and_folded(arena, lower, upper, range), range);
}

static void offer_guards(struct reduction *reduction, struct length_range accepted)
{
    struct arena *arena = reduction->arena;
    const struct length_range promise = reduction->promise;
    const struct length_range from_min = {accepted.min, promise.max};
    const struct length_range up_to_max = {promise.min, accepted.max};
    offer(reduction, reduced(reduction, reduction->minimal, promise), promise);
    const struct dfa *lower = lightest(reduction);
    const struct dfa *upper = lower;
    if (accepted.min > promise.min) {
        lower = reduced(reduction, lower, from_min);
        offer(reduction, lower, from_min);
    }
    if (accepted.max < promise.max) {
        upper = reduced(reduction, upper, up_to_max);
        offer(reduction, upper, up_to_max);
    }
    if (accepted.min > promise.min && accepted.max < promise.max) {
        const struct dfa *both = merged_and_folded(arena, lower, upper, accepted);
        offer(reduction, both, accepted);
        offer(reduction, search_within(arena, reduction->minimal, both, accepted),
              accepted);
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
