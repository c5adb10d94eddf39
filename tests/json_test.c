#include "base/escape.h"
#include "emit/json.h"
#include "tests/support/compile.h"
#include "tests/support/suite.h"

#include <string.h>

static const char *json_of(struct arena *arena, struct json_request request)
{
    struct text text = text_make(arena);
    json_write(arena, &text, &request);
    return text_string(&text);
}

/* What is written for an alphabet that sets 'a' apart, or that does not. */
static const char *opening(struct arena *arena, bool has_a)
{
    struct text text = text_make(arena);
    text_puts(&text, "{\"format\": 1, \"start\": 0,\n \"classes\": [0");
    for (unsigned byte = 1; byte < BYTE_COUNT; byte++)
        text_puts(&text, has_a && byte == 'a' ? ", 1" : ", 0");
    text_puts(&text, "],\n");
    return text_string(&text);
}

static void the_table_is_complete_and_carries_guard_and_names(void)
{
    struct arena *arena = test_arena();
    const struct json_request request = {
        .matcher = {compile_whole(arena, "a+"), {2, 7}},
        .rule_names = (const char *const[]){"\"A\""},
        .rule_count = 1};
    CU_ASSERT_STRING_EQUAL(
        json_of(arena, request),
        arena_printf(arena,
                     "%s \"next\": [\n  [2, 1],\n  [2, 1],\n  [2, 2]],\n"
                     " \"accept\": [0, 1, 0],\n"
                     " \"min_length\": 2, \"max_length\": 7,\n"
                     " \"rules\": [\"\\\"A\\\"\"]}\n",
                     opening(arena, true)));
    test_arena_free(arena);
}

static void all_and_nothing_take_one_state(void)
{
    struct arena *arena = test_arena();
    for (int accepts = 0; accepts < 2; accepts++) {
        const struct dfa *dfa = compile_whole(arena, accepts ? "(?s).*" : "(*FAIL)");
        CU_ASSERT_STRING_EQUAL(
            json_of(arena, (struct json_request){.matcher = {dfa, ALL_LENGTHS}}),
            arena_printf(arena,
                         "%s \"next\": [\n  [0]],\n \"accept\": [%d],\n"
                         " \"min_length\": 0, \"max_length\": null}\n",
                         opening(arena, false), accepts));
    }
    test_arena_free(arena);
}

static void strings_are_valid_on_any_bytes(void)
{
    static const char *const cases[][2] = {
        {"a\"\\\n\x7f", "\"a\\\"\\\\\\u000a\\u007f\""},
        {"é€\xf0\x9f\x99\x82", "\"é€\xf0\x9f\x99\x82\""},
        {"\xe9x\x80", "\"\\u00e9x\\u0080\""},
        {"\xc0\xaf", "\"\\u00c0\\u00af\""},                       /* overlong */
        {"\xed\xa0\x80", "\"\\u00ed\\u00a0\\u0080\""},            /* a surrogate */
        {"\xf4\x90\x80\x80", "\"\\u00f4\\u0090\\u0080\\u0080\""}, /* past U+10FFFF */
        {"\xe2\x82", "\"\\u00e2\\u0082\""}};                      /* cut short */
    struct arena *arena = test_arena();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct text text = text_make(arena);
        escape_json(&text, cases[i][0], strlen(cases[i][0]));
        CU_ASSERT_STRING_EQUAL(text_string(&text), cases[i][1]);
    }
    CU_ASSERT_STRING_EQUAL(escaped(arena, "a \\\0~\x7f\xff", 7),
                           "a \\x5c\\x00~\\x7f\\xff");
    test_arena_free(arena);
}

DEFINE_SUITE(json, TEST(the_table_is_complete_and_carries_guard_and_names),
             TEST(all_and_nothing_take_one_state), TEST(strings_are_valid_on_any_bytes))
