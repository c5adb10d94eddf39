#include "emit/small/wish.h"

#include "base/sort.h"

struct span span_from(const struct byteset *set, unsigned from)
{
    const unsigned first = byteset_next(set, from, true);
    return (struct span){first, byteset_next(set, first, false)};
}

struct span wish_span(const struct wish *wish, unsigned from)
{
    struct span span = span_from(&wish->need, from);
    unsigned reach = byteset_next(&wish->allowed, span.end, false);
    for (struct span next = span; next.first < reach;
         next = span_from(&wish->need, next.end))
        span.end = next.end;
    if (span.end - span.first > WIDEST_SPAN)
        span.end--;
    return span;
}

unsigned wish_span_count(const struct wish *wish)
{
    unsigned count = 0;
    for (struct span span = wish_span(wish, 0); span.first < span.end;
         span = wish_span(wish, span.end))
        count++;
    return count;
}

struct byteset wish_grant(const struct wish *wish)
{
    struct byteset set = {0};
    for (struct span span = wish_span(wish, 0); span.first < span.end;
         span = wish_span(wish, span.end))
        byteset_add_range(&set, span.first, span.end - 1);
    return set;
}

/* Adds `wish` to `shared` if one set can serve both, and is no longer than two. */
static bool join(struct wish *shared, const struct wish *wish, bool one_span)
{
    const struct wish both = {byteset_union(shared->need, wish->need),
                              byteset_common(shared->allowed, wish->allowed)};
    if (!byteset_is_empty(byteset_without(both.need, both.allowed)))
        return false;
    const unsigned most =
        one_span ? 1 : wish_span_count(shared) + wish_span_count(wish);
    if (wish_span_count(&both) > most)
        return false;
    *shared = both;
    return true;
}

/* First fit, with the wishes that have the least freedom going first. */
void wishes_share(struct arena *arena, struct wish *wishes, uint32_t count,
                  bool one_span)
{
    struct arena *scratch = arena_new(arena);
    uint64_t *order = NEW_UNZEROED(scratch, uint64_t, count);
    uint32_t *home = NEW_UNZEROED(scratch, uint32_t, count);
    struct wish *shared = NEW_UNZEROED(scratch, struct wish, count);
    for (uint32_t i = 0; i < count; i++) {
        const struct byteset spare = byteset_without(wishes[i].allowed, wishes[i].need);
        order[i] = (uint64_t)byteset_size(&spare) << 32 | i;
    }
    sort_u64(order, count);

    for (uint32_t i = 0, shared_count = 0; i < count; i++) {
        const uint32_t index = (uint32_t)order[i];
        uint32_t fit = 0;
        while (fit < shared_count && !join(&shared[fit], &wishes[index], one_span))
            fit++;
        if (fit == shared_count)
            shared[shared_count++] = wishes[index];
        home[index] = fit;
    }
    for (uint32_t i = 0; i < count; i++)
        wishes[i] = shared[home[i]];
    arena_free(scratch);
}
