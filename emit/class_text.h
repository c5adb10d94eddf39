#ifndef EMIT_CLASS_TEXT_H
#define EMIT_CLASS_TEXT_H

#include "base/byteset.h"
#include "base/text.h"

/* A set that is not empty, as a pattern: `a`, `\n`, `[.]`, `[0-9a-f]`, `[^"]`. */
void class_text_write(struct text *out, const struct byteset *set);

#endif
