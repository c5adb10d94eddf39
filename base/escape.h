/* Any bytes as text that is safe to show. */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

#include "base/text.h"

static inline bool is_printable(unsigned byte)
{
    return byte >= ' ' && byte <= '~';
}

/* Backslash, and bytes outside 0x20..0x7e, become `\xHH` in lower case. */
void escape_bytes(struct text *out, const void *data, size_t size);

/* The same, as a string that lives in `arena`. */
const char *escaped(struct arena *arena, const void *data, size_t size);

/* A JSON string, with its quotes. Valid UTF-8 keeps its meaning; any other byte
 * is read as Latin-1. */
void escape_json(struct text *out, const void *data, size_t size);

#endif
