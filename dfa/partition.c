#include "dfa/partition.h"

struct partition partition_make(struct arena *arena, const uint32_t *block_of,
                                uint32_t count, uint32_t block_count)
{
    struct partition partition = {.block_count = block_count};
    partition.items = NEW_UNZEROED(arena, uint32_t, count);
    partition.places = NEW_UNZEROED(arena, struct partition_place, count);
    partition.blocks = NEW_UNZEROED(arena, struct partition_block, count);
    partition.touched = NEW_UNZEROED(arena, uint32_t, count / 2);

    struct partition_block *blocks = partition.blocks;
    for (uint32_t block = 0; block < block_count; block++)
        blocks[block].end = 0;
    for (uint32_t item = 0; item < count; item++)
        if (block_of[item] != NO_BLOCK)
            blocks[block_of[item]].end++;
    for (uint32_t block = 0; block < block_count; block++) {
        const uint32_t first = partition.item_count;
        partition.item_count += blocks[block].end;
        blocks[block] = (struct partition_block){first, first, first};
    }
    for (uint32_t item = 0; item < count; item++) {
        struct partition_place *place = &partition.places[item];
        *place = (struct partition_place){.block = block_of[item]};
        if (place->block != NO_BLOCK)
            partition.items[place->index = blocks[place->block].end++] = item;
    }
    return partition;
}

static void split_block(struct partition *partition, struct partition_block *block)
{
    const uint32_t middle = block->unmarked;
    struct partition_block half = {middle, middle, block->end};
    if (middle - block->first <= block->end - middle) {
        half = (struct partition_block){block->first, block->first, middle};
        block->first = middle;
    } else {
        block->end = middle;
    }
    for (uint32_t i = half.first; i < half.end; i++)
        partition->places[partition->items[i]].block = partition->block_count;
    partition->blocks[partition->block_count++] = half;
}

void partition_split(struct partition *partition)
{
    for (uint32_t i = 0; i < partition->touched_count; i++) {
        struct partition_block *block = &partition->blocks[partition->touched[i]];
        if (block->unmarked < block->end)
            split_block(partition, block);
        block->unmarked = block->first;
    }
    partition->touched_count = 0;
}
