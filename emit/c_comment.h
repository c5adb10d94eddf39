#ifndef EMIT_C_COMMENT_H
#define EMIT_C_COMMENT_H

#include "base/text.h"

/* Prints any lines of text as a block comment of printable ASCII. A byte that
 * could end the comment or draw a warning is written \xHH. */
void c_write_comment(struct text *out, const char *lines);

#endif
