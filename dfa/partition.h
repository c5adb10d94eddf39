/* Valmari and Lehtinen's refinable partition of small integers. */
#ifndef DFA_PARTITION_H
#define DFA_PARTITION_H

#include "base/arena.h"

#include <stdint.h>

#define NO_BLOCK UINT32_MAX

struct partition_place {
    uint32_t block; /* NO_BLOCK for a number that is left out */
    uint32_t index; /* in `items` */
};

/* A range of `items`. Those before `unmarked` are marked. */
struct partition_block {
    uint32_t first;
    uint32_t unmarked;
    uint32_t end;
};

struct partition {
    uint32_t item_count;
    uint32_t block_count;
    uint32_t touched_count;
    uint32_t *items;
    struct partition_place *places; /* for each number */
    struct partition_block *blocks;
    uint32_t *touched; /* the blocks with a mark */
};

/* Puts each number i below `count` in the block `block_of[i]`, which may be
 * NO_BLOCK. No block below `block_count` may stay empty. */
struct partition partition_make(struct arena *arena, const uint32_t *block_of,
                                uint32_t count, uint32_t block_count);

/* Whether no block can be split. */
static inline bool partition_is_discrete(const struct partition *partition)
{
    return partition->block_count == partition->item_count;
}

/* `item` is not marked yet. */
static inline void partition_mark(struct partition *partition, uint32_t item)
{
    struct partition_place *place = &partition->places[item];
    struct partition_block *block = &partition->blocks[place->block];
    if (block->end - block->first == 1)
        return;
    if (block->unmarked == block->first)
        partition->touched[partition->touched_count++] = place->block;
    const uint32_t index = block->unmarked++;
    const uint32_t other = partition->items[index];
    partition->items[place->index] = other;
    partition->places[other].index = place->index;
    partition->items[index] = item;
    place->index = index;
}

/* Parts the marked items of each block from the rest, and clears the marks. The
 * smaller half gets the next free number. Both stay in the range of the whole. */
void partition_split(struct partition *partition);

#endif
