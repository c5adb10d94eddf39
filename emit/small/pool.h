/* A pool: the sets of a program, stored once for all the steps that use them.
 *
 * It is a list of ranges. A set of several has them in descending order, and a
 * byte is looked up in the first range from the set's place on that does not
 * begin above it. A set needs no mark at its end: the sets are sorted so that
 * any later range begins above every byte that gets so far, but for one empty
 * range from 0, which ends the pool. */
#ifndef EMIT_SMALL_POOL_H
#define EMIT_SMALL_POOL_H

#include "emit/small/program.h"

struct pool_range {
    uint8_t first;
    uint8_t width;
};

struct pool {
    VEC(struct pool_range) ranges;
    /* For each set, the index of its first range; or its one byte, which is then
     * no index. */
    uint32_t *place;
    uint32_t largest_place;
};

/* With `literals`, sets of one byte stay out of the pool where they can. */
struct pool pool_build(struct arena *arena, const struct program *program,
                       bool literals);

#endif
