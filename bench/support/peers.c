#include "bench/support/peers.h"

/* Bytes in a row that lead from one state to the same target. */
struct span {
    unsigned first;
    unsigned last;
    state_id target;
};

struct spans {
    struct span items[BYTE_COUNT];
    unsigned count;
};

/* Leaves out the bytes that lead to the dead state. */
static struct spans spans_of(const struct dfa *dfa, state_id state)
{
    struct spans spans = {0};
    state_id previous = DEAD_STATE;
    for (unsigned byte = 0; byte < BYTE_COUNT; byte++) {
        const state_id target = dfa_next(dfa, state, dfa->alphabet.class_of[byte]);
        if (target != DEAD_STATE && target == previous)
            spans.items[spans.count - 1].last = byte;
        else if (target != DEAD_STATE)
            spans.items[spans.count++] = (struct span){byte, byte, target};
        previous = target;
    }
    return spans;
}

static void open_function(struct text *out, const char *name)
{
    text_printf(out,
                "#include <stdbool.h>\n#include <stddef.h>\n"
                "bool %s(const void *data, size_t size)\n{\n"
                "const unsigned char *p = data, *pe = p + size;\n",
                name);
}

/* ---- re2c ---- */

static void configure_re2c(struct text *out, enum re2c_end end)
{
    text_printf(out,
                "const unsigned char *marker;\nunsigned char yych;\n/*!re2c\n"
                "re2c:api = custom;\nre2c:api:style = free-form;\n"
                "re2c:yyfill:enable = 0;\nre2c:eof = 0;\nre2c:yych:emit = 0;\n"
                "re2c:define:YYCTYPE = \"unsigned char\";\n"
                "re2c:define:YYPEEK = \"%s\";\nre2c:define:YYSKIP = \"++p;\";\n"
                "re2c:define:YYBACKUP = \"marker = p;\";\n"
                "re2c:define:YYRESTORE = \"p = marker;\";\n"
                "re2c:define:YYLESSTHAN = \"p >= pe\";\n*/\n",
                end == RE2C_BOUNDED ? "(p < pe ? *p : 0)" : "*p");
}

/* One rule for all the spans that share the target of span `first`. */
static void write_re2c_rule(struct text *out, struct spans *spans, unsigned first)
{
    const state_id target = spans->items[first].target;
    text_putc(out, '[');
    for (unsigned i = first; i < spans->count; i++) {
        struct span *span = &spans->items[i];
        if (span->target == target) {
            text_printf(out, "\\x%02x-\\x%02x", span->first, span->last);
            span->target = DEAD_STATE;
        }
    }
    text_printf(out, "] { goto s%u; }\n", target);
}

static void write_re2c_state(struct text *out, const struct dfa *dfa, state_id state)
{
    struct spans spans = spans_of(dfa, state);
    const char *verdict = dfa->accept[state] ? "true" : "false";
    const struct span first = spans.items[0];
    text_printf(out, "s%u:\n", state);
    if (spans.count == 0) {
        text_printf(out, "return %s && p == pe;\n", verdict);
    } else if (first.last - first.first == BYTE_COUNT - 1 && first.target == state) {
        text_printf(out, "return %s;\n", verdict);
    } else {
        text_puts(out, "/*!re2c\n");
        for (unsigned i = 0; i < spans.count; i++)
            if (spans.items[i].target != DEAD_STATE)
                write_re2c_rule(out, &spans, i);
        text_printf(out, "$ { return %s; }\n* { return false; }\n*/\n", verdict);
    }
}

void re2c_write_dfa(struct text *out, const char *name, const struct dfa *dfa,
                    enum re2c_end end)
{
    open_function(out, name);
    configure_re2c(out, end);
    if (dfa->state_count == 0)
        text_puts(out, "return false;\n");
    else
        text_printf(out, "goto s%u;\n", dfa->start);
    for (state_id state = 0; state < dfa->state_count; state++)
        write_re2c_state(out, dfa, state);
    text_puts(out, "}\n");
}

void re2c_write_pattern(struct text *out, const char *name, const char *pattern)
{
    open_function(out, name);
    configure_re2c(out, RE2C_BOUNDED);
    text_printf(out,
                "/*!re2c\n%s { return p == pe; }\n"
                "$ { return false; }\n* { return false; }\n*/\n}\n",
                pattern);
}

/* ---- Ragel ---- */

static void open_ragel(struct text *out, const char *name)
{
    open_function(out, name);
    text_printf(
        out, "int cs;\n%%%%{\nmachine %s;\nalphtype unsigned char;\nmain := (\n", name);
}

static void close_ragel(struct text *out, const char *name)
{
    text_printf(out,
                "\n);\nwrite data;\nwrite init;\nwrite exec;\n}%%%%\n"
                "return cs >= %s_first_final;\n}\n",
                name);
}

static void write_ragel_state(struct text *out, const struct dfa *dfa, state_id state)
{
    const struct spans spans = spans_of(dfa, state);
    text_printf(out, ",\ns%u: (", state);
    for (unsigned i = 0; i < spans.count; i++)
        text_printf(out, "%u..%u -> s%u | ", spans.items[i].first, spans.items[i].last,
                    spans.items[i].target);
    text_puts(out, dfa->accept[state] ? "zlen -> final)" : "empty)");
}

void ragel_write_dfa(struct text *out, const char *name, const struct dfa *dfa)
{
    open_ragel(out, name);
    if (dfa->state_count == 0)
        text_puts(out, "empty");
    else
        text_printf(out, "start: (zlen -> s%u)", dfa->start);
    for (state_id state = 0; state < dfa->state_count; state++)
        write_ragel_state(out, dfa, state);
    close_ragel(out, name);
}

void ragel_write_pattern(struct text *out, const char *name, const char *pattern)
{
    open_ragel(out, name);
    text_puts(out, pattern);
    close_ragel(out, name);
}
