/* The `ranges` and `sets` layouts: a program of tests (emit/small/program.h), in
 * whichever format makes it and its loop the smallest. */
#include "emit/small/fallback.h"
#include "emit/small/format.h"
#include "emit/small/format_write.h"
#include "templates.h"

enum {
    LEAST_CODE_BYTES = 36,
    RESUMING_BYTES = 24 /* for a verdict that is read apart from the loop */
};

/* A dense DFA is not worth the time that its program would take to build. With
 * a byte for each test, and a full target for all but one of each state's, more
 * steps than this would take more room than a matrix. */
static uint64_t most_steps(const struct layout_job *job)
{
    const uint64_t states = job->dfa->state_count;
    const uint64_t target_bits = bits_for(states);
    if (job->forced || deserves_care(job->dfa))
        return UINT64_MAX;
    return states * (job->dfa->alphabet.class_count + 1) * target_bits /
           (8 + target_bits);
}

static void try_formats(const struct survey *survey, struct format *best,
                        struct plan *plan)
{
    for (unsigned operand = 0; operand < OPERAND_KINDS; operand++)
        for (unsigned jump = 0; jump < JUMP_KINDS; jump++) {
            struct format format;
            if (!format_make(&format, survey, (enum operand_kind)operand,
                             (enum jump_kind)jump))
                continue;
            const struct plan trial = {format_code_bytes(&format), format.table_bytes,
                                       best};
            if (!plan->data || plan_bytes(trial) < plan_bytes(*plan)) {
                *best = format;
                *plan = trial;
            }
        }
}

static struct plan plan_bytecode(struct arena *arena, const struct layout_job *job,
                                 bool ranges)
{
    struct plan plan = {0};
    if (job->best <= (uint64_t)LEAST_CODE_BYTES + job->dfa->state_count)
        return plan;
    struct format *best = NEW(arena, struct format);
    struct test_style styles[MOST_STYLES];
    const unsigned count = program_styles(job->dfa, ranges, styles);
    for (unsigned i = 0; i < count; i++) {
        const struct program *program =
            program_build(arena, job->dfa, styles[i], most_steps(job));
        if (program)
            try_formats(survey_of(arena, program), best, &plan);
    }
    plan.code_bytes += job->resumable ? RESUMING_BYTES : 0;
    return plan;
}

static struct plan plan_ranges(struct arena *arena, const struct layout_job *job)
{
    return plan_bytecode(arena, job, true);
}

static struct plan plan_sets(struct arena *arena, const struct layout_job *job)
{
    return plan_bytecode(arena, job, false);
}

const struct layout ranges_layout = {"ranges", plan_ranges, format_write,
                                     template_small_bytecode};
const struct layout sets_layout = {"sets", plan_sets, format_write,
                                   template_small_bytecode};
