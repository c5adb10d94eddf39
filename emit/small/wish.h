/* A wish: what a test must match, and what it may.
 *
 * A test may match more than it has to: bytes that an earlier test has taken,
 * that reach the same target anyway, or that case folding has removed. That
 * freedom lets tests use fewer ranges, and share their sets. */
#ifndef EMIT_SMALL_WISH_H
#define EMIT_SMALL_WISH_H

#include "base/arena.h"
#include "base/byteset.h"

struct wish {
    struct byteset need;
    struct byteset allowed; /* includes `need` */
};

/* The bytes from `first` up to, but without, `end`. */
struct span {
    unsigned first;
    unsigned end;
};

/* A range test keeps its width in one byte. */
enum { WIDEST_SPAN = BYTE_COUNT - 1 };

/* The first run of the set's bytes at or after `from`; empty if there is none. */
struct span span_from(const struct byteset *set, unsigned from);

/* The first of the fewest spans that cover the needed bytes from `from` on, and
 * hold only allowed ones; empty if no byte is left to cover. */
struct span wish_span(const struct wish *wish, unsigned from);
unsigned wish_span_count(const struct wish *wish);

/* The union of those spans. */
struct byteset wish_grant(const struct wish *wish);

/* Narrows the wishes so that many are granted the same set. With `one_span`,
 * each takes one span, before and after. Quadratic in `count`. */
void wishes_share(struct arena *arena, struct wish *wishes, uint32_t count,
                  bool one_span);

#endif
