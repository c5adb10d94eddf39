/* Makes each allocation fail in turn. The call must say so; made again, it must give
 * what it would have given; and nothing may be left when the context is freed. */
#include "hyperdfa.h"

#include "base/vec.h"
#include "tests/support/digest.h"
#include "tests/support/suite.h"

#include <stdlib.h>
#include <string.h>

struct scenario {
    hdfa_input input;
    const char *text;
    hdfa_option flag;
    hdfa_reduction reduction;
};

struct trial {
    const struct scenario *scenario;
    size_t countdown; /* to the allocation that fails; 0 for none */
    bool has_failed;
    size_t live_blocks;
    hdfa_context *context;
    hdfa_automaton *automaton;
    uint64_t digest; /* of the step's output */
};

static void *failing_allocator(void *user, void *block, size_t size)
{
    struct trial *trial = user;
    if (size == 0) {
        trial->live_blocks -= block != NULL;
        free(block);
        return NULL;
    }
    if (trial->countdown > 0 && --trial->countdown == 0) {
        trial->has_failed = true;
        return NULL;
    }
    trial->live_blocks += block == NULL;
    return realloc(block, size);
}

static bool digest_text(void *digest, const char *text)
{
    return digest_sink(digest, text, strlen(text));
}

static bool digest_string(void *digest, const hdfa_string *string)
{
    return digest_text(digest, string->escaped) && string->size < 2;
}

static bool digest_trade(void *digest, const hdfa_trade *trade)
{
    return digest_text(digest, trade->errors);
}

static bool digest_layout(void *digest, const hdfa_layout *layout)
{
    return digest_sink(digest, (const char *)&layout->bytes, sizeof layout->bytes);
}

enum step {
    STEP_C = HDFA_FORMAT_C,
    STEP_JSON = HDFA_FORMAT_JSON,
    STEP_COMPILE,
    STEP_STATS,
    STEP_EXAMPLES,
    STEP_ERRORS,
    STEP_TRADES,
    STEP_LAYOUTS,
    STEP_COMPARE,
    STEP_MATCHER,
    STEP_COUNT
};

static hdfa_status compile(struct trial *trial)
{
    const struct scenario *scenario = trial->scenario;
    hdfa_set(trial->context, scenario->flag, 1);
    hdfa_set(trial->context, HDFA_REDUCE, scenario->reduction);
    const hdfa_status status = hdfa_set_text(trial->context, HDFA_NAME, "m");
    return status != HDFA_OK
               ? status
               : hdfa_compile(trial->context, scenario->input, scenario->text,
                              strlen(scenario->text), &trial->automaton);
}

static hdfa_status take_step(struct trial *trial, enum step step)
{
    hdfa_automaton *automaton = trial->automaton;
    const hdfa_stats *stats = NULL;
    const hdfa_comparison *comparison = NULL;
    const hdfa_matcher *matcher = NULL;
    trial->digest = 0;
    switch (step) {
    case STEP_COMPILE:
        return compile(trial);
    case STEP_STATS:
        return hdfa_get_stats(automaton, &stats);
    case STEP_EXAMPLES:
        return hdfa_list_examples(automaton, 2, digest_string, &trial->digest);
    case STEP_ERRORS:
        return hdfa_list_errors(automaton, digest_string, &trial->digest);
    case STEP_TRADES:
        return hdfa_list_trades(automaton, digest_trade, &trial->digest);
    case STEP_LAYOUTS:
        return hdfa_list_layouts(automaton, digest_layout, &trial->digest);
    case STEP_COMPARE:
        return hdfa_compare(automaton, automaton, &comparison);
    case STEP_MATCHER:
        return hdfa_get_matcher(automaton, &matcher);
    default:
        return hdfa_write(automaton, (hdfa_format)step, digest_sink, &trial->digest);
    }
}

/* Fails the step's allocation number `countdown`, if it makes that many. */
static struct trial try_step(const struct scenario *scenario, enum step step,
                             size_t countdown)
{
    struct trial trial = {.scenario = scenario};
    trial.context = hdfa_context_new_with(failing_allocator, &trial);
    if (step != STEP_COMPILE)
        CU_ASSERT_EQUAL(compile(&trial), HDFA_OK);
    trial.countdown = countdown;
    hdfa_status status = take_step(&trial, step);
    if (trial.has_failed) {
        CHECK(status == HDFA_OUT_OF_MEMORY &&
                  strstr(hdfa_error(trial.context)->message, "memory"),
              "%s, step %d, allocation %zu: status %d", scenario->text, (int)step,
              countdown, (int)status);
        status = take_step(&trial, step);
    }
    CHECK(status == HDFA_OK, "%s, step %d: %s", scenario->text, (int)step,
          hdfa_error(trial.context)->message);
    hdfa_context_free(trial.context);
    CU_ASSERT_EQUAL(trial.live_blocks, 0);
    return trial;
}

static void fail_each_allocation(const struct scenario *scenario, enum step step)
{
    const uint64_t digest = try_step(scenario, step, 0).digest;
    size_t countdown = 0;
    for (bool has_failed = true; has_failed;) {
        const struct trial trial = try_step(scenario, step, ++countdown);
        CU_ASSERT_EQUAL(trial.digest, digest);
        has_failed = trial.has_failed;
    }
    CU_ASSERT(countdown > 1);
}

static void every_call_survives_every_failure(void)
{
    const struct scenario scenario = {HDFA_INPUT_PATTERN, "\\d{2,}|ab", HDFA_STREAM,
                                      HDFA_EXACT};
    for (enum step step = 0; step < STEP_COUNT; step++)
        fail_each_allocation(&scenario, step);
}

static void every_kind_of_compile_survives_every_failure(void)
{
    static const struct scenario scenarios[] = {
        {HDFA_INPUT_PATTERN, "(?<!a)(?>b+)(?=é)\\b", HDFA_UTF, HDFA_MINIMAL},
        {HDFA_INPUT_PATTERN, "ab+c", HDFA_OPTIMIZE, HDFA_EXACT},
        {HDFA_INPUT_PATTERN_LIST, "ab\r\ncd\r\n", HDFA_SEARCH, HDFA_EXACT},
        {HDFA_INPUT_RULES, "A a\nB [ab]+\nC b\n", HDFA_LONGEST, HDFA_HYPER},
        {HDFA_INPUT_ATT, "0 1 97\n0 2 97\n1 2 0\n2 2 98\n2\n", HDFA_NO_MISSES,
         HDFA_HYPER},
    };
    for (size_t i = 0; i < COUNT_OF(scenarios); i++) {
        fail_each_allocation(&scenarios[i], STEP_COMPILE);
        fail_each_allocation(&scenarios[i], STEP_C);
    }
}

static void a_context_that_cannot_be_made_is_null(void)
{
    for (size_t countdown = 1; countdown <= 2; countdown++) {
        struct trial trial = {.countdown = countdown};
        CU_ASSERT_PTR_NULL(hdfa_context_new_with(failing_allocator, &trial));
        CU_ASSERT_EQUAL(trial.live_blocks, 0);
    }
}

DEFINE_SUITE(allocation, TEST(every_call_survives_every_failure),
             TEST(every_kind_of_compile_survives_every_failure),
             TEST(a_context_that_cannot_be_made_is_null))
