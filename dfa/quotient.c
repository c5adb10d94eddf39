/* The canonical form. Classes are merged by refinement too: they start as one
 * block, and every state parts those that it sends to different targets. */
#include "dfa/quotient.h"

#include "dfa/partition.h"

#define NO_LABEL UINT32_MAX

struct quotient {
    const struct dfa *dfa;
    const uint32_t *block_of;
    uint32_t state_count;
    state_id *member;      /* for each new state, an old one */
    uint32_t *ordinal;     /* for each block, its new state plus 1 */
    uint32_t *label_usage; /* for each old label, the new states that have it */
};

static void visit(struct quotient *quotient, state_id state)
{
    uint32_t *ordinal = &quotient->ordinal[quotient->block_of[state]];
    if (*ordinal != 0)
        return;
    quotient->member[quotient->state_count] = state;
    *ordinal = ++quotient->state_count;
}

static void number_breadth_first(struct quotient *quotient)
{
    const struct dfa *dfa = quotient->dfa;
    if (dfa->start != DEAD_STATE && quotient->block_of[dfa->start] != DEAD_STATE)
        visit(quotient, dfa->start);
    for (state_id next = 0; next < quotient->state_count; next++) {
        const state_id state = quotient->member[next];
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
            const struct arc arc = dfa->arcs[i];
            if (quotient->block_of[arc.target] == DEAD_STATE)
                continue;
            quotient->label_usage[arc.label]++;
            visit(quotient, arc.target);
        }
    }
}

/* The labels of one state, chained by the block that they lead to. */
struct chains {
    uint32_t *head; /* for each block, a label plus 1, or 0 */
    uint32_t *next; /* the same for each label */
};

static void split_labels(const struct quotient *quotient, state_id state,
                         struct partition *labels, const struct chains *chains)
{
    const struct arc *first = quotient->dfa->arcs + quotient->dfa->first_arc[state];
    const struct arc *end = quotient->dfa->arcs + quotient->dfa->first_arc[state + 1];
    for (const struct arc *arc = first; arc < end; arc++) {
        const uint32_t block = quotient->block_of[arc->target];
        if (block == DEAD_STATE)
            continue;
        chains->next[arc->label] = chains->head[block];
        chains->head[block] = arc->label + 1;
    }
    for (const struct arc *arc = first; arc < end; arc++) {
        const uint32_t block = quotient->block_of[arc->target];
        if (block == DEAD_STATE || chains->head[block] == 0)
            continue;
        for (uint32_t link = chains->head[block]; link; link = chains->next[link - 1])
            partition_mark(labels, link - 1);
        chains->head[block] = 0;
        partition_split(labels);
    }
}

static struct alphabet merge_classes(struct arena *arena, struct arena *scratch,
                                     const struct quotient *quotient,
                                     uint32_t block_count)
{
    const struct alphabet *old = &quotient->dfa->alphabet;
    uint32_t *keys = NEW_ARRAY(scratch, uint32_t, old->symbol_count);
    struct partition labels = partition_make(scratch, keys, old->class_count, 1);
    const struct chains chains = {NEW_ARRAY(scratch, uint32_t, block_count),
                                  NEW_ARRAY(scratch, uint32_t, old->class_count)};
    for (state_id state = 0;
         state < quotient->state_count && !partition_is_discrete(&labels); state++)
        split_labels(quotient, quotient->member[state], &labels, &chains);
    arena_release(scratch, chains.head);

    for (uint32_t symbol = 0; symbol < old->symbol_count; symbol++)
        keys[symbol] = labels.places[old->class_of[symbol]].block;
    return alphabet_from_keys(arena, keys, labels.block_count, old->symbol_count,
                              old->wide_label);
}

/* The first old label of each new class stands for it; the rest get NO_LABEL. */
static class_id *rename_labels(struct arena *arena, const struct alphabet *old,
                               const struct alphabet *merged)
{
    class_id *renamed = NEW_UNZEROED(arena, class_id, old->class_count);
    for (class_id label = 0; label < old->class_count; label++)
        renamed[label] = NO_LABEL;
    class_id seen = 0;
    for (uint32_t symbol = 0; symbol < old->symbol_count; symbol++)
        if (merged->class_of[symbol] == seen)
            renamed[old->class_of[symbol]] = seen++;
    return renamed;
}

static void copy_states(struct arena *arena, const struct quotient *quotient,
                        const class_id *renamed, struct dfa *result)
{
    const struct dfa *dfa = quotient->dfa;
    uint32_t count = 0;
    for (class_id label = 0; label < dfa->alphabet.class_count; label++)
        count += renamed[label] == NO_LABEL ? 0 : quotient->label_usage[label];
    struct arc *arcs = NEW_UNZEROED(arena, struct arc, count);
    uint32_t *first_arc = NEW_UNZEROED(arena, uint32_t, quotient->state_count + 1);
    rule_id *accept = NEW_UNZEROED(arena, rule_id, quotient->state_count);

    first_arc[0] = count = 0;
    for (state_id next = 0; next < quotient->state_count; next++) {
        const state_id state = quotient->member[next];
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
            const class_id label = renamed[dfa->arcs[i].label];
            const uint32_t block = quotient->block_of[dfa->arcs[i].target];
            if (label != NO_LABEL && block != DEAD_STATE)
                arcs[count++] = (struct arc){label, quotient->ordinal[block] - 1};
        }
        first_arc[next + 1] = count;
        accept[next] = dfa->accept[state];
    }
    result->first_arc = first_arc;
    result->arcs = arcs;
    result->accept = accept;
}

const struct dfa *dfa_quotient(struct arena *arena, const struct dfa *dfa,
                               const uint32_t *block_of, uint32_t block_count)
{
    struct arena *scratch = arena_new(arena);
    struct quotient quotient = {.dfa = dfa, .block_of = block_of};
    quotient.member = NEW_UNZEROED(scratch, state_id, block_count);
    quotient.ordinal = NEW_ARRAY(scratch, uint32_t, block_count);
    quotient.label_usage = NEW_ARRAY(scratch, uint32_t, dfa->alphabet.class_count);
    number_breadth_first(&quotient);

    struct dfa *result = NEW(arena, struct dfa);
    result->alphabet = merge_classes(arena, scratch, &quotient, block_count);
    result->state_count = quotient.state_count;
    result->start = quotient.state_count > 0 ? 0 : DEAD_STATE;
    copy_states(arena, &quotient,
                rename_labels(scratch, &dfa->alphabet, &result->alphabet), result);
    arena_free(scratch);
    return result;
}

const struct dfa *dfa_canonical(struct arena *arena, const struct dfa *dfa)
{
    uint32_t *block_of = NEW_UNZEROED(arena, uint32_t, dfa->state_count);
    for (state_id state = 0; state < dfa->state_count; state++)
        block_of[state] = state;
    const struct dfa *result = dfa_quotient(arena, dfa, block_of, dfa->state_count);
    arena_release(arena, block_of);
    return result;
}
