#include "base/utf8.h"

#include <stdbool.h>

static size_t encoded_size(code_point c)
{
    return 1U + (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
}

size_t utf8_decode(const char *text, size_t size, code_point *c)
{
    const unsigned char *bytes = (const unsigned char *)text;
    if (size == 0)
        return 0;
    *c = bytes[0];
    if (*c < 0x80)
        return 1;
    const size_t needed = 2U + (*c >= 0xe0) + (*c >= 0xf0);
    if (*c < 0xc0 || *c >= 0xf8 || size < needed)
        return 0;
    *c &= 0x7fU >> needed;
    for (size_t i = 1; i < needed; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        *c = *c << 6 | (bytes[i] & 0x3fU);
    }
    const bool surrogate = *c >= FIRST_SURROGATE && *c <= LAST_SURROGATE;
    return encoded_size(*c) == needed && *c <= MAX_CODE_POINT && !surrogate ? needed
                                                                            : 0;
}

size_t utf8_character_size(const void *data, size_t size)
{
    code_point c;
    return utf8_decode(data, size, &c);
}

size_t utf8_encode(code_point c, unsigned char bytes[UTF8_MAX_SIZE])
{
    const size_t size = encoded_size(c);
    for (size_t i = size - 1; i > 0; i--, c >>= 6)
        bytes[i] = (unsigned char)(0x80 | (c & 0x3f));
    bytes[0] = (unsigned char)(size == 1 ? c : 0xff00U >> size | c);
    return size;
}
