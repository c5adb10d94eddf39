#ifndef EMIT_ATT_H
#define EMIT_ATT_H

#include "base/text.h"
#include "dfa/dfa.h"

/* Writes a DFA in canonical form (dfa/minimize.h) in OpenFst's text format, as
 * an acceptor. The format cannot tell rules apart: any rule makes a state final. */
void emit_att(struct text *out, const struct dfa *dfa);

#endif
