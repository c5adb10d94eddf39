/* Maletti, "Better hyper-minimization: not as fast, but fewer errors" (2010),
 * algorithms 3 to 6. All hyper-minimal DFAs have the same kernel and one state
 * for each pure block. What is left to choose is each such state's finality, and
 * the kernel state that an arc, or the start, enters a block at. The choices are
 * independent, and each goes to the fewest errors.
 *
 * The paper fills a matrix of errors between all almost-equivalent states, and
 * sums the errors as it goes. Here a number is computed only if a choice hangs on
 * it, a class weighs as much as it has symbols, and the caller counts the errors.
 * The choices are made on the leading digits of the numbers, and made again with
 * more digits if one of them was too close to call. */
#include "hyper/optimal.h"

#include "base/sort.h"
#include "hyper/vote.h"

enum { FIRST_PRECISION = 8, PRECISION_STEP = 32 };

struct block_plan {
    state_id state; /* in the result */
    bool seen;
    bool changes; /* it, or a block that it leads to */
    bool weighed; /* a choice hangs on how many strings reach its states */
};

struct optimizer {
    struct arena *scratch;
    const struct anatomy *anatomy;
    const struct dfa *dfa;
    struct block_plan *plans; /* for each block */
    u32_vec order;            /* the pure blocks that change, predecessors first */
    u64_vec keys;             /* the arcs of the block at hand */
    struct peer_errors errors;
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

/* The states that some arc, or the start, must choose a kernel state for. */
static struct states list_undecided(struct optimizer *work)
{
    u32_vec states = {0};
    if (!start_is_obvious(work))
        VEC_PUSH(work->scratch, &states, work->dfa->start);
    for (uint32_t at = 0; at < work->order.count; at++) {
        const struct states members =
            block_members(work->anatomy, work->order.items[at]);
        list_labels(work, members);
        for (uint32_t i = 0; i < work->keys.count; i++) {
            const struct arc arc = listed_arc(work, i);
            if (is_obvious(work, members, arc))
                continue;
            for (uint32_t member = 0; member < members.count; member++)
                VEC_PUSH(work->scratch, &states,
                         dfa_next(work->dfa, members.items[member], arc.label));
        }
    }
    return (struct states){states.items, states.count};
}

static void pass_paths(const struct optimizer *work, struct voters *voters,
                       state_id state)
{
    const struct dfa *dfa = work->dfa;
    for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++)
        if (plan_of(work, dfa->arcs[i].target)->weighed)
            voters_follow(voters, state, dfa->arcs[i]);
    voters_retire(voters, state);
}

static void add_block(struct optimizer *work, struct voters *voters,
                      struct dfa_builder *builder, uint32_t block)
{
    const struct states members = block_members(work->anatomy, block);
    if (work->plans[block].weighed)
        voters_reduce(voters, members);
    list_labels(work, members);
    for (uint32_t i = 0; i < work->keys.count; i++) {
        const struct arc arc = listed_arc(work, i);
        dfa_add_arc(builder, arc.label,
                    is_obvious(work, members, arc)
                        ? obvious_target(work, arc.target)
                        : vote_on_target(voters, members, arc.label));
    }
    dfa_end_state(builder, vote_on_rule(voters, members));
    if (work->plans[block].weighed)
        for (uint32_t i = 0; i < members.count; i++)
            pass_paths(work, voters, members.items[i]);
}

/* NULL if `precision` was not enough. */
static const struct dfa *add_blocks(struct arena *arena, struct optimizer *work,
                                    uint32_t precision)
{
    struct arena *home = arena_new(arena);
    struct arena *scratch = arena_new(work->scratch);
    struct voters voters = voters_make(scratch, &work->errors, precision);
    struct dfa_builder builder = dfa_builder_from(home, work->dfa);
    for (uint32_t i = 0; i < work->order.count && !voters.scale.in_doubt; i++) {
        add_block(work, &voters, &builder, work->order.items[i]);
        run_progress(arena_run(arena), i);
    }
    arena_free(scratch);
    if (!voters.scale.in_doubt)
        return dfa_finish(&builder, &work->dfa->alphabet,
                          obvious_target(work, work->dfa->start));
    arena_free(home);
    return NULL;
}

/* If no pure block changes, the start is the only choice there can be. */
static const struct dfa *move_start(struct arena *arena, const struct optimizer *work)
{
    struct dfa *dfa = arena_copy(arena, work->dfa, 1, sizeof *dfa);
    dfa->start = start_is_obvious(work) ? obvious_target(work, dfa->start)
                                        : nearest_peer(&work->errors, dfa->start);
    return dfa;
}

const struct dfa *merge_optimally(struct arena *arena, const struct anatomy *anatomy)
{
    struct optimizer work = {
        .scratch = arena_new(arena), .anatomy = anatomy, .dfa = anatomy->dfa};
    plan_blocks(&work);
    work.errors = peer_errors_of(work.scratch, anatomy, list_undecided(&work));
    const struct dfa *result = work.order.count == 0 ? move_start(arena, &work) : NULL;
    for (uint32_t precision = FIRST_PRECISION; !result; precision *= PRECISION_STEP)
        result = add_blocks(arena, &work, precision);
    arena_free(work.scratch);
    return result;
}
