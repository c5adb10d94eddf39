#include "tests/support/automata.h"

#include "base/intern.h"
#include "dfa/table.h"

#include <string.h>

struct alphabet letter_alphabet(struct arena *arena, uint32_t letters, bool uneven)
{
    uint32_t keys[BYTE_COUNT] = {0};
    unsigned byte = 'a';
    for (uint32_t letter = 0; letter < letters; letter++)
        for (uint32_t i = 0; i <= (uneven ? letter % 3 : 0); i++)
            keys[byte++] = letter + 1;
    return alphabet_from_keys(arena, keys, letters + 1, BYTE_COUNT, NULL);
}

const struct dfa *dfa_from_rows(struct arena *arena, const struct alphabet *alphabet,
                                uint32_t states, const state_id *next,
                                const rule_id *accept)
{
    struct dfa_builder builder = dfa_builder_make(arena);
    for (state_id state = 0; state < states; state++) {
        for (class_id label = 1; label < alphabet->class_count; label++)
            dfa_add_arc(&builder, label, *next++);
        dfa_end_state(&builder, accept[state]);
    }
    return dfa_finish(&builder, alphabet, states > 0 ? 0 : DEAD_STATE);
}

static state_id random_target(struct random *random, struct dfa_shape shape,
                              state_id state)
{
    const bool forward = state < shape.forward_states;
    const state_id lowest = forward ? state + 1 : shape.forward_states;
    uint32_t range = shape.states - lowest;
    if (range == 0 || random_below(random, 100) < shape.missing_percent)
        return DEAD_STATE;
    /* Short steps keep most of the forward states reachable. */
    if (forward && range > shape.letters + 1 && random_below(random, 4) > 0)
        range = shape.letters + 1;
    return lowest + random_below(random, range);
}

const struct dfa *random_dfa(struct arena *arena, struct random *random,
                             struct dfa_shape shape)
{
    const struct alphabet alphabet =
        letter_alphabet(arena, shape.letters, shape.uneven);
    struct dfa_builder builder = dfa_builder_make(arena);
    for (state_id state = 0; state < shape.states; state++) {
        for (class_id label = 1; label <= shape.letters; label++)
            dfa_add_arc(&builder, label, random_target(random, shape, state));
        dfa_end_state(&builder,
                      random_below(random, shape.rules ? shape.rules + 1 : 2));
    }
    return dfa_finish(&builder, &alphabet, shape.states > 0 ? 0 : DEAD_STATE);
}

/* The pairs of classes that some symbol has. */
static struct interner joint_classes(struct arena *arena, const struct dfa *a,
                                     const struct dfa *b)
{
    struct interner classes = interner_make(arena);
    for (uint32_t symbol = 0; symbol < a->alphabet.symbol_count; symbol++)
        intern(&classes,
               (uint32_t[]){a->alphabet.class_of[symbol], b->alphabet.class_of[symbol]},
               2);
    return classes;
}

bool same_language(struct arena *arena, const struct dfa *a, const struct dfa *b)
{
    if (a->alphabet.symbol_count != b->alphabet.symbol_count)
        return false;
    struct arena *scratch = arena_new(arena);
    const struct interner classes = joint_classes(scratch, a, b);
    struct interner pairs = interner_make(scratch);
    intern(&pairs, (uint32_t[]){a->start, b->start}, 2);
    bool same = true;
    for (uint32_t pair = 0; same && pair < pairs.count; pair++) {
        const state_id p = interned(&pairs, pair).items[0];
        const state_id q = interned(&pairs, pair).items[1];
        same = dfa_accept(a, p) == dfa_accept(b, q);
        for (uint32_t i = 0; i < classes.count; i++) {
            const class_id *labels = interned(&classes, i).items;
            intern(&pairs,
                   (uint32_t[]){dfa_next(a, p, labels[0]), dfa_next(b, q, labels[1])},
                   2);
        }
    }
    arena_free(scratch);
    return same;
}

/* Parts the states by their block and those of their successors. */
static uint32_t moore_round(struct arena *arena, const struct table *table,
                            uint32_t *block_of)
{
    const uint32_t width = table->alphabet.class_count;
    const uint32_t *old = arena_copy(arena, block_of, table->state_count, sizeof *old);
    uint32_t *row = NEW_ARRAY(arena, uint32_t, width + 1);
    struct interner rows = interner_make(arena);
    for (state_id state = 0; state < table->state_count; state++) {
        for (class_id label = 0; label < width; label++)
            row[label] = old[table_row(table, state)[label]];
        row[width] = old[state];
        block_of[state] = intern(&rows, row, width + 1);
    }
    return rows.count;
}

uint32_t naive_minimal_size(struct arena *arena, const struct dfa *dfa)
{
    struct arena *scratch = arena_new(arena);
    const struct table *table = table_from_dfa(scratch, dfa);
    uint32_t *block_of =
        arena_copy(scratch, table->accept, table->state_count, sizeof *block_of);
    for (uint32_t count = 0, before = 1; count != before;) {
        before = count ? count : UINT32_MAX;
        count = moore_round(scratch, table, block_of);
    }
    struct interner reached = interner_make(scratch);
    struct interner blocks = interner_make(scratch);
    intern(&reached, &table->start, 1);
    for (uint32_t i = 0; i < reached.count; i++) {
        const state_id state = interned(&reached, i).items[0];
        intern(&blocks, &block_of[state], 1);
        for (class_id label = 0; label < table->alphabet.class_count; label++)
            intern(&reached, &table_row(table, state)[label], 1);
    }
    arena_free(scratch);
    return blocks.count;
}

bool identical_dfas(const struct dfa *a, const struct dfa *b)
{
    const size_t states = a->state_count;
    const size_t symbols = a->alphabet.symbol_count;
    return states == b->state_count && symbols == b->alphabet.symbol_count &&
           a->start == b->start &&
           !memcmp(a->alphabet.class_of, b->alphabet.class_of,
                   symbols * sizeof(class_id)) &&
           !memcmp(a->accept, b->accept, states * sizeof(rule_id)) &&
           !memcmp(a->first_arc, b->first_arc, (states + 1) * sizeof(uint32_t)) &&
           !memcmp(a->arcs, b->arcs, dfa_arc_count(a) * sizeof(struct arc));
}

/* Relaxes from the last state back, which suits breadth-first numbers. */
const uint32_t *distances_to_acceptance(struct arena *arena, const struct dfa *dfa)
{
    uint32_t *distance = NEW_ARRAY(arena, uint32_t, (size_t)dfa->state_count + 1);
    for (state_id state = 0; state < dfa->state_count; state++)
        distance[state] = dfa->accept[state] ? 0 : FAR;
    distance[dfa->state_count] = FAR;
    for (bool changed = true; changed;) {
        changed = false;
        for (state_id state = dfa->state_count; state-- > 0;)
            for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1];
                 i++) {
                const uint32_t beyond = distance[dfa->arcs[i].target];
                if (beyond != FAR && beyond + 1 < distance[state]) {
                    distance[state] = beyond + 1;
                    changed = true;
                }
            }
    }
    return distance;
}
