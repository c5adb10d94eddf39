#include "tests/support/commands.h"

#include "tests/support/shell.h"

#include <string.h>

static bool fits(const char *text, const char *expected)
{
    const char *after_gap = NULL; /* in `expected` */
    const char *gap_end = NULL;   /* in `text` */
    while (*text || *expected) {
        if (strncmp(expected, ANYTHING, strlen(ANYTHING)) == 0) {
            after_gap = expected += strlen(ANYTHING);
            gap_end = text;
        } else if (*text == *expected) {
            text++;
            expected++;
        } else if (after_gap && *gap_end) {
            text = ++gap_end;
            expected = after_gap;
        } else {
            return false;
        }
    }
    return true;
}

void check_commands(const struct command_case *cases, size_t count)
{
    struct arena *arena = test_arena();
    const char *directory = directory_make(arena);
    for (const struct command_case *row = cases; row < cases + count; row++) {
        const struct outcome got = shell(
            arena,
            "export ROOT=\"$PWD\" PATH=\"$(cd \"${HYPERDFA%%/*}\" && pwd):$PATH\"\n"
            "cd %s || exit\n%s",
            shell_quote(arena, directory), row->command);
        CHECK(got.status == row->status && fits(got.out.data, row->out) &&
                  fits(got.err.data, row->err),
              "%.300s\n  exits %d\n  out: %.300s\n  err: %.300s", row->command,
              got.status, got.out.data, got.err.data);
    }
    directory_remove(arena, directory);
    test_arena_free(arena);
}
