/* Text under construction: kept in an arena, or passed on to a sink in pieces. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/arena.h"

#include <stdint.h>

/* Returns false if the bytes could not be written, which fails the run. */
typedef bool sink_function(void *user, const char *data, size_t size);

struct text {
    struct arena *arena;
    char *data;
    size_t size;
    size_t capacity;
    sink_function *sink; /* NULL to keep everything */
    void *sink_user;
};

struct text text_make(struct arena *arena);

/* The caller ends with `text_flush`. */
struct text text_to_sink(struct arena *arena, sink_function *sink, void *user);
void text_flush(struct text *text);

/* Room for `size` bytes at the end. The caller adds what it used to `size`. */
NEVER_NULL char *text_reserve(struct text *text, size_t size);

void text_append(struct text *text, const void *data, size_t size);
void text_puts(struct text *text, const char *string);
void text_printf(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);

/* In decimal, and much faster than `text_printf`. */
void text_number(struct text *text, uint64_t number);

static inline void text_putc(struct text *text, char c)
{
    char *end =
        text->size < text->capacity ? text->data + text->size : text_reserve(text, 1);
    *end = c;
    text->size++;
}

/* What has been kept, with a NUL after it. Valid until the text changes. */
const char *text_string(struct text *text);

/* A formatted string that lives in `arena`. */
const char *arena_printf(struct arena *arena, const char *format, ...)
    PRINTF_LIKE(2, 3);

#endif
