#include "hyper/hyper.h"

#include "dfa/cardinality.h"
#include "dfa/quotient.h"
#include "hyper/difference.h"
#include "hyper/optimal.h"

static bool has_state_to_merge(const struct anatomy *anatomy)
{
    for (uint32_t i = 0; i < anatomy->kernel.preamble_size; i++) {
        const uint32_t block = block_of(anatomy, anatomy->kernel.preamble[i]);
        if (anatomy->blocks.first[block + 1] - anatomy->blocks.first[block] > 1)
            return true;
    }
    return false;
}

/* NULL if `minimal` is hyper-minimal as it is. */
static const struct dfa *merge(struct arena *arena, const struct dfa *minimal)
{
    struct arena *scratch = arena_new(arena);
    const struct kernel kernel = kernel_find(scratch, minimal);
    const struct dfa *merged = NULL;
    if (kernel.preamble_size > 0) {
        const struct anatomy anatomy = anatomy_of(scratch, minimal, kernel);
        if (has_state_to_merge(&anatomy))
            merged = merge_optimally(arena, &anatomy);
    }
    arena_free(scratch);
    return merged;
}

struct lossy_dfa hyper_minimize(struct arena *arena, const struct dfa *minimal)
{
    run_enter_stage(arena_run(arena), "hyper-minimization");
    struct arena *scratch = arena_new(arena);
    const struct dfa *merged = merge(scratch, minimal);
    struct lossy_dfa result = {.dfa = merged ? dfa_canonical(arena, merged) : minimal};
    run_enter_stage(arena_run(arena), "error counting");
    result.errors = difference_of(arena, minimal, merged ? merged : minimal);
    arena_free(scratch);
    result.error_count = dfa_cardinality(arena, result.errors);
    return result;
}
