/* An alphabet, cut into classes of symbols that an automaton treats alike.
 *
 * Symbols 0 to 255 are the bytes. An att file with labels above 256 adds one
 * symbol for each such label; its alphabet is then called wide. Classes are
 * numbered in the order of their first symbols, and none is empty. */
#ifndef DFA_ALPHABET_H
#define DFA_ALPHABET_H

#include "base/arena.h"
#include "base/byteset.h"
#include "base/ids.h"

struct alphabet {
    uint32_t symbol_count;
    uint32_t class_count;
    const class_id *class_of;   /* for each symbol */
    const uint32_t *class_size; /* for each class */
    const uint32_t *wide_label; /* for symbol 256 + i, its att label; ascending */
};

/* Puts two symbols in one class when their keys, all below `key_count`, are
 * equal. `wide_label` is copied; it is NULL for bytes. */
struct alphabet alphabet_from_keys(struct arena *arena, const uint32_t *keys,
                                   uint32_t key_count, uint32_t symbol_count,
                                   const uint32_t *wide_label);

/* The coarsest classes of bytes that cut through none of `sets`. */
struct alphabet alphabet_from_sets(struct arena *arena, const struct byteset *sets,
                                   size_t count);

struct alphabet alphabet_copy(struct arena *arena, const struct alphabet *alphabet);

static inline bool alphabet_is_wide(const struct alphabet *alphabet)
{
    return alphabet->symbol_count > BYTE_COUNT;
}

#endif
