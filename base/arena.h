/* Arenas: every allocation has an owner, and is charged to the run's budget.
 *
 * A function that takes an arena returns memory that lives in it. It keeps its
 * working data in a child, which it frees before it returns. Allocation never
 * returns NULL: it fails the run (base/run.h). */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/run.h"

#include <stddef.h>

struct arena;

/* The caller frees it, and keeps `run` in place until then. */
struct arena *arena_root(struct run *run);

/* A child, freed with `parent` unless it is freed sooner. */
struct arena *arena_new(struct arena *parent);

/* Makes `arena` a child of `parent`, which is of the same run. */
void arena_adopt(struct arena *parent, struct arena *arena);

/* Frees the arena, its blocks and its children. Takes NULL. */
void arena_free(struct arena *arena);

struct run *arena_run(const struct arena *arena);

#define NEVER_NULL __attribute__((returns_nonnull))

/* `count` items of `size` bytes, zeroed. */
NEVER_NULL void *arena_alloc(struct arena *arena, size_t count, size_t size);

/* Resizes `block`, or allocates if it is NULL. New bytes are not zeroed. */
NEVER_NULL void *arena_resize(struct arena *arena, void *block, size_t count,
                              size_t size);

NEVER_NULL void *arena_copy(struct arena *arena, const void *items, size_t count,
                            size_t size);

/* Frees one block of `arena` early. Takes NULL. */
void arena_release(struct arena *arena, void *block);

#define NEW(arena, type) ((type *)arena_alloc(arena, 1, sizeof(type)))
#define NEW_ARRAY(arena, type, count) ((type *)arena_alloc(arena, count, sizeof(type)))

/* For an array that is written before it is read. */
#define NEW_UNZEROED(arena, type, count)                                               \
    ((type *)arena_resize(arena, NULL, count, sizeof(type)))

#endif
