/* Seeded random patterns, and a trial of each on all short subjects. */
#ifndef TESTS_SUPPORT_GENERATOR_H
#define TESTS_SUPPORT_GENERATOR_H

#include "base/arena.h"

#include <stdint.h>

enum pattern_style {
    STYLE_STRUCTURE, /* the whole grammar, nested, over two letters and a newline */
    STYLE_COUNTING,  /* counted repeats in one another, on longer subjects */
    STYLE_GAPS,      /* long gaps, which make DFAs large enough for simulation */
    STYLE_CALLS,     /* calls, under every quantifier, to a group that has choices */
    STYLE_UNICODE,   /* the grammar again, over characters of every size */
    STYLE_SPELLING,  /* scraps of syntax in any order: escapes, classes and flags */
    STYLE_COUNT
};

struct trial {
    bool compared;         /* false if the pattern is invalid, refused or too large */
    const char *complaint; /* what went wrong, or NULL */
};

/* Compiles the pattern that `seed` gives, and compares it with PCRE2. */
struct trial try_random_pattern(struct arena *arena, enum pattern_style style,
                                uint64_t seed);

#endif
