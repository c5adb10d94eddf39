#include "base/escape.h"

static bool is_printable(unsigned char byte)
{
    return byte >= 0x20 && byte <= 0x7e;
}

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

size_t utf8_character_size(const void *data, size_t size)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = data;
    if (size == 0 || bytes[0] < 0x80)
        return size > 0;
    const size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8 || length > size)
        return 0;
    uint32_t code = bytes[0] & 0x7fU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    const bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= least[length] && code <= 0x10ffff && !is_surrogate ? length : 0;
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
