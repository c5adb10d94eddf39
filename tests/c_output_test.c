/* The frame of the C file: its comment, its header and its functions. */
#include "dfa/minimize.h"
#include "emit/c_comment.h"
#include "tests/support/automata.h"
#include "tests/support/compile.h"
#include "tests/support/matchers.h"
#include "tests/support/shell.h"
#include "tests/support/suite.h"

#include <string.h>

static void check_with_both_compilers(const struct emitted_batch *batch)
{
    emitted_check(batch, (struct target){.compiler = "gcc -O1"});
    emitted_check(batch, (struct target){.compiler = "clang -O0"});
}

static void options_combine_freely(void)
{
    struct arena *arena = test_arena();
    struct emitted_batch *batch = emitted_batch_new(arena);
    struct random random = {1};
    for (uint32_t i = 0; i < 48; i++) {
        const struct dfa_shape shape = {.states = 2 + i % 11,
                                        .letters = 3,
                                        .uneven = true,
                                        .rules = i & 1 ? 3 : 0,
                                        .missing_percent = 20,
                                        .forward_states = 2 + i % 11 * (i % 3) / 2};
        const struct dfa *dfa = dfa_minimize(arena, random_dfa(arena, &random, shape));
        const struct dfa *other =
            dfa_minimize(arena, random_dfa(arena, &random, shape));
        const struct dfa *const scanners[] = {NULL, dfa, other};
        struct c_request request = default_request(arena, dfa, "");
        emitted_name_rules(arena, &request, shape.rules);
        request.stream = i & 2;
        request.progmem = i & 4;
        request.scanner = scanners[i / 8 % COUNT_OF(scanners)];
        request.layout = layout_names[i % LAYOUT_COUNT];
        emitted_add_covered(batch, request, dfa, 1000);
    }
    check_with_both_compilers(batch);
    test_arena_free(arena);
}

static void trivial_languages_compile_in_every_layout(void)
{
    static const char *const patterns[] = {"(*FAIL)", "(?s).*", "", "(?s).{2,}",
                                           "[a-c]*"};
    struct arena *arena = test_arena();
    struct emitted_batch *batch = emitted_batch_new(arena);
    for (size_t i = 0; i < COUNT_OF(patterns) * LAYOUT_COUNT * 2; i++) {
        const char *pattern = patterns[i / 2 / LAYOUT_COUNT];
        const struct dfa *dfa = compile_whole(arena, pattern);
        struct c_request request = default_request(arena, dfa, pattern);
        request.layout = layout_names[i / 2 % LAYOUT_COUNT];
        request.stream = i % 2;
        request.scanner = i % 4 == 1 ? dfa : NULL;
        emitted_add_covered(batch, request, dfa, 100);
    }
    check_with_both_compilers(batch);
    test_arena_free(arena);
}

static const char *const hostile_texts[] = {"*/ int broken; /*",
                                            "/*/",
                                            "*\\\n/ x",
                                            "a\\",
                                            "a\\  \nb",
                                            "*?\?/\n/",
                                            "?\?( ?\?= ?\?/",
                                            "\r*/\r",
                                            "\x01\x1b\x7f\xff\xc3",
                                            "\xe2\x80\xae\n/",
                                            "*",
                                            "${name} %s \""};

static void no_text_breaks_out_of_the_comment(void)
{
    struct arena *arena = test_arena();
    struct emitted_batch *batch = emitted_batch_new(arena);
    const struct dfa *dfa = compile_whole(arena, "a");
    for (size_t i = 0; i < COUNT_OF(hostile_texts); i++) {
        struct c_request request = default_request(arena, dfa, hostile_texts[i]);
        request.rule_names = &hostile_texts[i];
        request.rule_count = 1;
        emitted_add_covered(batch, request, dfa, 10);
    }
    check_with_both_compilers(batch);
    test_arena_free(arena);
}

static void an_escaped_pattern_reads_as_the_same_pattern(void)
{
    struct arena *arena = test_arena();
    struct text text = text_make(arena);
    c_write_comment(&text, "a*/b\\/*\\\\\n\nc\xff");
    CU_ASSERT_STRING_EQUAL(text_string(&text),
                           "/* a*\\x2fb\\x2f*\\x5c\n *\n * c\\xff\n */\n");
    test_arena_free(arena);
}

static void save(struct arena *arena, const char *directory,
                 const struct c_request *request)
{
    struct text source = text_make(arena), header = text_make(arena);
    c_write_source(arena, &source, request);
    c_write_header(arena, &header, request);
    file_write(arena_printf(arena, "%s/%s.c", directory, request->name), source.data,
               source.size);
    file_write(arena_printf(arena, "%s/%s.h", directory, request->name), header.data,
               header.size);
}

static const char cpp_program[] =
    "#include \"one.h\"\n#include \"two.h\"\n#include \"one.h\"\n"
    "int main() {\n"
    "    size_t length; one_stream stream; one_init(&stream);\n"
    "    one_feed(&stream, \"i\", 1); one_feed(&stream, \"f\", 1);\n"
    "    return !(one_stream_rule(&stream) == one_RULE_KEYWORD && one_RULE_1st == 6 "
    "&&\n"
    "             one_scan(\"ifs <\", 5, &length) == one_RULE_match && length == 3 &&\n"
    "             two_match(\"42\", 2) && !two_match(0, 0));\n"
    "}\n";

static void headers_serve_cpp_and_matchers_link_together(void)
{
    static const char *const names[TOKEN_RULES] = {"KEYWORD",  "match", "KEYWORD",
                                                   "a-string", "",      "1st"};
    struct arena *arena = test_arena();
    const char *directory = directory_make(arena);
    const struct dfa *tokenizer = tokenizer_dfa(arena);
    struct c_request request = default_request(arena, tokenizer, "");
    request.rule_names = names;
    request.rule_count = TOKEN_RULES;
    request.stream = true;
    request.scanner = tokenizer;
    request.name = "one";
    save(arena, directory, &request);
    request.name = "two";
    save(arena, directory, &request);
    file_write(arena_printf(arena, "%s/main.cpp", directory), cpp_program,
               strlen(cpp_program));
    const struct outcome outcome = shell(
        arena,
        "cd %s && gcc " STRICT_C99 " -Wmissing-prototypes -Wshadow -c one.c two.c && "
        "g++ -Wall -Wextra -pedantic -Werror main.cpp one.o two.o && ./a.out",
        shell_quote(arena, directory));
    CHECK(outcome.status == 0, "%s", outcome.err.data);
    directory_remove(arena, directory);
    test_arena_free(arena);
}

static void write_with_unknown_layout(void *arena)
{
    struct text text = text_make(arena);
    struct c_request request = default_request(arena, compile_whole(arena, "a"), "");
    request.layout = "tabel";
    c_write_source(arena, &text, &request);
}

static void an_unknown_layout_is_refused_with_the_known_ones(void)
{
    struct arena *arena = test_arena();
    struct run *run = arena_run(arena);
    CU_ASSERT_FALSE(run_try(run, write_with_unknown_layout, arena));
    CU_ASSERT_EQUAL(run->failure.kind, FAILURE_INPUT);
    for (size_t i = 0; i < LAYOUT_COUNT; i++)
        CU_ASSERT_PTR_NOT_NULL(strstr(run->failure.message, layout_names[i]));
    test_arena_free(arena);
}

DEFINE_SUITE(c_output, TEST(options_combine_freely),
             TEST(trivial_languages_compile_in_every_layout),
             TEST(no_text_breaks_out_of_the_comment),
             TEST(an_escaped_pattern_reads_as_the_same_pattern),
             TEST(headers_serve_cpp_and_matchers_link_together),
             TEST(an_unknown_layout_is_refused_with_the_known_ones))
