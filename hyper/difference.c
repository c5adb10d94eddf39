#include "hyper/difference.h"

#define NO_LABEL UINT32_MAX

struct difference difference_begin(struct arena *arena, const struct dfa *wanted,
                                   const struct dfa *given)
{
    struct arena *scratch = arena_new(arena);
    return (struct difference){.scratch = scratch,
                               .wanted = wanted,
                               .given = given,
                               .first_pair =
                                   NEW_ARRAY(scratch, uint32_t, wanted->state_count),
                               .later_pairs = interner_make(scratch),
                               .builder = dfa_builder_make(arena)};
}

static state_id new_pair(struct difference *difference, state_id wanted, state_id given)
{
    VEC_PUSH(difference->scratch, &difference->pairs,
             (struct compared_pair){wanted, given});
    return difference->pairs.count - 1;
}

static state_id find_pair(struct difference *difference, state_id wanted,
                          state_id given)
{
    if (wanted == given)
        return DEAD_STATE;
    if (wanted != DEAD_STATE) {
        uint32_t *first = &difference->first_pair[wanted];
        if (*first == 0)
            *first = new_pair(difference, wanted, given) + 1;
        if (difference->pairs.items[*first - 1].given == given)
            return *first - 1;
    }
    const uint32_t later =
        intern(&difference->later_pairs, (uint32_t[]){wanted, given}, 2);
    if (later == difference->later_ids.count)
        VEC_PUSH(difference->scratch, &difference->later_ids,
                 new_pair(difference, wanted, given));
    return difference->later_ids.items[later];
}

struct cursor {
    const struct arc *at;
    const struct arc *end;
};

static struct cursor cursor_of(const struct dfa *dfa, state_id state)
{
    if (state == DEAD_STATE)
        return (struct cursor){0};
    return (struct cursor){dfa->arcs + dfa->first_arc[state],
                           dfa->arcs + dfa->first_arc[state + 1]};
}

static class_id next_label(struct cursor cursor)
{
    return cursor.at != cursor.end ? cursor.at->label : NO_LABEL;
}

static state_id take(struct cursor *cursor, class_id label)
{
    if (cursor->at == cursor->end || cursor->at->label != label)
        return DEAD_STATE;
    return cursor->at++->target;
}

static void expand(struct difference *difference, struct compared_pair pair)
{
    struct cursor wanted = cursor_of(difference->wanted, pair.wanted);
    struct cursor given = cursor_of(difference->given, pair.given);
    while (wanted.at != wanted.end || given.at != given.end) {
        const class_id label = next_label(wanted) < next_label(given)
                                   ? next_label(wanted)
                                   : next_label(given);
        dfa_add_arc(&difference->builder, label,
                    find_pair(difference, take(&wanted, label), take(&given, label)));
    }
    dfa_end_state(&difference->builder,
                  error_between(dfa_accept(difference->wanted, pair.wanted),
                                dfa_accept(difference->given, pair.given)));
}

state_id difference_add(struct difference *difference, state_id wanted, state_id given)
{
    const state_id root = find_pair(difference, wanted, given);
    for (state_id next = difference->builder.accept.count;
         next < difference->pairs.count; next++) {
        expand(difference, difference->pairs.items[next]);
        run_progress(arena_run(difference->scratch), next);
    }
    return root;
}

const struct dfa *difference_end(struct difference *difference, state_id start)
{
    arena_free(difference->scratch);
    return dfa_finish(&difference->builder, &difference->wanted->alphabet, start);
}

const struct dfa *difference_of(struct arena *arena, const struct dfa *wanted,
                                const struct dfa *given)
{
    struct difference difference = difference_begin(arena, wanted, given);
    const state_id start = difference_add(&difference, wanted->start, given->start);
    return difference_end(&difference, start);
}
