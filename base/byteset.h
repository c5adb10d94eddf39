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

#endif
