/* Sets of bytes. All zero is the empty set. */
#ifndef BASE_BYTESET_H
#define BASE_BYTESET_H

#include <stdbool.h>
#include <stdint.h>

enum { BYTE_COUNT = 256, BYTESET_WORDS = 8 };

struct byteset {
    uint32_t words[BYTESET_WORDS];
};

static inline bool byteset_has(const struct byteset *set, unsigned byte)
{
    return set->words[byte / 32] >> byte % 32 & 1;
}

static inline void byteset_add(struct byteset *set, unsigned byte)
{
    set->words[byte / 32] |= UINT32_C(1) << byte % 32;
}

static inline void byteset_add_range(struct byteset *set, unsigned first, unsigned last)
{
    for (unsigned byte = first; byte <= last; byte++)
        byteset_add(set, byte);
}

static inline void byteset_unite(struct byteset *set, const struct byteset *other)
{
    for (unsigned i = 0; i < BYTESET_WORDS; i++)
        set->words[i] |= other->words[i];
}

static inline unsigned byteset_size(const struct byteset *set)
{
    unsigned size = 0;
    for (unsigned i = 0; i < BYTESET_WORDS; i++)
        size += (unsigned)__builtin_popcount(set->words[i]);
    return size;
}

static inline struct byteset byteset_union(struct byteset a, struct byteset b)
{
    for (unsigned i = 0; i < BYTESET_WORDS; i++)
        a.words[i] |= b.words[i];
    return a;
}

static inline struct byteset byteset_common(struct byteset a, struct byteset b)
{
    for (unsigned i = 0; i < BYTESET_WORDS; i++)
        a.words[i] &= b.words[i];
    return a;
}

static inline struct byteset byteset_without(struct byteset a, struct byteset b)
{
    for (unsigned i = 0; i < BYTESET_WORDS; i++)
        a.words[i] &= ~b.words[i];
    return a;
}

/* The first byte from `from` on that is in the set, or with `member` false the
 * first that is not; BYTE_COUNT if there is none. */
static inline unsigned byteset_next(const struct byteset *set, unsigned from,
                                    bool member)
{
    for (; from < BYTE_COUNT; from = (from / 32 + 1) * 32) {
        const uint32_t word = set->words[from / 32];
        const uint32_t rest = (member ? word : ~word) >> from % 32;
        if (rest != 0)
            return from + (unsigned)__builtin_ctz(rest);
    }
    return BYTE_COUNT;
}

static inline bool byteset_is_empty(struct byteset set)
{
    uint32_t any = 0;
    for (unsigned i = 0; i < BYTESET_WORDS; i++)
        any |= set.words[i];
    return any == 0;
}

#endif
