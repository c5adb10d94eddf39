/* Maletti, "Better hyper-minimization: not as fast, but fewer errors" (2010),
 * algorithms 3 to 6. All hyper-minimal DFAs have the same kernel and one state
 * for each pure block. What is left to choose is each such state's finality, and
 * the kernel state that an arc, or the start, enters a block at. The choices are
 * independent, and each goes to the fewest errors.
 *
 * The paper fills a matrix of errors between all almost-equivalent states, and
 * sums the errors as it goes. Here a number is computed only if a choice hangs on
 * it, a class weighs as much as it has symbols, and the caller counts the errors. */
#include "hyper/optimal.h"

#include "base/sort.h"
#include "dfa/cardinality.h"
#include "hyper/difference.h"

struct block_plan {
    state_id state; /* in the result */
    bool seen;
    bool changes; /* it, or a block that it leads to */
    bool weighed; /* a choice hangs on how many strings reach its states */
};

/* The strings that reach a block and go on to `target` by one label. */
struct flow {
    state_id target;
    struct count weight;
};

struct optimizer {
    struct arena *scratch;
    const struct anatomy *anatomy;
    const struct dfa *dfa;
    struct block_plan *plans; /* for each block */
    u32_vec order;            /* the pure blocks that change, predecessors first */

    /* The errors between a state and each of its kernel peers. */
    uint32_t *row_of; /* for each state, its row's start plus 1; or 0 */
    const struct count *errors;

    struct count *paths; /* for each state, the strings that reach it */
    uint32_t held_count; /* of those that are not 0 */

    u64_vec keys; /* of the block at hand: its arcs, or its members by rule */
    VEC(struct flow) flows;
    uint32_t *flow_of; /* for each state, its flow plus 1; 0 between labels */
};

static struct block_plan *plan_of(const struct optimizer *work, state_id state)
{
    return &work->plans[block_of(work->anatomy, state)];
}

/* The blocks of the state's successors have their plans. */
static void plan_block(struct optimizer *work, state_id state)
{
    const struct dfa *dfa = work->dfa;
    const uint32_t block = block_of(work->anatomy, state);
    const bool merges = block_members(work->anatomy, block).count > 1;
    struct block_plan plan = {state, true, merges, merges};
    for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
        const state_id target = dfa->arcs[i].target;
        if (in_pure_block(work->anatomy, target)) {
            plan.changes |= plan_of(work, target)->changes;
            plan.weighed |= plan_of(work, target)->weighed;
        } else {
            plan.changes |= !in_kernel(work->anatomy, target);
        }
    }
    work->plans[block] = plan;
    if (plan.changes)
        VEC_PUSH(work->scratch, &work->order, block);
}

static void plan_blocks(struct optimizer *work)
{
    const struct kernel *kernel = &work->anatomy->kernel;
    work->plans =
        NEW_ARRAY(work->scratch, struct block_plan, work->anatomy->blocks.count);
    for (uint32_t i = kernel->preamble_size; i-- > 0;) {
        const state_id state = kernel->preamble[i];
        if (in_pure_block(work->anatomy, state) && !plan_of(work, state)->seen)
            plan_block(work, state);
    }
    uint32_t *order = work->order.items;
    for (uint32_t low = 0, high = work->order.count; low < high--; low++) {
        const uint32_t block = order[low];
        order[low] = order[high];
        order[high] = block;
    }
    for (uint32_t i = 0; i < work->order.count; i++)
        work->plans[order[i]].state = work->dfa->state_count + i;
}

/* Fills `keys` with one arc for each label of the members: a label above a target. */
static void list_labels(struct optimizer *work, struct states members)
{
    const struct dfa *dfa = work->dfa;
    u64_vec *keys = &work->keys;
    keys->count = 0;
    for (uint32_t member = 0; member < members.count; member++) {
        const state_id state = members.items[member];
        for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
            const struct arc arc = dfa->arcs[i];
            if (member == 0 || dfa_next(dfa, members.items[0], arc.label) == DEAD_STATE)
                VEC_PUSH(work->scratch, keys, (uint64_t)arc.label << 32 | arc.target);
        }
    }
    sort_u64(keys->items, keys->count);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < keys->count; i++)
        if (kept == 0 || keys->items[kept - 1] >> 32 != keys->items[i] >> 32)
            keys->items[kept++] = keys->items[i];
    keys->count = kept;
}

static struct arc listed_arc(const struct optimizer *work, uint32_t index)
{
    const uint64_t key = work->keys.items[index];
    return (struct arc){(class_id)(key >> 32), (state_id)key};
}

static bool is_obvious(const struct optimizer *work, struct states members,
                       struct arc arc)
{
    if (kernel_peers(work->anatomy, arc.target).count <= 1)
        return true;
    for (uint32_t i = 0; i < members.count; i++)
        if (dfa_next(work->dfa, members.items[i], arc.label) != arc.target)
            return false;
    return in_kernel(work->anatomy, arc.target);
}

/* Where an arc to `target` leads if there is nothing to choose. */
static state_id obvious_target(const struct optimizer *work, state_id target)
{
    if (in_pure_block(work->anatomy, target))
        return plan_of(work, target)->state;
    if (in_kernel(work->anatomy, target))
        return target;
    return kernel_peers(work->anatomy, target).items[0];
}

static bool start_is_obvious(const struct optimizer *work)
{
    return is_obvious(work, (struct states){0},
                      (struct arc){.target = work->dfa->start});
}

static void ask_for_row(struct optimizer *work, struct difference *difference,
                        u32_vec *roots, state_id state)
{
    uint32_t *row = &work->row_of[state_index(work->dfa, state)];
    if (*row != 0)
        return;
    *row = roots->count + 1;
    const struct states peers = kernel_peers(work->anatomy, state);
    for (uint32_t i = 0; i < peers.count; i++)
        VEC_PUSH(work->scratch, roots,
                 difference_add(difference, state, peers.items[i]));
}

static void count_pair_errors(struct optimizer *work)
{
    const struct dfa *dfa = work->dfa;
    struct arena *pairs = arena_new(work->scratch);
    struct difference difference = difference_begin(pairs, dfa, dfa);
    u32_vec roots = {0};
    work->row_of = NEW_ARRAY(work->scratch, uint32_t, dfa->state_count + 1);
    if (!start_is_obvious(work))
        ask_for_row(work, &difference, &roots, dfa->start);
    for (uint32_t at = 0; at < work->order.count; at++) {
        const struct states members =
            block_members(work->anatomy, work->order.items[at]);
        list_labels(work, members);
        for (uint32_t i = 0; i < work->keys.count; i++) {
            const struct arc arc = listed_arc(work, i);
            if (is_obvious(work, members, arc))
                continue;
            for (uint32_t member = 0; member < members.count; member++)
                ask_for_row(work, &difference, &roots,
                            dfa_next(dfa, members.items[member], arc.label));
        }
    }
    work->errors =
        dfa_cardinalities(work->scratch, difference_end(&difference, DEAD_STATE),
                          roots.items, roots.count);
    arena_free(pairs);
}

static void add_flow(struct optimizer *work, state_id target,
                     const struct count *weight)
{
    uint32_t *flow = &work->flow_of[state_index(work->dfa, target)];
    if (*flow == 0) {
        VEC_PUSH(work->scratch, &work->flows, (struct flow){.target = target});
        *flow = work->flows.count;
    }
    count_add_scaled(work->scratch, &work->flows.items[*flow - 1].weight, weight, 1);
}

static struct count cost_of_peer(const struct optimizer *work, uint32_t peer)
{
    struct count cost = {0};
    for (uint32_t i = 0; i < work->flows.count; i++) {
        const struct flow *flow = &work->flows.items[i];
        const uint32_t row = work->row_of[state_index(work->dfa, flow->target)] - 1;
        count_add_product(work->scratch, &cost, &flow->weight,
                          &work->errors[row + peer]);
    }
    return cost;
}

/* The kernel state that serves the flows best. They are used up. */
static state_id choose_peer(struct optimizer *work)
{
    const struct states peers =
        kernel_peers(work->anatomy, work->flows.items[0].target);
    struct count least = cost_of_peer(work, 0);
    uint32_t best = 0;
    for (uint32_t peer = 1; peer < peers.count; peer++) {
        struct count cost = cost_of_peer(work, peer);
        if (count_compare(&cost, &least) < 0) {
            count_release(work->scratch, &least);
            least = cost;
            best = peer;
        } else {
            count_release(work->scratch, &cost);
        }
    }
    count_release(work->scratch, &least);
    while (work->flows.count > 0) {
        struct flow flow = VEC_POP(&work->flows);
        work->flow_of[state_index(work->dfa, flow.target)] = 0;
        count_release(work->scratch, &flow.weight);
    }
    return peers.items[best];
}

static state_id choose_target(struct optimizer *work, struct states members,
                              struct arc arc)
{
    if (is_obvious(work, members, arc))
        return obvious_target(work, arc.target);
    const struct count one = count_of(1);
    for (uint32_t i = 0; i < members.count; i++)
        add_flow(work, dfa_next(work->dfa, members.items[i], arc.label),
                 members.count > 1 ? &work->paths[members.items[i]] : &one);
    return choose_peer(work);
}

static state_id choose_start(struct optimizer *work)
{
    if (start_is_obvious(work))
        return obvious_target(work, work->dfa->start);
    const struct count one = count_of(1);
    add_flow(work, work->dfa->start, &one);
    return choose_peer(work);
}

/* The rule that most strings into the block have; on a tie, the first that accepts. */
static rule_id choose_rule(struct optimizer *work, struct states members)
{
    u64_vec *keys = &work->keys;
    keys->count = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        const rule_id rank = work->dfa->accept[members.items[i]] - 1;
        VEC_PUSH(work->scratch, keys, (uint64_t)rank << 32 | members.items[i]);
    }
    sort_u64(keys->items, keys->count);
    rule_id best = work->dfa->accept[(state_id)keys->items[0]];
    if (work->dfa->accept[(state_id)keys->items[keys->count - 1]] == best)
        return best;
    struct count most = {0};
    for (uint32_t i = 0; i < keys->count;) {
        const rule_id rule = work->dfa->accept[(state_id)keys->items[i]];
        struct count votes = {0};
        for (; i < keys->count && work->dfa->accept[(state_id)keys->items[i]] == rule;
             i++)
            count_add_scaled(work->scratch, &votes,
                             &work->paths[(state_id)keys->items[i]], 1);
        const bool wins = count_compare(&votes, &most) > 0;
        count_release(work->scratch, wins ? &most : &votes);
        if (wins) {
            most = votes;
            best = rule;
        }
    }
    count_release(work->scratch, &most);
    return best;
}

/* Hands the state's paths on to its successors, and frees them. */
static void pass_paths(struct optimizer *work, state_id state)
{
    const struct dfa *dfa = work->dfa;
    struct count *paths = &work->paths[state];
    /* Only ratios matter, so a state that all later paths cross starts afresh. */
    if (work->held_count == 1) {
        count_release(work->scratch, paths);
        *paths = count_of(1);
    }
    for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
        const struct arc arc = dfa->arcs[i];
        if (!plan_of(work, arc.target)->weighed)
            continue;
        work->held_count += count_is_zero(&work->paths[arc.target]);
        count_add_scaled(work->scratch, &work->paths[arc.target], paths,
                         dfa->alphabet.class_size[arc.label]);
    }
    count_release(work->scratch, paths);
    work->held_count--;
}

static void add_block(struct optimizer *work, struct dfa_builder *builder,
                      uint32_t block)
{
    const struct states members = block_members(work->anatomy, block);
    list_labels(work, members);
    for (uint32_t i = 0; i < work->keys.count; i++) {
        const struct arc arc = listed_arc(work, i);
        dfa_add_arc(builder, arc.label, choose_target(work, members, arc));
    }
    dfa_end_state(builder, choose_rule(work, members));
    if (work->plans[block].weighed)
        for (uint32_t i = 0; i < members.count; i++)
            pass_paths(work, members.items[i]);
}

static const struct dfa *add_blocks(struct arena *arena, struct optimizer *work,
                                    state_id start)
{
    const struct dfa *dfa = work->dfa;
    work->paths = NEW_ARRAY(work->scratch, struct count, dfa->state_count);
    work->paths[dfa->start] = count_of(1);
    work->held_count = 1;
    struct dfa_builder builder = dfa_builder_from(arena, dfa);
    for (uint32_t i = 0; i < work->order.count; i++) {
        add_block(work, &builder, work->order.items[i]);
        run_progress(arena_run(arena), i);
    }
    return dfa_finish(&builder, &dfa->alphabet, start);
}

const struct dfa *merge_optimally(struct arena *arena, const struct anatomy *anatomy)
{
    const struct dfa *dfa = anatomy->dfa;
    struct optimizer work = {
        .scratch = arena_new(arena), .anatomy = anatomy, .dfa = dfa};
    plan_blocks(&work);
    count_pair_errors(&work);
    work.flow_of = NEW_ARRAY(work.scratch, uint32_t, dfa->state_count + 1);
    struct dfa restarted = *dfa;
    restarted.start = choose_start(&work);
    const struct dfa *result = work.order.count > 0
                                   ? add_blocks(arena, &work, restarted.start)
                                   : arena_copy(arena, &restarted, 1, sizeof restarted);
    arena_free(work.scratch);
    return result;
}
