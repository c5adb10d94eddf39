/* One character in UTF-8. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include <stddef.h>
#include <stdint.h>

typedef uint32_t code_point;

enum {
    MAX_CODE_POINT = 0x10ffff,
    UTF8_MAX_SIZE = 4,
    FIRST_SURROGATE = 0xd800,
    LAST_SURROGATE = 0xdfff
};

/* The size of the character that starts `text`; 0 if there is no valid one. */
size_t utf8_decode(const char *text, size_t size, code_point *c);

/* The same, where only the size matters. */
size_t utf8_character_size(const void *data, size_t size);

/* Returns the size. */
size_t utf8_encode(code_point c, unsigned char bytes[UTF8_MAX_SIZE]);

#endif
