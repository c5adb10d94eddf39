#include "emit/small/condition.h"

enum {
    CASE_BIT = 32,
    /* Fitted to what gcc 12 makes of them. */
    BOUND_BYTES = 4, /* for a range that reaches 0 or 255 */
    BYTE_BYTES = 6,
    RANGE_BYTES = 9,
    CASELESS_BYTES = 3,
    /* So many comparisons within so many bytes may become a jump table. */
    CROWD = 4,
    CROWD_SPAN = 24
};

/* Whether setting the case bit takes `span` to a run of `set`. */
static bool has_twin(const struct byteset *set, struct span span)
{
    if (span.first & CASE_BIT || span.first / CASE_BIT != (span.end - 1) / CASE_BIT)
        return false;
    const struct span twin = span_from(set, span.first + CASE_BIT);
    return twin.first == span.first + CASE_BIT && twin.end == span.end + CASE_BIT;
}

static void list_terms(struct condition *condition, struct byteset rest, bool negated)
{
    condition->count = 0;
    condition->negated = negated;
    for (struct span span = span_from(&rest, 0); span.first < span.end;
         span = span_from(&rest, span.end)) {
        struct term term = {span, has_twin(&rest, span)};
        if (term.caseless) {
            struct byteset twin = {0};
            term.span = (struct span){span.first + CASE_BIT, span.end + CASE_BIT};
            byteset_add_range(&twin, term.span.first, term.span.end - 1);
            rest = byteset_without(rest, twin);
        }
        condition->terms[condition->count++] = term;
    }
}

void condition_for(struct condition *condition, const struct byteset *set)
{
    struct byteset others;
    for (unsigned i = 0; i < BYTESET_WORDS; i++)
        others.words[i] = ~set->words[i];
    list_terms(condition, others, true);
    const unsigned negated_bytes = condition_bytes(condition);
    list_terms(condition, *set, false);
    if (negated_bytes < condition_bytes(condition))
        list_terms(condition, others, true);
}

unsigned condition_bytes(const struct condition *condition)
{
    unsigned bytes = 0;
    for (unsigned i = 0; i < condition->count; i++) {
        const struct span span = condition->terms[i].span;
        if (span.end == span.first + 1)
            bytes += BYTE_BYTES;
        else
            bytes +=
                span.first == 0 || span.end == BYTE_COUNT ? BOUND_BYTES : RANGE_BYTES;
        bytes += condition->terms[i].caseless ? CASELESS_BYTES : 0;
    }
    return bytes;
}

bool invites_jump_table(const struct byteset *compared)
{
    for (unsigned first = byteset_next(compared, 0, true); first < BYTE_COUNT;
         first = byteset_next(compared, first + 1, true)) {
        unsigned last = first;
        for (unsigned i = 1; i < CROWD; i++)
            last = byteset_next(compared, last + 1, true);
        if (last < BYTE_COUNT && last - first < CROWD_SPAN)
            return true;
    }
    return false;
}

static void write_term(struct text *out, struct term term, bool negated)
{
    const struct span span = term.span;
    const char *below = negated ? ">=" : "<";
    text_puts(out, term.caseless ? "(byte | 32)" : "byte");
    if (span.end == span.first + 1)
        text_printf(out, " %s %u", negated ? "!=" : "==", span.first);
    else if (span.first == 0)
        text_printf(out, " %s %u", below, span.end);
    else if (span.end == BYTE_COUNT)
        text_printf(out, " %s %u", negated ? "<" : ">=", span.first);
    else
        text_printf(out, " - %u %s %u", span.first, below, span.end - span.first);
}

void condition_write(struct text *out, const struct condition *condition)
{
    for (unsigned i = 0; i < condition->count; i++) {
        if (i > 0)
            text_printf(out, " %s%s", condition->negated ? "&&" : "||",
                        i % 3 == 0 ? "\n        " : " ");
        write_term(out, condition->terms[i], condition->negated);
    }
}
