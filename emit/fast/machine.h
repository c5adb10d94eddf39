/* A complete DFA, numbered so that one comparison tells what kind a state is. */
#ifndef EMIT_FAST_MACHINE_H
#define EMIT_FAST_MACHINE_H

#include "dfa/table.h"

struct machine {
    struct table table;
    uint32_t settled_count; /* the first states: no byte leaves them */
};

/* The settled states come first, then the `favoured` ones in their order, then
 * the rest in theirs. No favoured state may be settled. */
struct machine machine_make(struct arena *arena, const struct table *table,
                            const state_id *favoured, uint32_t favoured_count);

/* Fills `bytes`, which is zeroed and has room for every class. */
void machine_class_bytes(const struct machine *machine, struct byteset *bytes);

static inline bool machine_is_settled(const struct machine *machine, state_id state)
{
    return state < machine->settled_count;
}

#endif
