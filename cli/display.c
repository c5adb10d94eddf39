#include "cli/display.h"

#include <locale.h>
#include <string.h>
#include <wchar.h>

enum { ESCAPE_WIDTH = 4, TAB_WIDTH = 8, MARGINS = 10 };

struct glyph {
    size_t size;  /* in bytes */
    size_t width; /* in columns; for a tab, the most that it can take */
    bool is_escaped;
};

/* Widths come from a UTF-8 locale, whichever one the user has. */
static struct glyph wide_glyph(const char *data, size_t size)
{
    struct glyph glyph = {1, ESCAPE_WIDTH, true};
    const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!utf8)
        return glyph;
    const locale_t former = uselocale(utf8);
    wchar_t code;
    const size_t used = mbrtowc(&code, data, size, &(mbstate_t){0});
    if (used <= size && wcwidth(code) >= 0)
        glyph = (struct glyph){used, (size_t)wcwidth(code), false};
    uselocale(former);
    freelocale(utf8);
    return glyph;
}

static struct glyph glyph_at(const char *data, const char *end)
{
    const unsigned char byte = (unsigned char)*data;
    if (byte >= 0x80)
        return wide_glyph(data, (size_t)(end - data));
    if (byte == '\t')
        return (struct glyph){1, TAB_WIDTH, false};
    const bool is_control = byte < ' ' || byte == 0x7f;
    return (struct glyph){1, is_control ? ESCAPE_WIDTH : 1, is_control};
}

static size_t width_of(const char *data, const char *end)
{
    size_t width = 0;
    while (data < end) {
        const struct glyph glyph = glyph_at(data, end);
        width += glyph.width;
        data += glyph.size;
    }
    return width;
}

/* Where the longest start that fits in `columns` ends. */
static const char *advance(const char *data, const char *end, size_t columns)
{
    while (data < end) {
        const struct glyph glyph = glyph_at(data, end);
        if (glyph.width > columns)
            break;
        columns -= glyph.width;
        data += glyph.size;
    }
    return data;
}

void display_bytes(FILE *out, const char *data, size_t size)
{
    for (const char *end = data + size; data < end;) {
        const struct glyph glyph = glyph_at(data, end);
        if (glyph.is_escaped)
            fprintf(out, "\\x%02x", (unsigned char)*data);
        else
            fwrite(data, 1, glyph.size, out);
        data += glyph.size;
    }
}

void display_start(FILE *out, const char *data, size_t size, size_t columns)
{
    const size_t shown = (size_t)(advance(data, data + size, columns) - data);
    display_bytes(out, data, shown);
    fputs(shown < size ? "..." : "", out);
}

/* Blanks up to the glyph that holds `fault`. A tab stays one, so it lines up. */
static void print_padding(FILE *out, const char *data, const char *fault,
                          const char *end)
{
    while (data < fault) {
        const struct glyph glyph = glyph_at(data, end);
        if (glyph.size > (size_t)(fault - data))
            break;
        if (*data == '\t')
            fputc('\t', out);
        else
            fprintf(out, "%*s", (int)glyph.width, "");
        data += glyph.size;
    }
}

void display_excerpt(FILE *out, const hdfa_diagnostic *diagnostic, size_t columns,
                     const char *caret)
{
    const char *text = diagnostic->text;
    const char *text_end = text + diagnostic->size;
    const char *fault = text + diagnostic->offset;
    const char *start = fault;
    while (start > text && start[-1] != '\n')
        start--;
    const char *newline = memchr(fault, '\n', (size_t)(text_end - fault));
    const char *end = newline ? newline : text_end;

    const size_t room = columns > 2 * (size_t)MARGINS ? columns - MARGINS : MARGINS;
    const size_t before = width_of(start, fault);
    if (width_of(start, end) > room && before > room * 2 / 3)
        start = advance(start, fault, before - room * 2 / 3);
    end = advance(start, end, room);
    const bool has_more = end < text_end || diagnostic->skipped + diagnostic->size <
                                                diagnostic->whole_size;
    const char *opening = start > text || diagnostic->skipped > 0 ? "  ..." : "  ";

    fputs(opening, out);
    display_bytes(out, start, (size_t)(end - start));
    fprintf(out, "%s\n%*s", has_more ? "..." : "", (int)strlen(opening), "");
    print_padding(out, start, fault < end ? fault : end, end);
    fprintf(out, "%s\n", caret);
}
