#include "unicode/charset.h"

#include "base/sort.h"

void charset_add_range(struct charset_builder *builder, code_point first,
                       code_point last)
{
    VEC_PUSH(builder->arena, &builder->packed, (uint64_t)first << 32 | last);
}

void charset_add(struct charset_builder *builder, struct charset set)
{
    for (uint32_t i = 0; i < set.count; i++)
        charset_add_range(builder, set.ranges[i].first, set.ranges[i].last);
}

struct charset charset_finish(struct charset_builder *builder)
{
    const u64_vec packed = builder->packed;
    struct char_range *ranges =
        NEW_UNZEROED(builder->arena, struct char_range, packed.count);
    uint32_t count = 0;
    sort_u64(packed.items, packed.count);
    for (uint32_t i = 0; i < packed.count; i++) {
        const struct char_range range = {(code_point)(packed.items[i] >> 32),
                                         (code_point)packed.items[i]};
        if (count == 0 || range.first > ranges[count - 1].last + 1)
            ranges[count++] = range;
        else if (range.last > ranges[count - 1].last)
            ranges[count - 1].last = range.last;
    }
    arena_release(builder->arena, packed.items);
    builder->packed = (u64_vec){0};
    return (struct charset){ranges, count};
}

struct charset charset_of_range(struct arena *arena, code_point first, code_point last)
{
    const struct char_range range = {first, last};
    return (struct charset){arena_copy(arena, &range, 1, sizeof range), 1};
}

struct charset charset_complement(struct arena *arena, struct charset set)
{
    struct char_range *gaps = NEW_UNZEROED(arena, struct char_range, set.count + 1);
    uint32_t count = 0;
    code_point from = 0;
    for (uint32_t i = 0; i < set.count; i++) {
        if (set.ranges[i].first > from)
            gaps[count++] = (struct char_range){from, set.ranges[i].first - 1};
        from = set.ranges[i].last + 1;
    }
    if (from <= MAX_CODE_POINT)
        gaps[count++] = (struct char_range){from, MAX_CODE_POINT};
    return (struct charset){gaps, count};
}

struct charset charset_union(struct arena *arena, struct charset a, struct charset b)
{
    struct charset_builder builder = {.arena = arena};
    charset_add(&builder, a);
    charset_add(&builder, b);
    return charset_finish(&builder);
}

struct charset charset_difference(struct arena *arena, struct charset a,
                                  struct charset b)
{
    return charset_complement(arena,
                              charset_union(arena, charset_complement(arena, a), b));
}

uint32_t charset_seek(struct charset set, code_point c)
{
    uint32_t low = 0;
    uint32_t high = set.count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (set.ranges[middle].last < c)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool charset_has(struct charset set, code_point c)
{
    const uint32_t i = charset_seek(set, c);
    return i < set.count && set.ranges[i].first <= c;
}
