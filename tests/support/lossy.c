#include "tests/support/lossy.h"

#include "base/intern.h"
#include "dfa/minimize.h"

#include <string.h>

/* Both DFAs at once, with a class for each pair of their classes. */
struct whole_product {
    struct interner classes;
    struct interner pairs;
    u32_vec next; /* a row for each pair */
    u32_vec kind; /* for each pair, an `error_kind` */
};

static enum error_kind kind_of(rule_id wanted, rule_id given)
{
    if (wanted == given)
        return ERROR_NONE;
    if (wanted != 0 && given != 0)
        return ERROR_WRONG_RULE;
    return wanted != 0 ? ERROR_REJECTED : ERROR_ACCEPTED;
}

static struct whole_product multiply(struct arena *arena, const struct dfa *a,
                                     const struct dfa *b, uint32_t *class_of)
{
    struct whole_product product = {.classes = interner_make(arena),
                                    .pairs = interner_make(arena)};
    for (uint32_t symbol = 0; symbol < a->alphabet.symbol_count; symbol++) {
        const class_id both[] = {a->alphabet.class_of[symbol],
                                 b->alphabet.class_of[symbol]};
        class_of[symbol] = intern(&product.classes, both, 2);
    }
    intern(&product.pairs, (uint32_t[]){a->start, b->start}, 2);
    for (uint32_t pair = 0; pair < product.pairs.count; pair++) {
        const state_id p = interned(&product.pairs, pair).items[0];
        const state_id q = interned(&product.pairs, pair).items[1];
        VEC_PUSH(arena, &product.kind, kind_of(dfa_accept(a, p), dfa_accept(b, q)));
        for (uint32_t i = 0; i < product.classes.count; i++) {
            const class_id *labels = interned(&product.classes, i).items;
            const state_id both[] = {dfa_next(a, p, labels[0]),
                                     dfa_next(b, q, labels[1])};
            VEC_PUSH(arena, &product.next, intern(&product.pairs, both, 2));
        }
    }
    return product;
}

/* The minimal DFA of the errors, with their kinds for rules. */
static const struct dfa *error_language(struct arena *arena, const struct dfa *wanted,
                                        const struct dfa *given)
{
    const uint32_t symbols = wanted->alphabet.symbol_count;
    uint32_t *keys = NEW_ARRAY(arena, uint32_t, symbols);
    const struct whole_product product = multiply(arena, wanted, given, keys);
    const struct alphabet alphabet =
        alphabet_from_keys(arena, keys, symbols, symbols, wanted->alphabet.wide_label);
    struct dfa_builder builder = dfa_builder_make(arena);
    for (uint32_t pair = 0, at = 0; pair < product.pairs.count; pair++) {
        for (class_id label = 0; label < alphabet.class_count; label++)
            dfa_add_arc(&builder, label, product.next.items[at++]);
        dfa_end_state(&builder, product.kind.items[pair]);
    }
    return dfa_minimize(arena, dfa_finish(&builder, &alphabet, 0));
}

/* Moves on by one symbol, and returns whether any string is still alive. */
static bool step_paths(const struct dfa *dfa, mpz_t *paths, mpz_t *next, mpz_t total)
{
    bool alive = false;
    for (state_id state = 0; state < dfa->state_count; state++) {
        if (mpz_sgn(paths[state]) == 0)
            continue;
        if (dfa->accept[state] != 0)
            mpz_add(total, total, paths[state]);
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
            mpz_addmul_ui(next[dfa->arcs[i].target], paths[state],
                          dfa->alphabet.class_size[dfa->arcs[i].label]);
            alive = true;
        }
        mpz_set_ui(paths[state], 0);
    }
    return alive;
}

/* Length by length. A path longer than the states are many has met a cycle. */
static const char *count_strings(struct arena *arena, const struct dfa *dfa)
{
    const size_t count = dfa->state_count;
    mpz_t *numbers = NEW_ARRAY(arena, mpz_t, 2 * count + 1);
    for (size_t i = 0; i <= 2 * count; i++)
        mpz_init_set_ui(numbers[i], i == 0 && count > 0);
    mpz_t *total = &numbers[2 * count];
    bool alive = count > 0;
    for (size_t length = 0; alive && length < count; length++)
        alive = step_paths(dfa, numbers + length % 2 * count,
                           numbers + (length + 1) % 2 * count, *total);
    char *digits = arena_alloc(arena, mpz_sizeinbase(*total, 10) + 2, 1);
    mpz_get_str(digits, 10, *total);
    for (size_t i = 0; i <= 2 * count; i++)
        mpz_clear(numbers[i]);
    return alive ? NULL : digits;
}

struct tally naive_errors(struct arena *arena, const struct dfa *wanted,
                          const struct dfa *given)
{
    const struct dfa *errors = error_language(arena, wanted, given);
    struct tally tally = {count_strings(arena, errors), false};
    for (state_id state = 0; state < errors->state_count; state++)
        tally.misses |= errors->accept[state] == ERROR_REJECTED ||
                        errors->accept[state] == ERROR_WRONG_RULE;
    return tally;
}

bool lossy_is_honest(struct arena *arena, const struct dfa *minimal,
                     const struct lossy_dfa *lossy)
{
    struct arena *scratch = arena_new(arena);
    const struct dfa *errors = error_language(scratch, minimal, lossy->dfa);
    const char *count = count_strings(scratch, errors);
    const bool honest = count &&
                        !strcmp(count, count_decimal(scratch, &lossy->error_count)) &&
                        same_language(scratch, errors, lossy->errors) &&
                        identical_dfas(lossy->dfa, dfa_minimize(scratch, lossy->dfa));
    arena_free(scratch);
    return honest;
}

enum { RICH_LETTERS = 3, RICH_COPIES = 4 };

/* State q of the outline becomes RICH_COPIES states. Where the outline goes back,
 * all of them go to one copy, which keeps them almost-equivalent. */
const struct dfa *rich_preamble_dfa(struct arena *arena, struct random *random,
                                    uint32_t scale, uint32_t rules)
{
    const uint32_t forward = 1 + random_below(random, 4 * scale);
    const struct dfa_shape shape = {.states =
                                        forward + 1 + random_below(random, 3 * scale),
                                    .letters = RICH_LETTERS,
                                    .uneven = true,
                                    .missing_percent = random_below(random, 3) * 15,
                                    .forward_states = forward};
    const struct dfa *outline = random_dfa(arena, random, shape);
    const uint32_t finite = shape.states * RICH_COPIES; /* a last state, with no arcs */
    struct dfa_builder builder = dfa_builder_make(arena);
    for (state_id state = 0; state < finite; state++) {
        const state_id model = state / RICH_COPIES;
        for (class_id label = 1; label <= RICH_LETTERS; label++) {
            const state_id to = dfa_next(outline, model, label);
            const uint32_t copy =
                to > model ? random_below(random, RICH_COPIES) : label;
            if (to == DEAD_STATE)
                dfa_add_arc(&builder, label,
                            random_below(random, 3) ? DEAD_STATE : finite);
            else
                dfa_add_arc(&builder, label, to * RICH_COPIES + copy);
        }
        dfa_end_state(&builder, random_below(random, rules + 1));
    }
    dfa_end_state(&builder, 1);
    return dfa_minimize(arena, dfa_finish(&builder, &outline->alphabet, 0));
}
