#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { SINK_PIECE = 1 << 15, TYPICAL_LINE = 128, UINT64_DIGITS = 20 };

struct text text_make(struct arena *arena)
{
    return (struct text){.arena = arena};
}

struct text text_to_sink(struct arena *arena, sink_function *sink, void *user)
{
    return (struct text){.arena = arena, .sink = sink, .sink_user = user};
}

void text_flush(struct text *text)
{
    if (!text->sink || text->size == 0)
        return;
    if (!text->sink(text->sink_user, text->data, text->size))
        run_fail(arena_run(text->arena), FAILURE_OUTPUT, "cannot write the output");
    text->size = 0;
}

char *text_reserve(struct text *text, size_t size)
{
    if (size > text->capacity - text->size && text->size >= SINK_PIECE)
        text_flush(text);
    if (!text->data || size > text->capacity - text->size) {
        const size_t capacity = text->size + text->size / 2 + size + TYPICAL_LINE;
        text->data = arena_resize(text->arena, text->data, capacity, 1);
        text->capacity = capacity;
    }
    return text->data + text->size;
}

void text_append(struct text *text, const void *data, size_t size)
{
    if (size == 0)
        return;
    memcpy(text_reserve(text, size), data, size);
    text->size += size;
}

void text_puts(struct text *text, const char *string)
{
    text_append(text, string, strlen(string));
}

PRINTF_LIKE(2, 0)
static void text_vprintf(struct text *text, const char *format, va_list arguments)
{
    va_list trial;
    va_copy(trial, arguments);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, trial);
    va_end(trial);
    vsnprintf(text_reserve(text, size + 1), size + 1, format, arguments);
    text->size += size;
}

void text_printf(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

void text_number(struct text *text, uint64_t number)
{
    size_t digits = 1;
    for (uint64_t rest = number; rest >= 10; rest /= 10)
        digits++;
    char *end = text_reserve(text, UINT64_DIGITS);
    text->size += digits;
    for (; digits > 0; number /= 10)
        end[--digits] = (char)('0' + number % 10);
}

const char *text_string(struct text *text)
{
    *text_reserve(text, 1) = '\0';
    return text->data;
}

const char *arena_printf(struct arena *arena, const char *format, ...)
{
    struct text text = text_make(arena);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    return text_string(&text);
}
