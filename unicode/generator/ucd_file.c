#include "unicode/generator/ucd_file.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *trimmed(struct arena *arena, const char *start, const char *end)
{
    while (start < end && *start == ' ')
        start++;
    while (end > start && end[-1] == ' ')
        end--;
    return arena_printf(arena, "%.*s", (int)(end - start), start);
}

static struct char_range parse_range(const char *field)
{
    char *rest;
    const code_point first = (code_point)strtoul(field, &rest, 16);
    const bool has_last = strncmp(rest, "..", 2) == 0;
    return (struct char_range){first, has_last ? (code_point)strtoul(rest + 2, NULL, 16)
                                               : first};
}

static struct record parse_record(struct arena *arena, const char *line)
{
    static const char missing[] = "# @missing:";
    struct record record = {.is_default = strncmp(line, missing, strlen(missing)) == 0};
    if (record.is_default)
        line += strlen(missing);
    for (size_t i = 0; i < MAX_FIELDS; i++) {
        const char *end = line + strcspn(line, ";#\r\n");
        record.fields[i] = end == line ? "" : trimmed(arena, line, end);
        line = end + (*end == ';');
    }
    record.range = parse_range(record.fields[0]);
    return record;
}

record_vec ucd_read(struct arena *arena, const char *directory, const char *name)
{
    FILE *file = fopen(arena_printf(arena, "%s/%s", directory, name), "r");
    if (!file)
        run_fail(arena_run(arena), FAILURE_INPUT,
                 "cannot read %s/%s: install Debian's unicode-data, or set UCD to a "
                 "copy of the Unicode Character Database",
                 directory, name);
    record_vec records = {0};
    char line[1024];
    while (fgets(line, sizeof line, file)) {
        const struct record record = parse_record(arena, line);
        if (*record.fields[0])
            VEC_PUSH(arena, &records, record);
    }
    fclose(file);
    return records;
}
