/* Strings that a DFA accepts, chosen to be easy to read. */
#ifndef DFA_EXAMPLES_H
#define DFA_EXAMPLES_H

#include "dfa/dfa.h"

struct example {
    const char *data; /* NULL if it holds a label of a wide alphabet */
    size_t size;      /* in symbols */
    const char *text; /* as base/escape.h writes it; a wide label is `\x{HHH}` */
    rule_id rule;
};

typedef VEC(struct example) example_vec;

/* Up to `limit` different strings, by ascending length; the first is a shortest
 * one. `dfa` is in canonical form (dfa/minimize.h); for a `limit` of 1 it need only
 * accept some string. */
example_vec dfa_examples(struct arena *arena, const struct dfa *dfa, uint32_t limit);

#endif
