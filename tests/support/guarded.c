#include "tests/support/guarded.h"

static state_id on_byte(const struct dfa *dfa, state_id state, unsigned byte)
{
    return dfa_next(dfa, state, dfa->alphabet.class_of[byte]);
}

/* DEAD_STATE + 1 is 0. */
static size_t pair_index(const struct dfa *b, state_id in_a, state_id in_b)
{
    return (size_t)(state_id)(in_a + 1) * (b->state_count + 1) + (state_id)(in_b + 1);
}

/* Follows every pair of states, a length at a time, until the pairs must repeat. */
bool naively_exact(struct arena *arena, const struct dfa *minimal,
                   struct guarded_dfa matcher, struct length_range promise)
{
    const struct dfa *dfa = matcher.dfa;
    const size_t pairs = (size_t)(minimal->state_count + 1) * (dfa->state_count + 1);
    bool *reached = NEW_ARRAY(arena, bool, pairs);
    reached[pair_index(dfa, minimal->start, dfa->start)] = true;
    for (uint64_t length = 0; length <= promise.max && length <= pairs + 40; length++) {
        bool *next = NEW_ARRAY(arena, bool, pairs);
        for (size_t pair = 0; pair < pairs; pair++) {
            if (!reached[pair])
                continue;
            const state_id a = (state_id)(pair / (dfa->state_count + 1)) - 1;
            const state_id b = (state_id)(pair % (dfa->state_count + 1)) - 1;
            const rule_id verdict =
                length_range_has(matcher.guard, length) ? dfa_accept(dfa, b) : 0;
            if (length >= promise.min && verdict != dfa_accept(minimal, a))
                return false;
            for (unsigned byte = 'a'; byte <= 'd'; byte++)
                next[pair_index(dfa, on_byte(minimal, a, byte),
                                on_byte(dfa, b, byte))] = true;
        }
        arena_release(arena, reached);
        reached = next;
    }
    return true;
}
