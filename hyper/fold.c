/* Folding: unite two states, unite their successors in turn, and keep the result
 * if no length in the range shows a difference.
 *
 * This is the state merging of Oncina and García's RPNI, with a product in place
 * of its negative examples. A united state has every arc and every rule that one
 * of its parts had. One fold turns a chain of any length into a loop. */
#include "hyper/fold.h"

#include "base/limits.h"
#include "dfa/distances.h"
#include "dfa/minimize.h"
#include "dfa/product.h"

#include <string.h>

/* In arcs followed: what building an arc costs, and what any attempt does. */
enum { ARC_EFFORT = 16, ATTEMPT_EFFORT = 4096 };

struct folding {
    struct arena *scratch;
    size_t width;
    state_id *parent; /* a forest whose roots are the united states */
    state_id *next;
    rule_id *accept;
    VEC(struct state_pair) pending;
};

struct folder {
    struct arena *arena;
    const struct dfa *dfa;
    struct length_range range;
    uint64_t effort; /* spent so far */
};

static struct folding folding_make(struct arena *scratch, const struct dfa *dfa)
{
    const uint32_t count = dfa->state_count;
    const size_t width = dfa->alphabet.class_count;
    const struct folding folding = {
        .scratch = scratch,
        .width = width,
        .parent = NEW_UNZEROED(scratch, state_id, count),
        .next = NEW_UNZEROED(scratch, state_id, count * width),
        .accept = arena_copy(scratch, dfa->accept, count, sizeof(rule_id))};
    memset(folding.next, 0xff, count * width * sizeof *folding.next);
    for (state_id state = 0; state < count; state++) {
        folding.parent[state] = state;
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++)
            folding.next[state * width + dfa->arcs[i].label] = dfa->arcs[i].target;
    }
    return folding;
}

static state_id root_of(const struct folding *folding, state_id state)
{
    while (folding->parent[state] != state)
        state = folding->parent[state] = folding->parent[folding->parent[state]];
    return state;
}

/* Returns false if the two accept for different rules. */
static bool absorb(struct folding *folding, state_id root, state_id other)
{
    rule_id *accept = folding->accept;
    if (accept[root] && accept[other] && accept[root] != accept[other])
        return false;
    accept[root] |= accept[other];
    folding->parent[other] = root;
    for (size_t label = 0; label < folding->width; label++) {
        state_id *kept = &folding->next[root * folding->width + label];
        const state_id added = folding->next[other * folding->width + label];
        if (*kept == DEAD_STATE)
            *kept = added;
        else if (added != DEAD_STATE)
            VEC_PUSH(folding->scratch, &folding->pending,
                     (struct state_pair){*kept, added});
    }
    return true;
}

static bool unite(struct folding *folding, struct state_pair first)
{
    VEC_PUSH(folding->scratch, &folding->pending, first);
    while (folding->pending.count > 0) {
        const struct state_pair pair = VEC_POP(&folding->pending);
        const state_id a = root_of(folding, pair.a);
        const state_id b = root_of(folding, pair.b);
        if (a != b && !absorb(folding, a < b ? a : b, a < b ? b : a))
            return false;
    }
    return true;
}

/* States keep their numbers; those that were absorbed are left unreachable. */
static const struct dfa *folded_dfa(const struct folding *folding,
                                    const struct dfa *dfa)
{
    struct dfa_builder builder = dfa_builder_make(folding->scratch);
    for (state_id state = 0; state < dfa->state_count; state++) {
        const state_id *row = folding->next + state * folding->width;
        if (folding->parent[state] == state)
            for (class_id label = 0; label < folding->width; label++)
                if (row[label] != DEAD_STATE)
                    dfa_add_arc(&builder, label, root_of(folding, row[label]));
        dfa_end_state(&builder, folding->accept[state]);
    }
    return dfa_finish(&builder, &dfa->alphabet, root_of(folding, dfa->start));
}

static bool agrees(struct arena *scratch, struct folder *folder,
                   const struct dfa *folded)
{
    const uint64_t max_arcs =
        ATTEMPT_EFFORT + (uint64_t)LIMIT_PROOF_ARCS_EACH * dfa_arc_count(folder->dfa);
    const struct product *product = dfa_product(scratch, folded, folder->dfa, max_arcs);
    folder->effort += ARC_EFFORT * (product ? dfa_arc_count(product->dfa) : max_arcs);
    return product && length_range_is_empty(
                          dfa_lengths_within(scratch, product->dfa, folder->range,
                                             max_arcs * LIMIT_PROOF_PASSES)
                              .range);
}

static bool try_fold(struct folder *folder, struct state_pair pair)
{
    struct arena *scratch = arena_new(folder->arena);
    struct folding folding = folding_make(scratch, folder->dfa);
    const struct dfa *folded =
        unite(&folding, pair) ? folded_dfa(&folding, folder->dfa) : NULL;
    const bool holds = folded && agrees(scratch, folder, folded);
    folder->effort += ATTEMPT_EFFORT + folder->dfa->state_count * folding.width;
    if (holds)
        folder->dfa = dfa_minimize_quietly(folder->arena, folded);
    arena_free(scratch);
    return holds;
}

/* Whether `state` does what `earlier` does but for the targets, as the states of
 * a counted repeat do. */
static bool is_alike(const struct dfa *dfa, state_id earlier, state_id state)
{
    const struct arc *a = dfa->arcs + dfa->first_arc[earlier];
    const struct arc *b = dfa->arcs + dfa->first_arc[state];
    const uint32_t count = dfa->first_arc[state + 1] - dfa->first_arc[state];
    if (count != dfa->first_arc[earlier + 1] - dfa->first_arc[earlier])
        return false;
    for (uint32_t i = 0; i < count; i++)
        if (a[i].label != b[i].label)
            return false;
    return true;
}

static void fold_state(struct folder *folder, state_id state, uint64_t max_effort)
{
    uint32_t attempts = 0;
    for (state_id earlier = state; earlier-- > 0 && attempts < LIMIT_FOLD_PARTNERS &&
                                   folder->effort < max_effort;) {
        folder->effort++;
        if (!is_alike(folder->dfa, earlier, state))
            continue;
        attempts++;
        if (try_fold(folder, (struct state_pair){earlier, state}))
            return;
    }
}

const struct dfa *fold_within(struct arena *arena, const struct dfa *dfa,
                              struct length_range range)
{
    const uint64_t cells = (uint64_t)dfa->state_count * dfa->alphabet.class_count;
    if (cells > LIMIT_FOLD_CELLS || dfa->state_count / LIMIT_FOLD_WIDTH > range.max)
        return dfa;
    struct folder folder = {.arena = arena, .dfa = dfa, .range = range};
    const uint64_t max_effort =
        LIMIT_FOLD_EFFORT + LIMIT_FOLD_EFFORT_EACH * (uint64_t)dfa_arc_count(dfa);
    for (state_id state = 1; state < folder.dfa->state_count; state++)
        fold_state(&folder, state, max_effort);
    return folder.dfa;
}
