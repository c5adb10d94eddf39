/* The `table` layout: a class for each of the 256 bytes, and a row of targets
 * for each state, in the narrowest type. It holds any DFA, takes two loads a
 * byte, and is printed straight from the arcs, with no matrix in memory.
 *
 * Without rules, accepting states come last and the verdict is a comparison.
 * With them, each row ends with its verdict. The dead state is row 0. */
#include "emit/c_array.h"
#include "emit/small/layout.h"
#include "templates.h"

enum { LOOP_BYTES = 56 };

struct shape {
    const struct dfa *dfa;
    uint32_t first_row; /* of a live state: 1 if there is a dead one */
    uint32_t row_count;
    uint32_t width;
    uint32_t largest; /* of the items */
};

static struct plan plan_table(struct arena *arena, const struct layout_job *job)
{
    struct shape *shape = NEW(arena, struct shape);
    shape->dfa = job->dfa;
    shape->first_row = dfa_has_dead_state(job->dfa);
    shape->row_count = shape->first_row + job->dfa->state_count;
    shape->width = job->dfa->alphabet.class_count + (job->last_rule > 1);
    shape->largest =
        job->last_rule >= shape->row_count ? job->last_rule : shape->row_count - 1;
    const uint64_t items = (uint64_t)shape->row_count * shape->width;
    return (struct plan){LOOP_BYTES, BYTE_COUNT + items * c_type_size(shape->largest),
                         shape};
}

/* Gives the next rows to the states that accept, or to those that do not. */
static uint32_t number_rows(const struct dfa *dfa, bool accepting, uint32_t next,
                            uint32_t *row_of)
{
    for (state_id state = 0; state < dfa->state_count; state++)
        if ((dfa->accept[state] != 0) == accepting)
            row_of[state] = next++;
    return next;
}

static void write_row(struct c_array *array, const struct shape *shape, state_id state,
                      const uint32_t *row_of)
{
    const struct dfa *dfa = shape->dfa;
    uint32_t arc = state == DEAD_STATE ? 0 : dfa->first_arc[state];
    const uint32_t end = state == DEAD_STATE ? 0 : dfa->first_arc[state + 1];
    c_array_break(array);
    for (class_id label = 0; label < dfa->alphabet.class_count; label++) {
        const bool live = arc < end && dfa->arcs[arc].label == label;
        c_array_put(array, live ? row_of[dfa->arcs[arc++].target] : 0);
    }
    if (shape->width > dfa->alphabet.class_count)
        c_array_put(array, dfa_accept(dfa, state));
}

static void write_rows(struct c_array *array, const struct shape *shape,
                       const uint32_t *row_of)
{
    const struct dfa *dfa = shape->dfa;
    if (shape->first_row > 0)
        write_row(array, shape, DEAD_STATE, row_of);
    for (int accepting = 0; accepting <= 1; accepting++)
        for (state_id state = 0; state < dfa->state_count; state++) {
            run_progress(arena_run(array->out->arena), state);
            if ((dfa->accept[state] != 0) == accepting)
                write_row(array, shape, state, row_of);
        }
}

static void write_table(struct text *out, const void *data, const char *prefix,
                        const char *attribute, struct bindings *bindings)
{
    const struct shape *shape = data;
    const struct dfa *dfa = shape->dfa;
    uint32_t *row_of = NEW_UNZEROED(bindings->arena, uint32_t, dfa->state_count);
    const uint32_t first_accepting = number_rows(dfa, false, shape->first_row, row_of);
    number_rows(dfa, true, first_accepting, row_of);

    struct c_array array =
        c_array_begin(out, "static const uint8_t %s_class[256]%s", prefix, attribute);
    c_array_put_all(&array, dfa->alphabet.class_of, BYTE_COUNT);
    c_array_end(&array);
    array = c_array_begin(out, "static const %s %s_next[%u * %uul]%s",
                          c_type_for(shape->largest), prefix, shape->row_count,
                          shape->width, attribute);
    write_rows(&array, shape, row_of);
    c_array_end(&array);

    bind_number(bindings, "start", row_of[dfa->start]);
    bind_number(bindings, "dead", shape->first_row > 0 ? 0 : shape->row_count);
    bind_number(bindings, "width", shape->width);
    bind_number(bindings, "last_column", shape->width - 1);
    bind_number(bindings, "first_accepting", first_accepting);
    bind_flag(bindings, "can_die", shape->first_row > 0);
    bind_flag(bindings, "all_accept", first_accepting == 0);
    bind_flag(bindings, "verdict_column", shape->width > dfa->alphabet.class_count);
}

const struct layout table_layout = {"table", plan_table, write_table,
                                    template_small_table};
