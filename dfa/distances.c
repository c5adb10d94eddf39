#include "dfa/distances.h"

#include "dfa/order.h"

#include <string.h>

#define NO_LENGTHS ((struct length_range){UNBOUNDED_LENGTH, 0})

static uint32_t *infinite_distances(struct arena *arena, const struct dfa *dfa)
{
    const size_t count = (size_t)dfa->state_count + 1;
    uint32_t *distances = NEW_UNZEROED(arena, uint32_t, count);
    memset(distances, 0xff, count * sizeof *distances);
    return distances;
}

uint32_t *dfa_levels(struct arena *arena, const struct dfa *dfa)
{
    const state_id dead = dfa->state_count;
    uint32_t *level = infinite_distances(arena, dfa);
    state_id *queue = NEW_UNZEROED(arena, state_id, dfa->state_count);
    uint32_t count = 0;
    level[dfa->start == DEAD_STATE ? dead : dfa->start] = 0;
    if (dfa->start != DEAD_STATE)
        queue[count++] = dfa->start;
    for (uint32_t at = 0; at < count; at++) {
        const state_id state = queue[at];
        const uint32_t first = dfa->first_arc[state];
        const uint32_t end = dfa->first_arc[state + 1];
        if (end - first < dfa->alphabet.class_count && level[dead] == INFINITE_DISTANCE)
            level[dead] = level[state] + 1;
        for (uint32_t i = first; i < end; i++)
            if (level[dfa->arcs[i].target] == INFINITE_DISTANCE) {
                level[dfa->arcs[i].target] = level[state] + 1;
                queue[count++] = dfa->arcs[i].target;
            }
    }
    arena_release(arena, queue);
    return level;
}

uint32_t *dfa_depths(struct arena *arena, const struct dfa *dfa)
{
    uint32_t *depth = infinite_distances(arena, dfa);
    state_id *order = NEW_UNZEROED(arena, state_id, dfa->state_count);
    const uint32_t count = dfa_topological_order(arena, dfa, order);
    for (uint32_t at = 0; at < count; at++)
        depth[order[at]] = 0;
    for (uint32_t at = 0; at < count; at++) {
        const state_id state = order[at];
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++)
            if (depth[dfa->arcs[i].target] <= depth[state])
                depth[dfa->arcs[i].target] = depth[state] + 1;
    }
    arena_release(arena, order);
    return depth;
}

static struct length_range widen(struct length_range range, uint64_t min, uint64_t max)
{
    return (struct length_range){min < range.min ? min : range.min,
                                 max > range.max ? max : range.max};
}

/* Takes each accepting state to be reached at every length from its level to its
 * depth. */
static struct length_range rough_lengths(struct arena *scratch, const struct dfa *dfa,
                                         struct length_range range)
{
    const uint32_t *level = dfa_levels(scratch, dfa);
    const uint32_t *depth = dfa_depths(scratch, dfa);
    struct length_range found = NO_LENGTHS;
    for (state_id state = 0; state < dfa->state_count; state++) {
        const uint64_t min = level[state] > range.min ? level[state] : range.min;
        const bool ends = depth[state] != INFINITE_DISTANCE && depth[state] < range.max;
        const uint64_t max = ends ? depth[state] : range.max;
        if (dfa->accept[state] && min <= max)
            found = widen(found, min, max);
    }
    return found;
}

/* The states that the strings of one length reach. */
struct layer {
    const struct dfa *dfa;
    uint64_t length;
    uint64_t effort; /* spent so far */
    bool accepts;
    uint32_t count;
    state_id *states;
    state_id *spare;
    uint64_t *seen_at; /* for each state, the last length that reached it */
};

static void advance(struct layer *layer)
{
    const struct dfa *dfa = layer->dfa;
    state_id *next = layer->spare;
    uint32_t count = 0;
    layer->length++;
    layer->accepts = false;
    for (uint32_t at = 0; at < layer->count; at++) {
        const state_id state = layer->states[at];
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
            const state_id target = dfa->arcs[i].target;
            layer->effort++;
            if (layer->seen_at[target] == layer->length)
                continue;
            layer->seen_at[target] = layer->length;
            layer->accepts |= dfa->accept[target] != 0;
            next[count++] = target;
        }
    }
    layer->spare = layer->states;
    layer->states = next;
    layer->count = count;
}

static struct found_lengths walk_lengths(struct arena *scratch, const struct dfa *dfa,
                                         struct length_range range, uint64_t effort)
{
    struct layer layer = {.dfa = dfa,
                          .accepts = dfa->accept[dfa->start] != 0,
                          .count = 1,
                          .states = NEW_UNZEROED(scratch, state_id, dfa->state_count),
                          .spare = NEW_UNZEROED(scratch, state_id, dfa->state_count),
                          .seen_at = NEW_ARRAY(scratch, uint64_t, dfa->state_count)};
    struct length_range found = NO_LENGTHS;
    layer.states[0] = dfa->start;
    for (; layer.count > 0 && layer.length <= range.max; advance(&layer)) {
        const bool counts = layer.length >= range.min;
        if (layer.effort > effort)
            return (struct found_lengths){
                widen(found, counts ? layer.length : range.min, range.max), false,
                layer.effort};
        if (counts && layer.accepts && range.max == UNBOUNDED_LENGTH)
            return (struct found_lengths){
                {layer.length, range.max}, true, layer.effort};
        if (counts && layer.accepts)
            found = widen(found, layer.length, layer.length);
    }
    return (struct found_lengths){found, true, layer.effort};
}

struct found_lengths dfa_lengths_within(struct arena *arena, const struct dfa *dfa,
                                        struct length_range range, uint64_t effort)
{
    struct arena *scratch = arena_new(arena);
    struct found_lengths found = {rough_lengths(scratch, dfa, range), true, 0};
    if (!length_range_is_empty(found.range))
        found = walk_lengths(scratch, dfa, found.range, effort);
    arena_free(scratch);
    return found;
}
