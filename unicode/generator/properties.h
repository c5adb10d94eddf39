/* The properties that `\p` can name, gathered from the database. */
#ifndef UNICODE_GENERATOR_PROPERTIES_H
#define UNICODE_GENERATOR_PROPERTIES_H

#include "unicode/generator/ucd_file.h"

struct database {
    struct arena *arena;
    const char *directory;
    struct charset too_new; /* characters to treat as unassigned */
};

enum { MAX_NAMES = 4 };

struct property {
    const char *prefix; /* of its keys (unicode/tables.h) */
    const char *names[MAX_NAMES];
    struct charset set;
};

typedef VEC(struct property) property_vec;

/* The characters that were added after `version`, such as "14.0". */
struct charset characters_newer_than(const struct database *database,
                                     const char *version);

property_vec gather_properties(const struct database *database);

#endif
