/* Holzer and Maletti, "An n log n algorithm for hyper-minimizing a (minimized)
 * deterministic automaton" (2010), algorithm 4: two states with the same vector
 * of successors are almost-equivalent. Merging them changes the vectors of the
 * smaller block's predecessors, which are then looked up again.
 *
 * The paper's automata are complete. To cost O(m log n) in the arcs that exist,
 * a vector here leaves out the arcs into the dead state's block, its hash is a
 * sum that one arc updates, and the dead state's block never moves, whatever its
 * size: a state enters it only once. */
#include "hyper/almost.h"

#include "base/hash.h"
#include "dfa/incoming.h"

#define NONE UINT32_MAX

enum standing { WAITING, LISTED, MERGED };

/* A block is named by its leader, whose vector stands for all its members. */
struct node {
    uint32_t hash;
    uint32_t degree; /* the arcs in the vector */
    state_id next_in_bucket;
    enum standing standing;
};

struct merger {
    struct arena *scratch;
    const struct dfa *dfa;
    state_id dead;
    struct node *nodes;
    state_id *leader;
    state_id *buckets;
    uint32_t bucket_count;
    u32_vec waiting;

    /* Made at the first merge: many large DFAs have none. */
    struct incoming incoming;
    state_id *next_member; /* each block is a ring */
    uint32_t *block_size;
};

static uint32_t arc_hash(class_id label, state_id target)
{
    return (uint32_t)hash_step(hash_step(0, (uint64_t)label << 32 | target), 0);
}

static state_id *bucket_of(const struct merger *merger, state_id state)
{
    return &merger
                ->buckets[(uint64_t)merger->nodes[state].hash * merger->bucket_count >>
                          32];
}

static void list(struct merger *merger, state_id state)
{
    state_id *bucket = bucket_of(merger, state);
    merger->nodes[state].next_in_bucket = *bucket;
    merger->nodes[state].standing = LISTED;
    *bucket = state;
}

static void unlist(struct merger *merger, state_id state)
{
    state_id *link = bucket_of(merger, state);
    while (*link != state)
        link = &merger->nodes[*link].next_in_bucket;
    *link = merger->nodes[state].next_in_bucket;
}

/* Which of the two would be merged into the other. `listed` may be the dead state. */
static state_id weaker(const struct merger *merger, state_id state, state_id listed)
{
    const bool stays = listed == merger->dead || !merger->block_size ||
                       merger->block_size[listed] >= merger->block_size[state];
    return stays ? state : listed;
}

/* Reads only the row of `state`, which pays for it by being merged. */
static bool same_vector(const struct merger *merger, state_id state, state_id other)
{
    const struct dfa *dfa = merger->dfa;
    if (merger->nodes[state].degree != merger->nodes[other].degree)
        return false;
    for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
        const state_id block = merger->leader[dfa->arcs[i].target];
        if (block == merger->dead)
            continue;
        const state_id target = dfa_next(dfa, other, dfa->arcs[i].label);
        if (target == DEAD_STATE || merger->leader[target] != block)
            return false;
    }
    return true;
}

static void prepare_for_merges(struct merger *merger)
{
    merger->incoming = incoming_make(merger->scratch, merger->dfa, NULL);
    merger->next_member = NEW_UNZEROED(merger->scratch, state_id, merger->dead + 1);
    merger->block_size = NEW_UNZEROED(merger->scratch, uint32_t, merger->dead + 1);
    for (state_id state = 0; state <= merger->dead; state++) {
        merger->next_member[state] = state;
        merger->block_size[state] = 1;
    }
}

static void move_member(struct merger *merger, state_id member, state_id to)
{
    const struct incoming *incoming = &merger->incoming;
    const state_id from = merger->leader[member];
    merger->leader[member] = to;
    for (uint32_t i = incoming->first[member]; i < incoming->first[member + 1]; i++) {
        const state_id source = incoming_source(incoming, i);
        struct node *node = &merger->nodes[source];
        if (node->standing == MERGED)
            continue;
        if (node->standing == LISTED) {
            unlist(merger, source);
            node->standing = WAITING;
            VEC_PUSH(merger->scratch, &merger->waiting, source);
        }
        const class_id label = incoming_label(incoming, i);
        node->hash -= arc_hash(label, from);
        if (to == merger->dead)
            node->degree--;
        else
            node->hash += arc_hash(label, to);
    }
}

static void merge(struct merger *merger, state_id from, state_id to)
{
    if (!merger->next_member)
        prepare_for_merges(merger);
    merger->nodes[from].standing = MERGED;
    state_id member = from;
    do {
        move_member(merger, member, to);
        member = merger->next_member[member];
    } while (member != from);
    const state_id after = merger->next_member[to];
    merger->next_member[to] = merger->next_member[from];
    merger->next_member[from] = after;
    merger->block_size[to] += merger->block_size[from];
}

static void look_up(struct merger *merger, state_id state)
{
    for (state_id other = *bucket_of(merger, state); other != NONE;
         other = merger->nodes[other].next_in_bucket) {
        if (merger->nodes[other].hash != merger->nodes[state].hash)
            continue;
        const state_id from = weaker(merger, state, other);
        const state_id to = from == state ? other : state;
        if (!same_vector(merger, from, to))
            continue;
        if (to == state) {
            unlist(merger, other);
            list(merger, state);
        }
        merge(merger, from, to);
        return;
    }
    list(merger, state);
}

static struct merger merger_make(struct arena *scratch, const struct dfa *dfa)
{
    const state_id dead = dfa->state_count;
    struct merger merger = {.scratch = scratch, .dfa = dfa, .dead = dead};
    merger.nodes = NEW_ARRAY(scratch, struct node, dead + 1);
    merger.leader = NEW_UNZEROED(scratch, state_id, dead + 1);
    merger.bucket_count = dead + dead / 2 + 1;
    merger.buckets = NEW_UNZEROED(scratch, state_id, merger.bucket_count);
    for (uint32_t i = 0; i < merger.bucket_count; i++)
        merger.buckets[i] = NONE;
    for (state_id state = 0; state < dead; state++) {
        struct node *node = &merger.nodes[state];
        merger.leader[state] = state;
        node->degree = dfa->first_arc[state + 1] - dfa->first_arc[state];
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++)
            node->hash += arc_hash(dfa->arcs[i].label, dfa->arcs[i].target);
    }
    merger.leader[dead] = dead;
    list(&merger, dead);
    return merger;
}

static struct almost_blocks number_blocks(struct arena *arena, const state_id *leader,
                                          uint32_t size)
{
    uint32_t *block_of = NEW_UNZEROED(arena, uint32_t, size);
    uint32_t *first = NEW_ARRAY(arena, uint32_t, (size_t)size + 2);
    state_id *members = NEW_ARRAY(arena, state_id, size);
    uint32_t *ordinal = members; /* for each leader, its block plus 1 */
    uint32_t count = 0;
    for (state_id state = 0; state < size; state++) {
        if (ordinal[leader[state]] == 0)
            ordinal[leader[state]] = ++count;
        block_of[state] = ordinal[leader[state]] - 1;
        first[block_of[state] + 2]++;
    }
    for (uint32_t block = 0; block < count; block++)
        first[block + 2] += first[block + 1];
    for (state_id state = 0; state < size; state++)
        members[first[block_of[state] + 1]++] = state;
    return (struct almost_blocks){count, block_of, first, members};
}

struct almost_blocks almost_equivalence(struct arena *arena, const struct dfa *minimal)
{
    struct arena *scratch = arena_new(arena);
    struct merger merger = merger_make(scratch, minimal);
    /* From the back, so that a state's successors tend to have merged already. */
    for (state_id state = minimal->state_count; state-- > 0;) {
        look_up(&merger, state);
        run_progress(arena_run(arena), minimal->state_count - state);
    }
    while (merger.waiting.count > 0)
        look_up(&merger, VEC_POP(&merger.waiting));
    arena_release(scratch, merger.nodes);
    arena_release(scratch, merger.buckets);
    const struct almost_blocks blocks =
        number_blocks(arena, merger.leader, minimal->state_count + 1);
    arena_free(scratch);
    return blocks;
}
