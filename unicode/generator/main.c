/* Usage: generator DIRECTORY VERSION
 *
 * Prints the tables of unicode/tables.h from the Unicode Character Database in
 * DIRECTORY, leaving out the characters that are newer than VERSION. */
#include "base/limits.h"
#include "unicode/generator/properties.h"
#include "unicode/tables.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_ranges(property_vec properties)
{
    puts("const struct char_range ucd_ranges[] = {");
    for (uint32_t i = 0; i < properties.count; i++) {
        const struct charset set = properties.items[i].set;
        for (uint32_t j = 0; j < set.count; j++)
            printf("{%" PRIu32 ", %" PRIu32 "},\n", set.ranges[j].first,
                   set.ranges[j].last);
    }
    puts("};");
}

static void print_key(const char *prefix, const char *name)
{
    printf("\"%s", prefix);
    for (; *name; name++)
        if (is_key_character(*name))
            putchar(key_character(*name));
    putchar('"');
}

static void print_properties(property_vec properties)
{
    uint32_t first = 0;
    puts("const struct ucd_property ucd_properties[] = {");
    for (uint32_t i = 0; i < properties.count; i++) {
        const struct property *property = &properties.items[i];
        for (const char *const *name = property->names; *name && **name; name++) {
            putchar('{');
            print_key(property->prefix, *name);
            printf(", %" PRIu32 ", %" PRIu32 "},\n", first, property->set.count);
        }
        first += property->set.count;
    }
    puts("};\nconst uint32_t ucd_property_count = COUNT_OF(ucd_properties);");
}

/* For each character, the next of its cases; 0 if it has but one. */
static const code_point *link_cases(const struct database *database)
{
    const record_vec foldings =
        ucd_read(database->arena, database->directory, "CaseFolding.txt");
    code_point *next = NEW_ARRAY(database->arena, code_point, MAX_CODE_POINT + 1);
    for (uint32_t i = 0; i < foldings.count; i++) {
        const struct record *folding = &foldings.items[i];
        const code_point c = folding->range.first;
        const code_point folded = (code_point)strtoul(folding->fields[2], NULL, 16);
        const bool simple = strpbrk(folding->fields[1], "CS") && !folding->is_default;
        if (!simple || charset_has(database->too_new, c) ||
            charset_has(database->too_new, folded))
            continue;
        next[c] = next[folded] ? next[folded] : folded;
        next[folded] = c;
    }
    return next;
}

static void print_cases(const code_point *next)
{
    puts("const struct ucd_case ucd_cases[] = {");
    for (code_point c = 0; c <= MAX_CODE_POINT; c++)
        if (next[c])
            printf("{%" PRIu32 ", %" PRIu32 "},\n", c, next[c]);
    puts("};\nconst uint32_t ucd_case_count = COUNT_OF(ucd_cases);");
}

struct job {
    struct arena *arena;
    const char *directory;
    const char *version;
};

static void generate(void *argument)
{
    const struct job *job = argument;
    struct database database = {.arena = job->arena, .directory = job->directory};
    database.too_new = characters_newer_than(&database, job->version);
    const property_vec properties = gather_properties(&database);
    puts("#include \"unicode/tables.h\"");
    print_ranges(properties);
    print_properties(properties);
    print_cases(link_cases(&database));
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: generator DIRECTORY VERSION\n", stderr);
        return EXIT_FAILURE;
    }
    struct run run = run_make(LIMIT_DEFAULT_MEMORY);
    struct job job = {arena_root(&run), argv[1], argv[2]};
    const bool done = run_try(&run, generate, &job);
    if (!done)
        fprintf(stderr, "%s\n", run.failure.message);
    arena_free(job.arena);
    return done && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
