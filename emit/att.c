#include "emit/att.h"

#include "base/sort.h"
#include "dfa/partition.h"

#include <string.h>

enum {
    NUL_LABEL = 256,
    FIELD_ROOM = 16, /* ten digits and a separator, rounded up for a plain copy */
    /* A state with arcs on more than this share of the symbols is not sorted. */
    DENSE_DIVISOR = 8
};

/* A number in decimal, and the tab or newline after it. */
struct field {
    char text[FIELD_ROOM - 1];
    unsigned char size;
};

/* A label's rank is its place among the alphabet's: NUL comes after byte 255. */
struct writer {
    struct text *out;
    const struct dfa *dfa;
    class_id *class_of;       /* for each rank */
    struct partition classes; /* of the ranks */
    struct field *labels;     /* for each rank */
    uint64_t *arcs;           /* of one state: a rank above a target */
    state_id *row;            /* for each class */
};

static char *put_number(char *at, uint32_t number, char separator)
{
    size_t digits = 1;
    for (uint64_t bound = 10; number >= bound; bound *= 10)
        digits++;
    at[digits] = separator;
    for (size_t i = digits; i-- > 0; number /= 10)
        at[i] = (char)('0' + number % 10);
    return at + digits + 1;
}

static struct field field_of(uint32_t number, char separator)
{
    struct field field = {0};
    field.size =
        (unsigned char)(put_number(field.text, number, separator) - field.text);
    return field;
}

static char *put_field(char *at, const struct field *field)
{
    memcpy(at, field, sizeof *field);
    return at + field->size;
}

static struct writer writer_make(struct arena *arena, struct text *out,
                                 const struct dfa *dfa)
{
    const struct alphabet *alphabet = &dfa->alphabet;
    const uint32_t count = alphabet->symbol_count;
    struct writer writer = {.out = out, .dfa = dfa};
    writer.class_of = NEW_UNZEROED(arena, class_id, count);
    writer.labels = NEW_UNZEROED(arena, struct field, count);
    for (uint32_t rank = 0; rank < count; rank++) {
        const bool wide = rank >= BYTE_COUNT;
        const uint32_t label =
            wide ? alphabet->wide_label[rank - BYTE_COUNT] : rank + 1;
        writer.class_of[rank] = alphabet->class_of[wide ? rank : label % NUL_LABEL];
        writer.labels[rank] = field_of(label, '\n');
    }
    writer.classes =
        partition_make(arena, writer.class_of, count, alphabet->class_count);
    writer.arcs = NEW_UNZEROED(arena, uint64_t, count);
    writer.row = NEW_UNZEROED(arena, state_id, alphabet->class_count);
    return writer;
}

static void list_dense_arcs(const struct writer *writer, state_id state)
{
    const struct dfa *dfa = writer->dfa;
    for (class_id label = 0; label < dfa->alphabet.class_count; label++)
        writer->row[label] = DEAD_STATE;
    for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++)
        writer->row[dfa->arcs[i].label] = dfa->arcs[i].target;
    uint32_t count = 0;
    for (uint64_t rank = 0; rank < dfa->alphabet.symbol_count; rank++)
        if (writer->row[writer->class_of[rank]] != DEAD_STATE)
            writer->arcs[count++] = rank << 32 | writer->row[writer->class_of[rank]];
}

/* Fills `writer->arcs` in the order of their labels, and counts them. */
static uint32_t list_arcs(const struct writer *writer, state_id state)
{
    const struct dfa *dfa = writer->dfa;
    uint32_t count = 0;
    for (uint32_t i = dfa->first_arc[state]; i < dfa->first_arc[state + 1]; i++) {
        const struct partition_block ranks = writer->classes.blocks[dfa->arcs[i].label];
        for (uint32_t at = ranks.first; at < ranks.end; at++)
            writer->arcs[count++] =
                (uint64_t)writer->classes.items[at] << 32 | dfa->arcs[i].target;
    }
    if (count > dfa->alphabet.symbol_count / DENSE_DIVISOR)
        list_dense_arcs(writer, state);
    else
        sort_u64(writer->arcs, count);
    return count;
}

static void write_arcs(const struct writer *writer, state_id state)
{
    const uint32_t count = list_arcs(writer, state);
    const struct field source = field_of(state, '\t');
    char *const start = text_reserve(writer->out, (size_t)count * 3 * FIELD_ROOM);
    char *at = start;
    for (uint32_t i = 0; i < count; i++) {
        at = put_field(at, &source);
        at = put_number(at, (state_id)writer->arcs[i], '\t');
        at = put_field(at, &writer->labels[writer->arcs[i] >> 32]);
    }
    writer->out->size += (size_t)(at - start);
}

void emit_att(struct text *out, const struct dfa *dfa)
{
    struct arena *scratch = arena_new(out->arena);
    const struct writer writer = writer_make(scratch, out, dfa);
    for (state_id state = 0; state < dfa->state_count; state++) {
        write_arcs(&writer, state);
        run_progress(arena_run(scratch), state);
    }
    for (state_id state = 0; state < dfa->state_count; state++)
        if (dfa->accept[state] != 0) {
            char *const start = text_reserve(out, FIELD_ROOM);
            out->size += (size_t)(put_number(start, state, '\n') - start);
        }
    arena_free(scratch);
}
