/* The samples of rule sets, and the tokenizer against flex. */
#include "base/text.h"
#include "tests/support/commands.h"
#include "tests/support/shell.h"

#include <string.h>

static void the_samples_build_in_silence_and_run(void)
{
    static const struct command_case cases[] = {
        {"CC='cc -Wall -Wextra -Werror' sh $ROOT/samples/tokenizer/run hyperdfa out", 0,
         "KEYWORD   0 if\n"
         "OPERATOR  3 (\n"
         "NAME      4 iffy\n"
         "OPERATOR  9 >>=\n"
         "NUMBER    13 0x1fU\n"
         "OPERATOR  18 )\n"
         "COMMENT   20 /* halve */\n"
         "KEYWORD   36 return\n"
         "STRING    43 \"a \\\"b\\\"\"\n"
         "OPERATOR  52 ;\n",
         ""},
        {"CC='cc -Wall -Wextra -Werror' sh $ROOT/samples/keywords/run hyperdfa out", 0,
         "Host: rule 6, concerns the connection\n"
         "content-LENGTH: rule 4, describes the body\n"
         "Hostname: rule 8, is ignored\n"
         "Content Type: rule 0, is not a valid name\n",
         ""}};
    CHECK_COMMANDS(cases);
}

/* A flex program with the sample's rules, which prints what the sample does. */
static const char *flex_source(struct arena *arena)
{
    struct text text = text_make(arena);
    text_puts(&text, "%option noyywrap nodefault 8bit\n"
                     "%{\nstatic size_t at;\n"
                     "#define TOKEN(name) if (strcmp(name, \"SPACE\")) \\\n"
                     "    printf(\"%-9s %zu %s\\n\", name, at, yytext); at += yyleng;\n"
                     "%}\n%%\n");
    for (const char *line = file_read(arena, "samples/tokenizer/c.rules").data; *line;
         line = strchr(line, '\n') + 1) {
        const size_t name_size = strcspn(line, " ");
        const char *pattern = line + name_size + strspn(line + name_size, " ");
        if (*line != '#')
            text_printf(&text, "%.*s TOKEN(\"%.*s\")\n", (int)strcspn(pattern, "\n"),
                        pattern, (int)name_size, line);
    }
    text_puts(&text, "%%\nint main(void) { return yylex(); }\n");
    return text_string(&text);
}

/* The last lines leave a comment and a string open, so that the scanners back up. */
static void the_tokenizer_agrees_with_flex_on_our_own_source(void)
{
    static const char *const options[] = {"", "--optimize speed", "--reduce minimal"};
    struct arena *arena = test_arena();
    const char *directory = directory_make(arena);
    const char *source = flex_source(arena);
    file_write(arena_printf(arena, "%s/c.l", directory), source, strlen(source));
    const struct outcome expected = shell(
        arena,
        "D=%s; { cat base/*.[ch] dfa/*.[ch] hyper/*.[ch] emit/*.[ch] lib/*.[ch]"
        " cli/*.[ch] nfa/*.[ch] parser/*.[ch] tests/*.c; echo '1..2 @ \"open'; echo "
        "'/* open'; } > $D/input"
        " && flex -o $D/flex.c $D/c.l && cc $D/flex.c -o $D/flex && $D/flex < $D/input",
        directory);
    CHECK(expected.status == 0 && expected.out.size > 1000000, "%s", expected.err.data);
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const struct outcome found = shell(
            arena,
            "D=%s; $HYPERDFA compile --rules samples/tokenizer/c.rules --longest %s"
            " --name token -o $D/token.c --header $D/token.h"
            " && cc -O1 -I$D samples/tokenizer/main.c $D/token.c -o $D/tokenize"
            " && $D/tokenize < $D/input",
            directory, options[i]);
        CHECK(found.status == 0 && strcmp(found.out.data, expected.out.data) == 0,
              "with '%s': %s", options[i], found.err.data);
    }
    directory_remove(arena, directory);
    test_arena_free(arena);
}

DEFINE_SUITE(rules, TEST(the_samples_build_in_silence_and_run),
             TEST(the_tokenizer_agrees_with_flex_on_our_own_source))
