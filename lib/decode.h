/* Input files as people save them, turned into one clean form. */
#ifndef LIB_DECODE_H
#define LIB_DECODE_H

#include "base/text.h"

#include <stdio.h>

/* All that is left of `file`, in `arena`. */
struct text read_to_end(struct arena *arena, FILE *file);

/* Drops a byte order mark, turns UTF-16 into UTF-8, and ends lines with "\n"
 * alone. Lines keep their numbers. Fails the run on what is ambiguous. */
void decode_file(struct text *content);

#endif
