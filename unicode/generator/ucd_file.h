/* The files of the Unicode Character Database: fields between semicolons. */
#ifndef UNICODE_GENERATOR_UCD_FILE_H
#define UNICODE_GENERATOR_UCD_FILE_H

#include "unicode/charset.h"

enum { MAX_FIELDS = 6 };

struct record {
    const char *fields[MAX_FIELDS]; /* trimmed; empty where the line has none */
    struct char_range range;        /* field 0, if it is a code point or a range */
    bool is_default;                /* from a `@missing` comment */
};

typedef VEC(struct record) record_vec;

/* Fails the run if the file cannot be read. */
record_vec ucd_read(struct arena *arena, const char *directory, const char *name);

#endif
