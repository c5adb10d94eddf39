#include "tests/support/subjects.h"

#include "base/text.h"
#include "tests/support/automata.h"

enum { WALKS_AT_AN_EDGE = 3, MOST_DETOUR = 6, MOST_STEERING_WORK = 1 << 22 };

struct routes {
    const struct dfa *dfa;
    state_id *parent;         /* on a shortest path from the start */
    class_id *via;            /* the label from the parent */
    uint32_t *level;          /* the length of that path, or FAR */
    const uint32_t *distance; /* to an accepting state, or FAR */
};

static void find_levels(struct arena *arena, struct routes *routes)
{
    const struct dfa *dfa = routes->dfa;
    u32_vec queue = {0};
    routes->level[dfa->start] = 0;
    VEC_PUSH(arena, &queue, dfa->start);
    for (uint32_t head = 0; head < queue.count; head++) {
        const state_id state = queue.items[head];
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
            const struct arc arc = dfa->arcs[i];
            if (routes->level[arc.target] != FAR)
                continue;
            routes->level[arc.target] = routes->level[state] + 1;
            routes->parent[arc.target] = state;
            routes->via[arc.target] = arc.label;
            VEC_PUSH(arena, &queue, arc.target);
        }
    }
}

static struct routes routes_of(struct arena *arena, const struct dfa *dfa)
{
    const uint32_t count = dfa->state_count;
    struct routes routes = {
        dfa, NEW_ARRAY(arena, state_id, count), NEW_ARRAY(arena, class_id, count),
        NEW_ARRAY(arena, uint32_t, count), distances_to_acceptance(arena, dfa)};
    for (state_id state = 0; state < count; state++)
        routes.level[state] = FAR;
    find_levels(arena, &routes);
    return routes;
}

static char byte_of(const struct dfa *dfa, class_id label, struct random *random)
{
    unsigned byte = random_below(random, BYTE_COUNT);
    while (dfa->alphabet.class_of[byte] != label)
        byte = (byte + 1) % BYTE_COUNT;
    return (char)byte;
}

/* NULL if the state has none. */
static const struct arc *random_arc(const struct dfa *dfa, state_id state,
                                    struct random *random)
{
    const uint32_t count = dfa->first_arc[state + 1] - dfa->first_arc[state];
    return count ? &dfa->arcs[dfa->first_arc[state] + random_below(random, count)]
                 : NULL;
}

static struct text path_to(struct arena *arena, const struct routes *routes,
                           state_id state, struct random *random)
{
    struct text text = text_make(arena);
    char *path = text_reserve(&text, routes->level[state] + 1);
    text.size = routes->level[state];
    for (; routes->level[state] > 0; state = routes->parent[state])
        path[routes->level[state] - 1] =
            byte_of(routes->dfa, routes->via[state], random);
    return text;
}

/* A few steps anywhere, then the shortest way to acceptance. */
static void finish(struct text *text, const struct routes *routes, state_id state,
                   struct random *random)
{
    uint32_t detour = random_below(random, 2) * random_below(random, MOST_DETOUR);
    while (routes->distance[state] != FAR && (detour || routes->distance[state])) {
        const struct arc *arc = random_arc(routes->dfa, state, random);
        if (!arc)
            return;
        if (detour == 0 && routes->distance[arc->target] >= routes->distance[state])
            continue;
        detour -= detour > 0;
        text_putc(text, byte_of(routes->dfa, arc->label, random));
        state = arc->target;
    }
}

static void add(struct arena *arena, subject_vec *subjects, const struct text *text)
{
    VEC_PUSH(arena, subjects, (struct subject){(uint8_t *)text->data, text->size});
}

/* After a byte that leads nowhere, goes on as if it had been a good one. */
static void add_transition(struct arena *arena, subject_vec *subjects,
                           const struct routes *routes, state_id state, unsigned byte,
                           struct random *random)
{
    const struct dfa *dfa = routes->dfa;
    struct text text = path_to(arena, routes, state, random);
    state_id next = dfa_next(dfa, state, dfa->alphabet.class_of[byte]);
    text_putc(&text, (char)byte);
    if (next == DEAD_STATE) {
        const struct arc *arc = random_arc(dfa, state, random);
        next = arc ? arc->target : state;
    }
    finish(&text, routes, next, random);
    add(arena, subjects, &text);
}

static u32_vec edge_bytes(struct arena *arena, const class_id *class_of)
{
    u32_vec edges = {0};
    for (uint32_t byte = 0; byte < BYTE_COUNT; byte++)
        if (byte % 128 == 0 || byte % 128 == 127 ||
            class_of[byte] != class_of[byte - 1] ||
            class_of[byte] != class_of[byte + 1])
            VEC_PUSH(arena, &edges, byte);
    return edges;
}

void subjects_add_transitions(struct arena *arena, subject_vec *subjects,
                              const struct dfa *dfa, uint32_t most,
                              struct random *random)
{
    VEC_PUSH(arena, subjects, (struct subject){(const uint8_t *)"", 0});
    VEC_PUSH(arena, subjects, (struct subject){(const uint8_t *)"a\0\xff", 3});
    if (dfa->state_count == 0)
        return;
    const struct routes routes = routes_of(arena, dfa);
    const u32_vec edges = edge_bytes(arena, dfa->alphabet.class_of);
    const uint64_t total = (uint64_t)dfa->state_count * (edges.count + 1);
    for (uint64_t i = 0; i < total && i < most; i++) {
        const uint64_t pick = total > most ? random_next(random) % total : i;
        const state_id state = (state_id)(pick % dfa->state_count);
        const uint64_t edge = pick / dfa->state_count;
        if (routes.level[state] == FAR)
            continue;
        if (edge < edges.count) {
            add_transition(arena, subjects, &routes, state, edges.items[edge], random);
        } else {
            const struct text text = path_to(arena, &routes, state, random);
            add(arena, subjects, &text);
        }
    }
}

/* Item k * states + q: whether some string of length k is accepted from q. NULL
 * if that is too much to work out. */
static const bool *can_accept(struct arena *arena, const struct dfa *dfa, size_t length)
{
    const size_t count = dfa->state_count;
    if ((length + 1) * (count + dfa_arc_count(dfa)) > MOST_STEERING_WORK)
        return NULL;
    bool *can = NEW_ARRAY(arena, bool, (length + 1) * count);
    for (state_id state = 0; state < count; state++)
        can[state] = dfa->accept[state] != 0;
    for (size_t k = 1; k <= length; k++)
        for (state_id state = 0; state < count; state++)
            for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++)
                can[k * count + state] |= can[(k - 1) * count + dfa->arcs[i].target];
    return can;
}

static void add_walk(struct arena *arena, subject_vec *subjects, const struct dfa *dfa,
                     size_t length, const bool *can, struct random *random)
{
    struct text text = text_make(arena);
    const size_t count = dfa->state_count;
    const bool steer = can && can[length * count + dfa->start];
    for (state_id state = dfa->start; text.size < length;) {
        const struct arc *arc = random_arc(dfa, state, random);
        if (!arc) {
            text_putc(&text, 'a');
        } else if (!steer || can[(length - text.size - 1) * count + arc->target]) {
            text_putc(&text, byte_of(dfa, arc->label, random));
            state = arc->target;
        }
    }
    add(arena, subjects, &text);
}

void subjects_add_guard_edges(struct arena *arena, subject_vec *subjects,
                              const struct guarded_dfa *matcher, struct random *random)
{
    const struct length_range guard = matcher->guard;
    const uint64_t lengths[] = {guard.min - 1, guard.min, guard.max, guard.max + 1};
    for (size_t i = 0; i < COUNT_OF(lengths) && matcher->dfa->state_count > 0; i++) {
        if (lengths[i] == 0 || lengths[i] > MOST_STEERING_WORK)
            continue;
        const bool *can = can_accept(arena, matcher->dfa, lengths[i]);
        for (unsigned walk = 0; walk < WALKS_AT_AN_EDGE; walk++)
            add_walk(arena, subjects, matcher->dfa, lengths[i], can, random);
    }
}
