/* C for the least flash: `--optimize size`. */
#ifndef EMIT_SMALL_SMALL_H
#define EMIT_SMALL_SMALL_H

#include "emit/c.h"

/* Prints the tables and the functions (emit/c_frame.h). */
void small_write(struct arena *arena, struct text *out,
                 const struct c_request *request);

layout_size_vec small_sizes(struct arena *arena, const struct c_request *request);

#endif
