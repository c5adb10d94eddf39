#include "dfa/lengths.h"
#include "dfa/minimize.h"
#include "tests/support/automata.h"
#include "tests/support/suite.h"

#include <inttypes.h>

static bool same_column(const struct dfa *dfa, class_id a, class_id b)
{
    for (state_id state = 0; state < dfa->state_count; state++)
        if (dfa_next(dfa, state, a) != dfa_next(dfa, state, b))
            return false;
    return true;
}

static bool is_canonical(const struct dfa *dfa)
{
    for (class_id a = 0; a < dfa->alphabet.class_count; a++)
        for (class_id b = 0; b < a; b++)
            if (same_column(dfa, a, b))
                return false;
    state_id highest = 0;
    for (uint32_t i = 0; i < dfa_arc_count(dfa); i++) {
        if (dfa->arcs[i].target > highest + 1)
            return false;
        highest += dfa->arcs[i].target > highest;
    }
    return dfa->start == (dfa->state_count > 0 ? 0 : DEAD_STATE);
}

static void check_minimization(struct arena *arena, const struct dfa *dfa, uint64_t id)
{
    const struct dfa *minimal = dfa_minimize(arena, dfa);
    CHECK(same_language(arena, dfa, minimal), "case %" PRIu64 ": language", id);
    CHECK(dfa_complete_size(minimal) == naive_minimal_size(arena, dfa),
          "case %" PRIu64 ": size", id);
    CHECK(is_canonical(minimal), "case %" PRIu64 ": form", id);
}

static struct dfa_shape random_shape(struct random *random, uint32_t most_states)
{
    struct dfa_shape shape = {.states = random_below(random, most_states + 1)};
    shape.letters = 1 + random_below(random, 4);
    shape.rules = 1 + random_below(random, 3);
    shape.missing_percent = random_below(random, 4) * 20;
    shape.forward_states = random_below(random, shape.states + 1);
    return shape;
}

static void every_dfa_of_three_states_agrees_with_moore(void)
{
    struct arena *arena = test_arena();
    const struct alphabet alphabet = letter_alphabet(arena, 2, false);
    for (uint32_t code = 0; code < 1U << 15; code++) {
        struct arena *scratch = arena_new(arena);
        state_id next[6];
        for (unsigned i = 0; i < 6; i++)
            next[i] = (code >> 2 * i & 3) - 1;
        const rule_id accept[] = {code >> 12 & 1, code >> 13 & 1, code >> 14};
        check_minimization(scratch, dfa_from_rows(scratch, &alphabet, 3, next, accept),
                           code);
        arena_free(scratch);
    }
    test_arena_free(arena);
}

static void seeded_dfas_agree_with_moore(void)
{
    for (uint64_t seed = 0; seed < 2000; seed++) {
        struct arena *arena = test_arena();
        struct random random = {seed};
        check_minimization(arena, random_dfa(arena, &random, random_shape(&random, 60)),
                           seed);
        test_arena_free(arena);
    }
}

/* The same language with `copies` of each state, and a class for every symbol. */
static const struct dfa *inflate(struct arena *arena, struct random *random,
                                 const struct dfa *dfa, uint32_t copies)
{
    uint32_t keys[BYTE_COUNT];
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++)
        keys[byte] = byte;
    const struct alphabet bytes =
        alphabet_from_keys(arena, keys, BYTE_COUNT, BYTE_COUNT, NULL);
    struct dfa_builder builder = dfa_builder_make(arena);
    for (state_id state = 0; state < dfa->state_count * copies; state++) {
        for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
            const state_id to =
                dfa_next(dfa, state / copies, dfa->alphabet.class_of[byte]);
            if (to != DEAD_STATE)
                dfa_add_arc(&builder, byte, to * copies + random_below(random, copies));
        }
        dfa_end_state(&builder, dfa->accept[state / copies]);
    }
    return dfa_finish(&builder, &bytes, dfa->start == DEAD_STATE ? DEAD_STATE : 0);
}

static void one_language_has_one_canonical_form(void)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        struct arena *arena = test_arena();
        struct random random = {seed};
        struct dfa_shape shape = random_shape(&random, 30);
        shape.letters *= 1 + random_below(&random, 8);
        shape.uneven = true;
        const struct dfa *dfa = random_dfa(arena, &random, shape);
        CHECK(identical_dfas(dfa_minimize(arena, dfa),
                             dfa_minimize(arena, inflate(arena, &random, dfa, 4))),
              "seed %" PRIu64, seed);
        test_arena_free(arena);
    }
}

/* States and labels that do not fit one word together: a cycle of `states`
 * whose labels repeat after `labels`. */
static void many_states_over_many_labels_are_minimized(void)
{
    enum { LABELS = 40000, STATES = 2 * LABELS };
    struct arena *arena = test_arena();
    uint32_t *keys = NEW_ARRAY(arena, uint32_t, LABELS);
    for (uint32_t symbol = 0; symbol < LABELS; symbol++)
        keys[symbol] = symbol;
    const struct alphabet alphabet =
        alphabet_from_keys(arena, keys, LABELS, LABELS, keys + BYTE_COUNT);
    struct dfa_builder builder = dfa_builder_make(arena);
    for (state_id state = 0; state < STATES; state++) {
        dfa_add_arc(&builder, state % LABELS, (state + 1) % STATES);
        dfa_end_state(&builder, 1);
    }
    const struct dfa *minimal = dfa_minimize(arena, dfa_finish(&builder, &alphabet, 0));
    CU_ASSERT_EQUAL(minimal->state_count, LABELS);
    CU_ASSERT_EQUAL(minimal->alphabet.class_count, LABELS);
    CU_ASSERT_EQUAL(dfa_next(minimal, LABELS - 1, LABELS - 1), 0);
    test_arena_free(arena);
}

/* Follows the set of states that each length reaches, for twice their number. */
static struct length_range naive_lengths(const struct dfa *dfa)
{
    struct length_range range = {UNBOUNDED_LENGTH, 0};
    uint64_t set = dfa->state_count > 0;
    for (uint32_t length = 0; length < 2 * dfa->state_count; length++) {
        uint64_t next = 0;
        for (state_id state = 0; state < dfa->state_count; state++) {
            if (!(set >> state & 1))
                continue;
            if (dfa->accept[state] != 0) {
                range.min = range.min < length ? range.min : length;
                range.max = length < dfa->state_count ? length : UNBOUNDED_LENGTH;
            }
            for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++)
                next |= UINT64_C(1) << dfa->arcs[i].target;
        }
        set = next;
    }
    return range;
}

static void lengths_are_those_of_the_shortest_and_longest_string(void)
{
    for (uint64_t seed = 0; seed < 2000; seed++) {
        struct arena *arena = test_arena();
        struct random random = {seed};
        const struct dfa *dfa = random_dfa(arena, &random, random_shape(&random, 20));
        const struct length_range want = naive_lengths(dfa);
        const struct length_range got = dfa_lengths(arena, dfa_minimize(arena, dfa));
        CHECK(want.min > want.max ? got.min > got.max
                                  : got.min == want.min && got.max == want.max,
              "seed %" PRIu64, seed);
        test_arena_free(arena);
    }
}

DEFINE_SUITE(minimize, TEST(every_dfa_of_three_states_agrees_with_moore),
             TEST(seeded_dfas_agree_with_moore),
             TEST(one_language_has_one_canonical_form),
             TEST(many_states_over_many_labels_are_minimized),
             TEST(lengths_are_those_of_the_shortest_and_longest_string))
