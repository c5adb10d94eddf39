/* A string of symbols as bytes, and as text for people. */
#ifndef DFA_SPELL_H
#define DFA_SPELL_H

#include "dfa/alphabet.h"

struct spelled {
    const char *data; /* NULL if it holds a label of a wide alphabet */
    const char *text; /* as base/escape.h writes it; a wide label is `\x{HHH}` */
};

struct spelled spell_symbols(struct arena *arena, const struct alphabet *alphabet,
                             const uint32_t *symbols, uint32_t count);

#endif
