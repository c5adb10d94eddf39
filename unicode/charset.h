/* Sets of code points, as lists of ranges. All zero is the empty set. */
#ifndef UNICODE_CHARSET_H
#define UNICODE_CHARSET_H

#include "base/utf8.h"
#include "base/vec.h"

enum { MAX_BYTE = 0xff };

struct char_range {
    code_point first;
    code_point last;
};

/* A view of ranges that are in order and do not touch. */
struct charset {
    const struct char_range *ranges;
    uint32_t count;
};

#define CHARSET_OF(array) ((struct charset){array, COUNT_OF(array)})

/* Collects ranges in any order. */
struct charset_builder {
    struct arena *arena;
    u64_vec packed;
};

void charset_add_range(struct charset_builder *builder, code_point first,
                       code_point last);
void charset_add(struct charset_builder *builder, struct charset set);

/* Empties the builder. This and the results below live in the arena. */
struct charset charset_finish(struct charset_builder *builder);

struct charset charset_of_range(struct arena *arena, code_point first, code_point last);
struct charset charset_complement(struct arena *arena, struct charset set);
struct charset charset_union(struct arena *arena, struct charset a, struct charset b);
struct charset charset_difference(struct arena *arena, struct charset a,
                                  struct charset b);

/* The index of the first range that ends at or after `c`; `count` if none. */
uint32_t charset_seek(struct charset set, code_point c);

bool charset_has(struct charset set, code_point c);

#endif
