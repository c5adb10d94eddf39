/* Growable arrays in an arena. All zero is an empty one.
 *
 *     VEC(struct arc) arcs = {0};
 *     VEC_PUSH(arena, &arcs, arc);
 *
 * The macros evaluate `vec` more than once, and `item` after growing. */
#ifndef BASE_VEC_H
#define BASE_VEC_H

#include "base/arena.h"

#include <stdint.h>

// NOLINTBEGIN(bugprone-macro-parentheses,bugprone-sizeof-expression)
#define VEC(type)                                                                      \
    struct {                                                                           \
        type *items;                                                                   \
        uint32_t count;                                                                \
        uint32_t capacity;                                                             \
    }

/* Makes room for `extra` items beyond `count`. */
#define VEC_RESERVE(arena, vec, extra)                                                 \
    ((size_t)(extra) > (vec)->capacity - (vec)->count                                  \
         ? (void)((vec)->items =                                                       \
                      vec_grow(arena, (vec)->items, &(vec)->capacity,                  \
                               (size_t)(vec)->count + (extra), sizeof *(vec)->items))  \
         : (void)0)
// NOLINTEND(bugprone-macro-parentheses,bugprone-sizeof-expression)

#define VEC_PUSH(arena, vec, ...)                                                      \
    (VEC_RESERVE(arena, vec, 1), (vec)->items[(vec)->count] = (__VA_ARGS__),           \
     (void)(vec)->count++)

#define VEC_POP(vec) ((vec)->items[--(vec)->count])

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef VEC(uint32_t) u32_vec;
typedef VEC(uint64_t) u64_vec;

NEVER_NULL void *vec_grow(struct arena *arena, void *items, uint32_t *capacity,
                          size_t needed, size_t item_size);

#endif
