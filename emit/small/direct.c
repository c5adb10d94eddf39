/* The `direct` layout: a program of range tests (emit/small/program.h) as
 * comparisons and gotos. It has no table and no loop to pay for, so it wins on
 * the tiniest DFAs. */
#include "base/limits.h"
#include "emit/small/layout.h"
#include "emit/small/program.h"
#include "templates.h"

/* Fitted to what gcc 12 makes of it. */
enum {
    FRAME_BYTES = 4,
    STATE_BYTES = 8,
    RESUMABLE_STATE_BYTES = 22,
    BOUND_TEST_BYTES = 6, /* of one byte, or of a range that reaches 0 or 255 */
    RANGE_TEST_BYTES = 9,
    /* So many tests within so many bytes become a jump table. */
    CROWD = 4,
    CROWD_SPAN = 24,
    HELPER_PENALTY = 64 /* the helper, the table, and a margin against both */
};

/* The state at `first` has tests that take every byte back to it. */
static bool is_absorbing(const struct program *program, uint32_t first)
{
    struct byteset covered = {0};
    for (const struct step *step = &program->steps[first];
         step->set != NO_SET && step->target == first; step++) {
        covered = byteset_union(covered, program->sets[step->set]);
        if (!step->more)
            break;
    }
    return byteset_size(&covered) == BYTE_COUNT;
}

static uint64_t code_bytes(const struct program *program, bool resumable)
{
    uint64_t bytes = FRAME_BYTES;
    bool unreached = false;
    for (uint32_t i = 0; i < program->step_count; i++) {
        const struct step step = program->steps[i];
        if (step.begins_state) {
            unreached = is_absorbing(program, i);
            bytes +=
                (resumable ? RESUMABLE_STATE_BYTES : STATE_BYTES) / (1U + unreached);
        }
        if (unreached || step.set == NO_SET || step.target == NO_STEP)
            continue;
        const struct span span = span_from(&program->sets[step.set], 0);
        const bool simple =
            span.first == 0 || span.end == BYTE_COUNT || span.end == span.first + 1;
        bytes += simple ? BOUND_TEST_BYTES : RANGE_TEST_BYTES;
    }
    return bytes;
}

static bool is_crowded(const struct byteset *firsts)
{
    for (unsigned first = byteset_next(firsts, 0, true); first < BYTE_COUNT;
         first = byteset_next(firsts, first + 1, true)) {
        unsigned last = first;
        for (unsigned i = 1; i < CROWD; i++)
            last = byteset_next(firsts, last + 1, true);
        if (last < BYTE_COUNT && last - first < CROWD_SPAN)
            return true;
    }
    return false;
}

/* A jump table would call a helper from the compiler's library on Thumb. */
static bool invites_jump_table(const struct program *program)
{
    struct byteset firsts = {0};
    for (uint32_t i = 0; i < program->step_count; i++) {
        const struct step step = program->steps[i];
        if (step.begins_state)
            firsts = (struct byteset){0};
        if (step.set != NO_SET && step.target != NO_STEP)
            byteset_add(&firsts, byteset_next(&program->sets[step.set], 0, true));
        if (is_crowded(&firsts))
            return true;
    }
    return false;
}

static struct plan plan_direct(struct arena *arena, const struct layout_job *job)
{
    const uint64_t states = job->dfa->state_count;
    if ((states > LIMIT_DIRECT_STATES && !job->forced) ||
        states * STATE_BYTES / 2 > job->best)
        return (struct plan){0};
    const struct test_style style = {.ranges = true, .gotos = true};
    const struct program *program = program_build(arena, job->dfa, style, UINT64_MAX);
    const bool crowded = invites_jump_table(program);
    return (struct plan){code_bytes(program, job->resumable) +
                             (crowded ? HELPER_PENALTY : 0),
                         0, program};
}

struct listing {
    const struct program *program;
    const struct writer *writer;
    struct text text;
    bool *is_fallback; /* for each step: something goes on with its test */
};

static void write_test(struct listing *listing, const struct step *step)
{
    struct text *out = &listing->text;
    const struct span span = span_from(&listing->program->sets[step->set], 0);
    if (span.end == span.first + 1)
        text_printf(out, "    if (byte == %u)\n", span.first);
    else if (span.first == 0)
        text_printf(out, "    if (byte < %u)\n", span.end);
    else
        text_printf(out, "    if (byte - %u < %u)\n", span.first,
                    span.end - span.first);
    text_printf(out, "        goto state_%u;\n", step->target);
}

static void write_entry(struct listing *listing, uint32_t index)
{
    const struct step *step = &listing->program->steps[index];
    const uint32_t result = listing->writer->resumable ? 2 * index : step->verdict;
    text_printf(&listing->text, "state_%u:\n", index);
    if (is_absorbing(listing->program, index))
        text_printf(&listing->text, "    return %u;\n", result);
    else
        text_printf(&listing->text,
                    "    if (size-- == 0)\n        return %u;\n    byte = *at++;\n",
                    result);
}

static void write_step(struct listing *listing, uint32_t index)
{
    const struct step *step = &listing->program->steps[index];
    struct text *out = &listing->text;
    if (step->begins_state)
        write_entry(listing, index);
    if (listing->is_fallback[index])
        text_printf(out, "tests_%u:\n", index);
    if (step->set == NO_SET) {
        text_printf(out, "    goto tests_%u;\n", step->target);
        return;
    }
    if (step->target != NO_STEP)
        write_test(listing, step);
    if (!step->more)
        text_puts(out, "    ${reject}\n");
    else if (step[1].begins_state)
        text_printf(out, "    goto tests_%u;\n", index + 1);
}

static void find_fallbacks(struct listing *listing)
{
    const struct step *steps = listing->program->steps;
    for (uint32_t i = 0; i < listing->program->step_count; i++)
        if (steps[i].set == NO_SET)
            listing->is_fallback[steps[i].target] = true;
        else if (steps[i].more && steps[i + 1].begins_state)
            listing->is_fallback[i + 1] = true;
}

/* Compilers turn a row of tests for equality into a jump table, which on Thumb
 * calls a helper. So states get every other number, and are told by their order. */
static void bind_dispatch(struct bindings *bindings, const struct program *program)
{
    struct text resume = text_make(bindings->arena);
    struct text verdicts = text_make(bindings->arena);
    for (uint32_t i = 1, state = 0; i <= program->step_count; i++) {
        const bool last = i == program->step_count;
        const rule_id verdict = program->steps[state].verdict;
        if (!last && !program->steps[i].begins_state)
            continue;
        if (last) {
            text_printf(&resume, "    goto state_%u;", state);
            text_printf(&verdicts, "    return %u;", verdict);
            break;
        }
        text_printf(&resume, "    if (state < %u)\n        goto state_%u;\n", 2 * i,
                    state);
        if (verdict != program->steps[i].verdict)
            text_printf(&verdicts, "    if (state < %u)\n        return %u;\n", 2 * i,
                        verdict);
        state = i;
    }
    bind_text(bindings, "resume", text_string(&resume));
    bind_text(bindings, "verdicts", text_string(&verdicts));
}

static void write_direct(struct text *out, const void *data, struct writer *writer)
{
    const struct program *program = data;
    struct bindings *bindings = &writer->bindings;
    struct listing listing = {
        .program = program,
        .writer = writer,
        .text = text_make(bindings->arena),
        .is_fallback = NEW_ARRAY(bindings->arena, bool, program->step_count)};
    find_fallbacks(&listing);
    for (uint32_t i = 0; i < program->step_count; i++)
        write_step(&listing, i);

    (void)out;
    bind_number(bindings, "start", 2 * (uint64_t)program->start);
    bind_number(bindings, "first", program->start);
    bind_number(bindings, "dead", 2 * (uint64_t)program->step_count);
    writer_bind_reject(writer);
    listing.text.size--; /* the template has the last newline */
    writer_bind(writer, "states", text_string(&listing.text));
    bind_dispatch(bindings, program);
}

const struct layout direct_layout = {"direct", plan_direct, write_direct,
                                     template_small_direct};
