#ifndef BASE_ORDERING_H
#define BASE_ORDERING_H

#include "base/arena.h"

#include <stdint.h>

/* The indices of `keys`, from the least key up; equal keys keep their order. For
 * keys that leave no room for an index, as base/sort.h would want. */
uint32_t *sorted_order(struct arena *arena, const uint64_t *keys, uint32_t count);

#endif
