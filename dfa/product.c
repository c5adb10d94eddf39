/* The product construction, over the classes that both alphabets respect.
 *
 * It costs the arcs of the result, not states times classes, so that sparse
 * automata over thousands of labels stay cheap. */
#include "dfa/product.h"

#include "base/intern.h"
#include "base/sort.h"

/* The class of a wide label in an alphabet that lacks it. */
#define NO_CLASS UINT32_MAX

/* One of the two DFAs, as the joint alphabet sees it. */
struct factor {
    const struct dfa *dfa;
    class_id *first_part; /* for each of its classes, the first joint one within it */
    class_id *next_part;  /* the next joint class within the same class */
    state_id *target;     /* for each joint class, in the row being built */
};

struct pairing {
    struct arena *scratch;
    struct alphabet alphabet;
    struct factor a;
    struct factor b;
    u32_vec labels; /* on which the row being built has an arc */
    struct interner numbers;
    VEC(struct state_pair) pairs;
    state_id *latest; /* for each state of B, its pair that was asked for last */
};

static u32_vec joint_wide_labels(struct arena *arena, const struct alphabet *a,
                                 const struct alphabet *b)
{
    u32_vec labels = {0};
    for (uint32_t symbol = BYTE_COUNT; symbol < a->symbol_count; symbol++)
        VEC_PUSH(arena, &labels, a->wide_label[symbol - BYTE_COUNT]);
    for (uint32_t symbol = BYTE_COUNT; symbol < b->symbol_count; symbol++)
        VEC_PUSH(arena, &labels, b->wide_label[symbol - BYTE_COUNT]);
    labels.count = sort_unique_u32(labels.items, labels.count);
    return labels;
}

/* The class in `alphabet` of each joint symbol. */
static const class_id *classes_of_symbols(struct arena *arena,
                                          const struct alphabet *alphabet, u32_vec wide)
{
    class_id *classes = NEW_ARRAY(arena, class_id, (size_t)BYTE_COUNT + wide.count);
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++)
        classes[byte] = alphabet->class_of[byte];
    uint32_t own = BYTE_COUNT;
    for (uint32_t i = 0; i < wide.count; i++) {
        const bool is_known = own < alphabet->symbol_count &&
                              alphabet->wide_label[own - BYTE_COUNT] == wide.items[i];
        classes[BYTE_COUNT + i] = is_known ? alphabet->class_of[own++] : NO_CLASS;
    }
    return classes;
}

static struct factor factor_make(struct arena *arena, const struct dfa *dfa,
                                 const struct alphabet *joint, const class_id *classes)
{
    const struct factor factor = {
        .dfa = dfa,
        .first_part = NEW_UNZEROED(arena, class_id, dfa->alphabet.class_count),
        .next_part = NEW_UNZEROED(arena, class_id, joint->class_count),
        .target = NEW_UNZEROED(arena, state_id, joint->class_count)};
    class_id *whole = NEW_ARRAY(arena, class_id, joint->class_count);
    for (uint32_t symbol = 0; symbol < joint->symbol_count; symbol++)
        whole[joint->class_of[symbol]] = classes[symbol];
    for (class_id label = 0; label < dfa->alphabet.class_count; label++)
        factor.first_part[label] = NO_CLASS;
    for (class_id part = joint->class_count; part-- > 0;) {
        factor.target[part] = DEAD_STATE;
        if (whole[part] == NO_CLASS)
            continue;
        factor.next_part[part] = factor.first_part[whole[part]];
        factor.first_part[whole[part]] = part;
    }
    return factor;
}

static struct pairing pairing_make(struct arena *scratch, const struct dfa *a,
                                   const struct dfa *b)
{
    const u32_vec wide = joint_wide_labels(scratch, &a->alphabet, &b->alphabet);
    const class_id *in_a = classes_of_symbols(scratch, &a->alphabet, wide);
    const class_id *in_b = classes_of_symbols(scratch, &b->alphabet, wide);
    const uint32_t symbol_count = BYTE_COUNT + wide.count;
    uint32_t *keys = NEW_ARRAY(scratch, uint32_t, symbol_count);
    struct interner both = interner_make(scratch);
    for (uint32_t i = 0; i < symbol_count; i++) {
        const bool repeats = i > 0 && in_a[i] == in_a[i - 1] && in_b[i] == in_b[i - 1];
        keys[i] = repeats ? keys[i - 1]
                          : intern(&both, (const uint32_t[]){in_a[i], in_b[i]}, 2);
    }
    const struct alphabet joint =
        alphabet_from_keys(scratch, keys, both.count, symbol_count, wide.items);
    return (struct pairing){
        .scratch = scratch,
        .alphabet = joint,
        .a = factor_make(scratch, a, &joint, in_a),
        .b = factor_make(scratch, b, &joint, in_b),
        .numbers = interner_make(scratch),
        .latest = NEW_ARRAY(scratch, state_id, (size_t)b->state_count + 1)};
}

/* Like automata pair most states with one partner, which `latest` finds without
 * hashing. */
static state_id pair_number(struct arena *arena, struct pairing *pairing, state_id a,
                            state_id b)
{
    if (a == DEAD_STATE && b == DEAD_STATE)
        return DEAD_STATE;
    state_id *latest = &pairing->latest[b == DEAD_STATE ? 0 : b + 1];
    if (*latest < pairing->pairs.count && pairing->pairs.items[*latest].a == a &&
        pairing->pairs.items[*latest].b == b)
        return *latest;
    *latest = intern(&pairing->numbers, (const uint32_t[]){a, b}, 2);
    if (*latest == pairing->pairs.count)
        VEC_PUSH(arena, &pairing->pairs, (struct state_pair){a, b});
    return *latest;
}

static void spread_row(struct pairing *pairing, const struct factor *factor,
                       state_id state)
{
    if (state == DEAD_STATE)
        return;
    const struct dfa *dfa = factor->dfa;
    for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++)
        for (class_id part = factor->first_part[dfa->arcs[i].label]; part != NO_CLASS;
             part = factor->next_part[part]) {
            if (pairing->a.target[part] == DEAD_STATE)
                VEC_PUSH(pairing->scratch, &pairing->labels, part);
            factor->target[part] = dfa->arcs[i].target;
        }
}

static void put_in_order(u32_vec labels)
{
    for (uint32_t i = 1; i < labels.count; i++)
        if (labels.items[i - 1] > labels.items[i]) {
            sort_u32(labels.items, labels.count);
            return;
        }
}

static void add_arcs(struct dfa_builder *builder, struct pairing *pairing,
                     struct state_pair pair)
{
    pairing->labels.count = 0;
    spread_row(pairing, &pairing->a, pair.a);
    spread_row(pairing, &pairing->b, pair.b);
    put_in_order(pairing->labels);
    for (uint32_t i = 0; i < pairing->labels.count; i++) {
        const class_id label = pairing->labels.items[i];
        dfa_add_arc(builder, label,
                    pair_number(builder->arena, pairing, pairing->a.target[label],
                                pairing->b.target[label]));
        pairing->a.target[label] = pairing->b.target[label] = DEAD_STATE;
    }
}

/* Breadth first, so the pairs of one level have consecutive numbers. */
static void add_rows(struct dfa_builder *builder, struct pairing *pairing,
                     uint64_t max_length, uint64_t max_arcs)
{
    uint64_t level = 0;
    state_id level_end = 1;
    for (state_id state = 0;
         state < pairing->pairs.count && builder->arcs.count <= max_arcs; state++) {
        const struct state_pair pair = pairing->pairs.items[state];
        run_progress(arena_run(builder->arena), state);
        if (state == level_end) {
            level++;
            level_end = pairing->pairs.count;
        }
        if (level < max_length)
            add_arcs(builder, pairing, pair);
        dfa_end_state(builder, dfa_accept(pairing->a.dfa, pair.a) !=
                                   dfa_accept(pairing->b.dfa, pair.b));
    }
}

const struct product *dfa_product_up_to(struct arena *arena, const struct dfa *a,
                                        const struct dfa *b, uint64_t max_length,
                                        uint64_t max_arcs)
{
    struct arena *scratch = arena_new(arena);
    struct pairing pairing = pairing_make(scratch, a, b);
    struct dfa_builder builder = dfa_builder_make(arena);
    const state_id start = pair_number(arena, &pairing, a->start, b->start);
    add_rows(&builder, &pairing, max_length, max_arcs);
    struct product *product = NULL;
    if (builder.arcs.count <= max_arcs) {
        product = NEW(arena, struct product);
        product->dfa = dfa_finish(&builder, &pairing.alphabet, start);
        product->pairs = pairing.pairs.items;
    }
    arena_free(scratch);
    return product;
}

const struct product *dfa_product(struct arena *arena, const struct dfa *a,
                                  const struct dfa *b, uint64_t max_arcs)
{
    return dfa_product_up_to(arena, a, b, UINT64_MAX, max_arcs);
}
