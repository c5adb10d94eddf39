#include "base/escape.h"

#include "base/utf8.h"

static void put_hex(struct text *out, const char *prefix, unsigned char byte)
{
    static const char digits[] = "0123456789abcdef";
    text_puts(out, prefix);
    text_putc(out, digits[byte / 16]);
    text_putc(out, digits[byte % 16]);
}

void escape_bytes(struct text *out, const void *data, size_t size)
{
    const unsigned char *bytes = data;
    for (size_t i = 0; i < size; i++) {
        if (is_printable(bytes[i]) && bytes[i] != '\\')
            text_putc(out, (char)bytes[i]);
        else
            put_hex(out, "\\x", bytes[i]);
    }
}

const char *escaped(struct arena *arena, const void *data, size_t size)
{
    struct text text = text_make(arena);
    escape_bytes(&text, data, size);
    return text_string(&text);
}

static void put_json_byte(struct text *out, unsigned char byte)
{
    if (byte == '"' || byte == '\\')
        text_putc(out, '\\');
    if (is_printable(byte))
        text_putc(out, (char)byte);
    else
        put_hex(out, "\\u00", byte);
}

void escape_json(struct text *out, const void *data, size_t size)
{
    const unsigned char *bytes = data;
    text_putc(out, '"');
    for (size_t i = 0; i < size;) {
        const size_t length = utf8_character_size(bytes + i, size - i);
        if (length > 1)
            text_append(out, bytes + i, length);
        else
            put_json_byte(out, bytes[i]);
        i += length > 1 ? length : 1;
    }
    text_putc(out, '"');
}
