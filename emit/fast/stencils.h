/* Stencils: short subjects of a fixed form, judged at all positions at once. */
#ifndef EMIT_FAST_STENCILS_H
#define EMIT_FAST_STENCILS_H

#include "dfa/lengths.h"

/* A byte has one of eight bits, or none, and a stencil has the bits that may stand
 * at each position. A subject matches if it fits a stencil for its length.
 *
 * Four chunks cover any subject of one to four times their size: the first and the
 * last, and the two next to them if there is room, or else the same two again. */
struct stencils {
    unsigned chunk; /* in bytes: 4, 8 or 16 */
    unsigned count; /* for each length; a spare one has no bits */
    /* A byte's bit is in the entries for its low nibble and for 16 plus its high one.
     */
    uint8_t nibbles[32];
    const uint8_t *bits; /* by length from `chunk` on, stencil, chunk and byte */
    size_t size;
};

/* `lengths` are those that `dfa` accepts. NULL if it takes too many stencils. */
const struct stencils *stencils_make(struct arena *arena, const struct dfa *dfa,
                                     struct length_range lengths);

#endif
