/* A minimal DFA's kernel and blocks of almost-equivalent states, seen together.
 *
 * A block with no kernel state is called pure. Only pure blocks lead to a pure
 * block, and they form no cycle. */
#ifndef HYPER_ANATOMY_H
#define HYPER_ANATOMY_H

#include "hyper/almost.h"
#include "hyper/kernel.h"

struct states {
    const state_id *items;
    uint32_t count;
};

struct anatomy {
    const struct dfa *dfa;
    struct kernel kernel;
    struct almost_blocks blocks;
    const uint32_t *first_kernel; /* for each block, in `kernel_members` */
    const state_id *kernel_members;
};

struct anatomy anatomy_of(struct arena *arena, const struct dfa *minimal,
                          struct kernel kernel);

/* Where the arrays of hyper/kernel.h and hyper/almost.h keep a state. */
static inline uint32_t state_index(const struct dfa *dfa, state_id state)
{
    return state == DEAD_STATE ? dfa->state_count : state;
}

/* The functions below take DEAD_STATE as well. */
static inline bool in_kernel(const struct anatomy *anatomy, state_id state)
{
    return anatomy->kernel.has[state_index(anatomy->dfa, state)];
}

static inline uint32_t block_of(const struct anatomy *anatomy, state_id state)
{
    return anatomy->blocks.block_of[state_index(anatomy->dfa, state)];
}

/* The kernel states that are almost-equivalent to `state`. DEAD_STATE comes last. */
static inline struct states kernel_peers(const struct anatomy *anatomy, state_id state)
{
    const uint32_t *first = &anatomy->first_kernel[block_of(anatomy, state)];
    return (struct states){anatomy->kernel_members + first[0], first[1] - first[0]};
}

static inline bool in_pure_block(const struct anatomy *anatomy, state_id state)
{
    return kernel_peers(anatomy, state).count == 0;
}

/* The states of a pure block. */
static inline struct states block_members(const struct anatomy *anatomy, uint32_t block)
{
    const uint32_t *first = &anatomy->blocks.first[block];
    return (struct states){anatomy->blocks.members + first[0], first[1] - first[0]};
}

#endif
