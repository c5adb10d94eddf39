#include "emit/json.h"

#include "base/escape.h"

#include <string.h>

static void write_item(struct text *out, uint32_t index, uint64_t number)
{
    if (index > 0)
        text_append(out, ", ", 2);
    text_number(out, number);
}

static void write_classes(struct text *out, const struct alphabet *alphabet)
{
    text_puts(out, ",\n \"classes\": [");
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++)
        write_item(out, byte, alphabet->class_of[byte]);
    text_putc(out, ']');
}

/* The dead state, if there is one, has the number after the last state. */
static uint32_t row_number(const struct dfa *dfa, state_id state)
{
    return state == DEAD_STATE ? dfa->state_count : state;
}

static state_id state_of_row(const struct dfa *dfa, uint32_t row)
{
    return row == dfa->state_count ? DEAD_STATE : row;
}

static void write_rows(struct run *run, struct text *out, const struct dfa *dfa)
{
    text_puts(out, ",\n \"next\": [");
    for (uint32_t row = 0; row < dfa_complete_size(dfa); row++) {
        const state_id state = state_of_row(dfa, row);
        run_progress(run, row);
        text_puts(out, row > 0 ? ",\n  [" : "\n  [");
        for (class_id label = 0; label < dfa->alphabet.class_count; label++)
            write_item(out, label, row_number(dfa, dfa_next(dfa, state, label)));
        text_putc(out, ']');
    }
    text_puts(out, "],\n \"accept\": [");
    for (uint32_t row = 0; row < dfa_complete_size(dfa); row++)
        write_item(out, row, dfa_accept(dfa, state_of_row(dfa, row)));
    text_putc(out, ']');
}

static void write_guard(struct text *out, struct length_range guard)
{
    text_puts(out, ",\n \"min_length\": ");
    text_number(out, guard.min);
    text_puts(out, ", \"max_length\": ");
    if (guard.max == UNBOUNDED_LENGTH)
        text_puts(out, "null");
    else
        text_number(out, guard.max);
}

static void write_rule_names(struct text *out, const struct json_request *request)
{
    text_puts(out, ",\n \"rules\": [");
    for (uint32_t i = 0; i < request->rule_count; i++) {
        text_puts(out, i > 0 ? ", " : "");
        escape_json(out, request->rule_names[i], strlen(request->rule_names[i]));
    }
    text_putc(out, ']');
}

void json_write(struct arena *arena, struct text *out,
                const struct json_request *request)
{
    struct run *run = arena_run(arena);
    const struct dfa *dfa = request->matcher.dfa;
    if (alphabet_is_wide(&dfa->alphabet))
        run_fail(run, FAILURE_INPUT,
                 "JSON output is over bytes, and this automaton has labels above 256; "
                 "use --emit att or --emit dot");
    run_enter_stage(run, "writing JSON");
    text_puts(out, "{\"format\": 1, \"start\": ");
    text_number(out, row_number(dfa, dfa->start));
    write_classes(out, &dfa->alphabet);
    write_rows(run, out, dfa);
    write_guard(out, request->matcher.guard);
    if (request->rule_count > 0)
        write_rule_names(out, request);
    text_puts(out, "}\n");
}
