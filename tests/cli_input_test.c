/* Input files as people save them. */
#include "tests/support/commands.h"

static void every_way_of_saving_gives_the_same_dfa(void)
{
    static const struct command_case cases[] = {
        {"cat > try <<'END'\n"
         "same() { hyperdfa compile $1 - --emit json | cmp -s - clean.json || echo "
         "\"$1 $2\"; }\n"
         "hyperdfa compile $1 clean --emit json > clean.json || exit\n"
         "sed 's/$/\\r/' clean | same $1 crlf\n"
         "tr '\\n' '\\r' < clean | same $1 cr\n"
         "{ printf '\\357\\273\\277'; cat clean; } | same $1 mark\n"
         "{ printf '\\377\\376'; sed 's/$/\\r/' clean | iconv -f UTF-8 -t UTF-16LE; } "
         "| same $1 le\n"
         "{ printf '\\376\\377'; iconv -f UTF-8 -t UTF-16BE clean; } | same $1 be\n"
         "{ echo; sed G clean; } | same $1 blank-lines\n"
         "printf %s \"$(cat clean)\" | same $1 no-last-newline\n"
         "[ $1 = -f ] || sed 's/ /\\t \\t/; s/^/  /' clean | same $1 tabs\n"
         "END",
         0, "", ""},
        {"printf 'a+\\né€😀|b c\\n' > clean; sh try -f", 0, "", ""},
        {"printf 'A a+\\nÉ é€😀|b c\\n' > clean; sh try --rules", 0, "", ""},
        {"printf '0 1 97\\n1 1 98\\n1\\n' > clean; sh try --att", 0, "", ""},
    };
    CHECK_COMMANDS(cases);
}

static void what_is_ambiguous_is_refused_with_file_line_and_cause(void)
{
    static const struct command_case cases[] = {
        {"printf 'a\\nb\\rc\\n' > f; hyperdfa stats -f f", 2, "",
         "f:2: error: a carriage return@@"},
        {"printf 'a\\0b\\0\\n\\0' > f; hyperdfa stats -f f", 2, "",
         "f:1: error: @@UTF-16 with no byte order mark@@"},
        {"printf '\\377\\376\\0\\0a\\0\\0\\0' > f; hyperdfa stats -f f", 2, "",
         "f:1: error: @@UTF-32@@"},
        {"printf '\\377\\376a\\0\\n\\0b' > f; hyperdfa stats -f f", 2, "",
         "f:2: error: @@middle of a character\n"},
        {"printf '\\377\\376\\0\\330a\\0' > f; hyperdfa stats -f f", 2, "",
         "f:1: error: @@surrogate@@"},
        {"printf 'a\\n\\357\\273\\277b\\n' > f; hyperdfa stats -f f", 2, "",
         "f:2:1: error: a byte order mark@@"},
        {"printf 'a\\n\\351\\n' > f; hyperdfa stats -u -f f", 2, "", "f:2:@@UTF-8@@"},
        {"printf 'A a\\r\\nB \\r\\n' > f; hyperdfa stats --rules f", 2, "",
         "f:2:2: error: the rule has no pattern@@"},
        {"printf '# none\\n' > f; hyperdfa stats --rules f", 2, "",
         "hyperdfa: f: error: the file has no rules\n"},
        {"printf '0 1 97\\r\\n\\r\\n1 2 x\\r\\n' > f; hyperdfa stats --att f", 2, "",
         "f:3:@@"},
    };
    CHECK_COMMANDS(cases);
}

static void what_had_to_be_decided_is_told(void)
{
    static const struct command_case cases[] = {
        {"printf 'a\\na \\n \\n#\\n' > s", 0, "", ""},
        {"printf '#\\n \\t\\n' > f; hyperdfa match -f f s", 0, "#\n",
         "f:2:1: warning: a line of only blanks@@"},
        {"echo 'a ' > f; hyperdfa match -f f s", 0, "a \n",
         "f:1:2: warning: @@part of its pattern@@"},
        {"echo 'A a ' > f; hyperdfa match --rules f s", 0, "a\n",
         "f:1:4: warning: @@dropped@@"},
        {"printf '#B #\\nA a\\\\ \\n' > f; hyperdfa match --rules f s", 0, "a \n", ""},
        {"printf '\\351\\n' > f; hyperdfa match -c -f f f", 0, "1\n",
         "f:1:1: warning: this is not UTF-8@@"},
        {": > f; hyperdfa match -f f s", 1, "", HOLDING("matches no string")},
        {"printf 'ID [a-z]+\\nIF if\\n' > f; hyperdfa match --rules f s", 0, "a\n",
         "f:2: warning: rule IF can never win@@"},
    };
    CHECK_COMMANDS(cases);
}

DEFINE_SUITE(cli_input, TEST(every_way_of_saving_gives_the_same_dfa),
             TEST(what_is_ambiguous_is_refused_with_file_line_and_cause),
             TEST(what_had_to_be_decided_is_told))
