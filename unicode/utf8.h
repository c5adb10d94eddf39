/* One character in UTF-8. */
#ifndef UNICODE_UTF8_H
#define UNICODE_UTF8_H

#include "unicode/charset.h"

enum { UTF8_MAX_SIZE = 4, FIRST_SURROGATE = 0xd800, LAST_SURROGATE = 0xdfff };

/* The size of the character that starts `text`; 0 if there is no valid one. */
size_t utf8_decode(const char *text, size_t size, code_point *c);

/* Returns the size. */
size_t utf8_encode(code_point c, unsigned char bytes[UTF8_MAX_SIZE]);

#endif
