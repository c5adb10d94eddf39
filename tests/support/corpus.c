#include "tests/support/corpus.h"

#include "base/text.h"
#include "tests/support/shell.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool corpus_present(void)
{
    return access(CORPUS_DIRECTORY "/regexlib.tsv", R_OK) == 0;
}

char *cut_field(char **rest, char separator)
{
    char *field = *rest;
    char *end = strchr(field, separator);
    *rest = end ? end + 1 : field + strlen(field);
    if (end)
        *end = '\0';
    return field;
}

char *corpus_body(struct arena *arena, const char *name)
{
    const struct file_content file =
        file_read(arena, arena_printf(arena, "%s/%s", CORPUS_DIRECTORY, name));
    char *body = arena_copy(arena, file.data, file.size + 1, 1);
    cut_field(&body, '\n');
    return body;
}

static uint64_t cut_number(char **rest)
{
    const char *field = cut_field(rest, '\t');
    return strcmp(field, "inf") == 0 ? UNBOUNDED_LENGTH : strtoull(field, NULL, 10);
}

regexlib_rows regexlib_read(struct arena *arena)
{
    regexlib_rows rows = {0};
    for (char *body = corpus_body(arena, "regexlib.tsv"); *body;) {
        char *line = cut_field(&body, '\n');
        struct regexlib_row row = {.id = cut_field(&line, '\t')};
        row.tier = cut_field(&line, '\t');
        row.has_figures = *line != '-';
        row.minimal = (uint32_t)cut_number(&line);
        row.hyper = (uint32_t)cut_number(&line);
        row.errors = cut_field(&line, '\t');
        row.lengths.min = cut_number(&line);
        row.lengths.max = cut_number(&line);
        row.guarded = (uint32_t)cut_number(&line);
        row.pattern = line;
        VEC_PUSH(arena, &rows, row);
    }
    return rows;
}
