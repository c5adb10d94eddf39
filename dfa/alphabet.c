#include "dfa/alphabet.h"

struct alphabet alphabet_from_keys(struct arena *arena, const uint32_t *keys,
                                   uint32_t key_count, uint32_t symbol_count,
                                   const uint32_t *wide_label)
{
    class_id *class_of = NEW_ARRAY(arena, class_id, symbol_count);
    uint32_t *class_size = NEW_ARRAY(arena, uint32_t, symbol_count);
    uint32_t *ordinal = NEW_ARRAY(arena, uint32_t, key_count); /* class + 1 */
    uint32_t class_count = 0;
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++) {
        if (ordinal[keys[symbol]] == 0)
            ordinal[keys[symbol]] = ++class_count;
        class_of[symbol] = ordinal[keys[symbol]] - 1;
        class_size[class_of[symbol]]++;
    }
    arena_release(arena, ordinal);
    const uint32_t *labels =
        arena_copy(arena, wide_label, symbol_count - BYTE_COUNT, sizeof *wide_label);
    return (struct alphabet){symbol_count, class_count, class_of, class_size, labels};
}

static void refine(uint32_t keys[BYTE_COUNT], const struct byteset *set)
{
    uint16_t ordinal[2 * BYTE_COUNT] = {0};
    uint16_t count = 0;
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        const uint32_t half = 2 * keys[byte] + byteset_has(set, byte);
        if (ordinal[half] == 0)
            ordinal[half] = ++count;
        keys[byte] = ordinal[half] - 1U;
    }
}

struct alphabet alphabet_from_sets(struct arena *arena, const struct byteset *sets,
                                   size_t count)
{
    uint32_t keys[BYTE_COUNT] = {0};
    for (size_t i = 0; i < count; i++)
        refine(keys, &sets[i]);
    return alphabet_from_keys(arena, keys, BYTE_COUNT, BYTE_COUNT, NULL);
}

struct alphabet alphabet_copy(struct arena *arena, const struct alphabet *alphabet)
{
    return alphabet_from_keys(arena, alphabet->class_of, alphabet->class_count,
                              alphabet->symbol_count, alphabet->wide_label);
}
