#include "emit/class_text.h"

#include "base/escape.h"

#include <string.h>

static bool is_alphanumeric(unsigned byte)
{
    return (byte >= '0' && byte <= '9') || (byte >= 'A' && byte <= 'Z') ||
           (byte >= 'a' && byte <= 'z');
}

static void write_byte(struct text *out, unsigned byte)
{
    if (byte == '\t' || byte == '\n' || byte == '\r')
        text_puts(out, byte == '\t' ? "\\t" : byte == '\n' ? "\\n" : "\\r");
    else if (!is_printable(byte))
        text_printf(out, "\\x%02x", byte);
    else
        text_printf(out, "%s%c", strchr("\\[]^-", (int)byte) ? "\\" : "", (int)byte);
}

static void write_ranges(struct text *out, const struct byteset *set, bool members)
{
    for (unsigned first = 0; first < BYTE_COUNT; first++) {
        if (byteset_has(set, first) != members)
            continue;
        unsigned last = first;
        while (last + 1 < BYTE_COUNT && byteset_has(set, last + 1) == members)
            last++;
        write_byte(out, first);
        if (last > first + 1)
            text_putc(out, '-');
        if (last > first)
            write_byte(out, last);
        first = last;
    }
}

void class_text_write(struct text *out, const struct byteset *set)
{
    const unsigned size = byteset_size(set);
    unsigned first = 0;
    while (!byteset_has(set, first))
        first++;
    if (size == 1 && (is_alphanumeric(first) || !is_printable(first))) {
        write_byte(out, first);
        return;
    }
    if (size == 1 && first == '-') {
        text_puts(out, "[-]");
        return;
    }
    const bool is_negated = size > BYTE_COUNT / 2 && size < BYTE_COUNT;
    text_puts(out, is_negated ? "[^" : "[");
    write_ranges(out, set, !is_negated);
    text_putc(out, ']');
}
