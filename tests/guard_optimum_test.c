/* One bound alone, against every smaller DFA. */
#include "dfa/minimize.h"
#include "tests/support/automata.h"
#include "tests/support/guarded.h"
#include "tests/support/suite.h"

#include <inttypes.h>

/* Counts in base `base`; returns false on wrapping round to 0. */
static bool increment(uint32_t *digits, uint32_t count, uint32_t base)
{
    for (uint32_t i = 0; i < count; i++) {
        if (++digits[i] < base)
            return true;
        digits[i] = 0;
    }
    return false;
}

enum { TINY = 5, TINY_LENGTHS = 40 };

/* A complete DFA over 'a' and all other bytes. */
struct tiny {
    uint32_t states;
    state_id next[2 * (TINY + 3)];
    rule_id accept[TINY + 3];
};

static const struct dfa *tiny_minimal(struct arena *arena, const struct tiny *tiny)
{
    const struct alphabet alphabet = letter_alphabet(arena, 1, false);
    struct dfa_builder builder = dfa_builder_make(arena);
    for (size_t state = 0; state < tiny->states; state++) {
        dfa_add_arc(&builder, 0, tiny->next[2 * state]);
        dfa_add_arc(&builder, 1, tiny->next[2 * state + 1]);
        dfa_end_state(&builder, tiny->accept[state]);
    }
    return dfa_minimize(arena, dfa_finish(&builder, &alphabet, 0));
}

/* Whether some choice of accepting states makes `small` agree with `given`. Bit
 * 8s + g of a mask stands for a pair of states. */
static bool can_agree(const struct tiny *small, const struct tiny *given,
                      struct length_range range)
{
    rule_id needed[TINY] = {0}; /* plus 1 */
    uint64_t reached = 1;
    for (uint64_t length = 0; length <= range.max && length < TINY_LENGTHS; length++) {
        uint64_t next = 0;
        for (; reached != 0; reached &= reached - 1) {
            const size_t s = (size_t)__builtin_ctzll(reached) / 8;
            const size_t g = (size_t)__builtin_ctzll(reached) % 8;
            if (length >= range.min && needed[s] && needed[s] != given->accept[g] + 1)
                return false;
            if (length >= range.min)
                needed[s] = given->accept[g] + 1;
            for (size_t label = 0; label < 2; label++)
                next |= UINT64_C(1) << (8 * small->next[2 * s + label] +
                                        given->next[2 * g + label]);
        }
        reached = next;
    }
    return true;
}

static bool some_dfa_agrees(uint32_t states, const struct tiny *given,
                            struct length_range range)
{
    struct tiny small = {.states = states};
    do {
        if (can_agree(&small, given, range))
            return true;
    } while (increment(small.next, 2 * states, states));
    return false;
}

/* Most arcs lead forward, so that there is a preamble to shrink. */
static struct tiny random_tiny(struct random *random)
{
    struct tiny tiny = {.states = 2 + random_below(random, TINY + 1)};
    for (uint32_t i = 0; i < 2 * tiny.states; i++) {
        const uint32_t least =
            random_below(random, 6) && i / 2 + 1 < tiny.states ? i / 2 + 1 : i / 3;
        tiny.next[i] = least + random_below(random, tiny.states - least);
        tiny.accept[i / 2] = random_below(random, 5) / 2;
    }
    return tiny;
}

static void one_bound_alone_gives_the_fewest_states(void)
{
    uint32_t gains[2] = {0};
    for (uint64_t seed = 0; seed < 3000; seed++) {
        struct arena *arena = test_arena();
        struct random random = {seed};
        const struct tiny given = random_tiny(&random);
        const uint64_t bound = random_below(&random, 6);
        const struct length_range range = {seed % 2 ? bound : 0,
                                           seed % 2 ? UNBOUNDED_LENGTH : bound};
        const struct dfa *minimal = tiny_minimal(arena, &given);
        const struct guard_candidates all = guard_reduce(arena, minimal, range);
        const struct guarded_dfa found = all.items[all.fewest_states];
        const uint32_t size = dfa_complete_size(found.dfa);
        gains[seed % 2] += size < dfa_complete_size(minimal);
        CHECK(naively_exact(arena, minimal, found, range), "seed %" PRIu64, seed);
        if (size > 1 && size <= TINY)
            CHECK(!some_dfa_agrees(size - 1, &given, range), "seed %" PRIu64, seed);
        test_arena_free(arena);
    }
    CU_ASSERT(gains[0] > 200 && gains[1] > 200);
}

DEFINE_SUITE(guard_optimum, TEST(one_bound_alone_gives_the_fewest_states))
