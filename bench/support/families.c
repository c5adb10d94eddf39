#include "bench/support/families.h"

#include "tests/support/automata.h"

/* Class 0 has no arcs, and class i is the att label i, skipping 256. */
static struct alphabet label_alphabet(struct arena *arena, uint32_t labels)
{
    const uint32_t symbols = labels < BYTE_COUNT ? BYTE_COUNT : labels + 1;
    uint32_t *keys = NEW_ARRAY(arena, uint32_t, symbols);
    uint32_t *wide = NEW_ARRAY(arena, uint32_t, symbols);
    for (uint32_t symbol = 0; symbol < symbols; symbol++) {
        keys[symbol] = symbol <= labels ? symbol : 0;
        wide[symbol] = BYTE_COUNT + 1 + symbol;
    }
    return alphabet_from_keys(arena, keys, symbols, symbols, wide);
}

const struct dfa *family_random(struct arena *arena, uint32_t states, uint32_t degree,
                                uint32_t labels)
{
    const struct alphabet alphabet = label_alphabet(arena, labels);
    const uint32_t band = labels / degree;
    struct random random = {1};
    struct dfa_builder builder = dfa_builder_make(arena);
    for (state_id state = 0; state < states; state++) {
        for (uint32_t i = 0; i < degree; i++) {
            const class_id label = 1 + i * band + random_below(&random, band);
            dfa_add_arc(&builder, label, random_below(&random, states));
        }
        dfa_end_state(&builder, random_below(&random, 2));
    }
    return dfa_finish(&builder, &alphabet, 0);
}

/* Martin's construction: append a 1 unless that repeats a window. */
const struct dfa *family_de_bruijn(struct arena *arena, uint32_t states)
{
    const struct alphabet alphabet = letter_alphabet(arena, 1, false);
    bool *seen = NEW_ARRAY(arena, bool, states);
    struct dfa_builder builder = dfa_builder_make(arena);
    for (uint32_t state = 0, window = 0; state < states; state++) {
        window = window * 2 % states;
        window += !seen[window + 1];
        seen[window] = true;
        dfa_add_arc(&builder, 1, (state + 1) % states);
        dfa_end_state(&builder, window % 2);
    }
    arena_release(arena, seen);
    return dfa_finish(&builder, &alphabet, 0);
}

const struct dfa *family_chain(struct arena *arena, uint32_t states)
{
    struct byteset digits = {{0}};
    byteset_add_range(&digits, '0', '9');
    const struct alphabet alphabet = alphabet_from_sets(arena, &digits, 1);
    struct dfa_builder builder = dfa_builder_make(arena);
    for (state_id state = 0; state < states; state++) {
        const bool last = state == states - 1;
        dfa_add_arc(&builder, 1, last ? state : state + 1);
        dfa_end_state(&builder, last);
    }
    return dfa_finish(&builder, &alphabet, 0);
}

enum { DOWN_LETTERS = 3, EXIT_LETTER = 4, KERNEL_STATES = 4, SLAB_LAYERS = 16 };

/* The last two letters that were read, each of them 1 or 2. */
static void add_kernel(struct dfa_builder *builder, state_id first)
{
    for (uint32_t memory = 0; memory < KERNEL_STATES; memory++) {
        for (class_id label = 1; label <= 2; label++)
            dfa_add_arc(builder, label,
                        first + (memory * 2 + label - 1) % KERNEL_STATES);
        dfa_end_state(builder, memory >= KERNEL_STATES / 2);
    }
}

/* A layer is as wide as the one above can reach, up to `width`. */
static const struct dfa *layers(struct arena *arena, uint32_t states, uint32_t width)
{
    const struct alphabet alphabet = letter_alphabet(arena, EXIT_LETTER, true);
    struct random random = {1};
    struct dfa_builder builder = dfa_builder_make(arena);
    add_kernel(&builder, 0);
    for (uint32_t size = 1, end = KERNEL_STATES; size > 0;) {
        end += size;
        const uint32_t reach =
            size * DOWN_LETTERS < width ? size * DOWN_LETTERS : width;
        const uint32_t next = reach < states - end ? reach : states - end;
        for (uint32_t arc = 0; arc < size * DOWN_LETTERS;) {
            for (class_id label = 1; label <= DOWN_LETTERS; label++, arc++)
                if (next > 0)
                    dfa_add_arc(&builder, label,
                                end + (arc < next ? arc : random_below(&random, next)));
            dfa_add_arc(&builder, EXIT_LETTER, random_below(&random, KERNEL_STATES));
            dfa_end_state(&builder, random_below(&random, 2));
        }
        size = next;
    }
    return dfa_finish(&builder, &alphabet, KERNEL_STATES);
}

const struct dfa *family_ladder(struct arena *arena, uint32_t states)
{
    return layers(arena, states, 2);
}

const struct dfa *family_slab(struct arena *arena, uint32_t states)
{
    return layers(arena, states, states / SLAB_LAYERS);
}
