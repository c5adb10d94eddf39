#include "hyper/vote.h"

#include "base/sort.h"

struct voters voters_make(struct arena *arena, const struct peer_errors *errors,
                          uint32_t precision)
{
    const struct dfa *dfa = errors->anatomy->dfa;
    struct rounded *paths = NEW_ARRAY(arena, struct rounded, dfa->state_count);
    paths[dfa->start].digits = count_of(1);
    return (struct voters){.scale = {.arena = arena, .precision = precision},
                           .dfa = dfa,
                           .errors = errors,
                           .paths = paths,
                           .held_count = 1,
                           .flow_of = NEW_ARRAY(arena, uint32_t, dfa->state_count + 1)};
}

/* Only ratios matter. If every later path crosses the block, and its members weigh
 * the same, they can start afresh, and the ties that follow stay exact. */
void voters_reduce(struct voters *voters, struct states members)
{
    if (voters->held_count != members.count)
        return;
    const struct rounded *first = &voters->paths[members.items[0]];
    for (uint32_t i = 1; i < members.count; i++) {
        const struct rounded *other = &voters->paths[members.items[i]];
        if (first->dropped > 0 || other->dropped > 0 ||
            count_compare(&first->digits, &other->digits) != 0)
            return;
    }
    for (uint32_t i = 0; i < members.count; i++) {
        rounded_release(&voters->scale, &voters->paths[members.items[i]]);
        voters->paths[members.items[i]].digits = count_of(1);
    }
}

void voters_follow(struct voters *voters, state_id state, struct arc arc)
{
    voters->held_count += count_is_zero(&voters->paths[arc.target].digits);
    rounded_add(&voters->scale, &voters->paths[arc.target], &voters->paths[state],
                voters->dfa->alphabet.class_size[arc.label]);
}

void voters_retire(struct voters *voters, state_id state)
{
    rounded_release(&voters->scale, &voters->paths[state]);
    voters->held_count--;
}

/* Adds up the ballots of one rule, from `*at` on. */
static struct rounded tally(const struct voters *voters, uint32_t *at)
{
    const u64_vec *ballots = &voters->ballots;
    const uint64_t rank = ballots->items[*at] >> 32;
    struct rounded votes = {0};
    for (; *at < ballots->count && ballots->items[*at] >> 32 == rank; ++*at)
        rounded_add(&voters->scale, &votes,
                    &voters->paths[(state_id)ballots->items[*at]], 1);
    return votes;
}

rule_id vote_on_rule(struct voters *voters, struct states members)
{
    const rule_id *accept = voters->dfa->accept;
    u64_vec *ballots = &voters->ballots;
    ballots->count = 0;
    for (uint32_t i = 0; i < members.count; i++) {
        const uint32_t rank = accept[members.items[i]] - 1; /* rejection comes last */
        VEC_PUSH(voters->scale.arena, ballots, (uint64_t)rank << 32 | members.items[i]);
    }
    sort_u64(ballots->items, ballots->count);
    rule_id best = accept[(state_id)ballots->items[0]];
    if (accept[(state_id)ballots->items[ballots->count - 1]] == best)
        return best;
    uint32_t at = 0;
    struct rounded most = tally(voters, &at);
    while (at < ballots->count) {
        const rule_id rule = accept[(state_id)ballots->items[at]];
        struct rounded votes = tally(voters, &at);
        const bool wins = rounded_is_less(&voters->scale, &most, &votes);
        rounded_release(&voters->scale, wins ? &most : &votes);
        if (wins) {
            most = votes;
            best = rule;
        }
    }
    rounded_release(&voters->scale, &most);
    return best;
}

static void add_flow(struct voters *voters, state_id state, class_id label)
{
    const state_id target = dfa_next(voters->dfa, state, label);
    uint32_t *flow = &voters->flow_of[state_index(voters->dfa, target)];
    if (*flow == 0) {
        VEC_PUSH(voters->scale.arena, &voters->flows, (struct flow){.target = target});
        *flow = voters->flows.count;
    }
    rounded_add(&voters->scale, &voters->flows.items[*flow - 1].weight,
                &voters->paths[state], 1);
}

static void clear_flows(struct voters *voters)
{
    while (voters->flows.count > 0) {
        struct flow flow = VEC_POP(&voters->flows);
        voters->flow_of[state_index(voters->dfa, flow.target)] = 0;
        rounded_release(&voters->scale, &flow.weight);
    }
}

/* Flows that the two serve equally are left out, or they could drown the rest. */
static bool serves_better(struct voters *voters, uint32_t peer, uint32_t rival)
{
    struct rounded own = {0};
    struct rounded other = {0};
    for (uint32_t i = 0; i < voters->flows.count; i++) {
        const struct flow *flow = &voters->flows.items[i];
        const struct count *errors = peer_row(voters->errors, flow->target);
        if (count_compare(&errors[peer], &errors[rival]) == 0)
            continue;
        rounded_add_product(&voters->scale, &own, &flow->weight, &errors[peer]);
        rounded_add_product(&voters->scale, &other, &flow->weight, &errors[rival]);
    }
    const bool better = rounded_is_less(&voters->scale, &own, &other);
    rounded_release(&voters->scale, &own);
    rounded_release(&voters->scale, &other);
    return better;
}

state_id vote_on_target(struct voters *voters, struct states members, class_id label)
{
    const state_id target = dfa_next(voters->dfa, members.items[0], label);
    if (members.count == 1)
        return nearest_peer(voters->errors, target);
    for (uint32_t i = 0; i < members.count; i++)
        add_flow(voters, members.items[i], label);
    const struct states peers = kernel_peers(voters->errors->anatomy, target);
    uint32_t best = 0;
    for (uint32_t peer = 1; peer < peers.count; peer++)
        if (serves_better(voters, peer, best))
            best = peer;
    clear_flows(voters);
    return peers.items[best];
}
