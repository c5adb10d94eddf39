/* Sorting of integers. To sort records, pack a key and an index into 64 bits:
 * unlike `qsort` on ties, that gives the same order on every machine. */
#ifndef BASE_SORT_H
#define BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

void sort_u32(uint32_t *items, size_t count);
void sort_u64(uint64_t *items, size_t count);

/* Sorts, drops repeats, and returns how many are left. */
uint32_t sort_unique_u32(uint32_t *items, uint32_t count);

#endif
