#include "unicode/cases.h"

#include "unicode/tables.h"

static uint32_t seek_case(code_point c)
{
    uint32_t low = 0;
    uint32_t high = ucd_case_count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (ucd_cases[middle].c < c)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void charset_add_folded(struct charset_builder *builder, code_point first,
                        code_point last, enum folding folding)
{
    charset_add_range(builder, first, last);
    if (folding == FOLD_NONE)
        return;
    const code_point top = folding == FOLD_ASCII ? 0x7f : MAX_CODE_POINT;
    for (uint32_t i = seek_case(first); i < ucd_case_count; i++) {
        const struct ucd_case letter = ucd_cases[i];
        if (letter.c > last || letter.c > top)
            break;
        for (code_point c = letter.next; c != letter.c;
             c = ucd_cases[seek_case(c)].next)
            if (c <= top)
                charset_add_range(builder, c, c);
    }
}
