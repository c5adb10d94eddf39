#include "emit/c_comment.h"

#include <string.h>

static bool ends_trigraph(const char *line, size_t at)
{
    return at >= 2 && line[at - 2] == '?' && line[at - 1] == '?' &&
           strchr("=/'()!<>-", line[at]);
}

static bool is_unsafe(const char *line, size_t size, size_t at)
{
    const unsigned char byte = (unsigned char)line[at];
    if (byte < ' ' || byte > '~' || ends_trigraph(line, at))
        return true;
    if (byte == '/')
        return (at > 0 && line[at - 1] == '*') || line[at + 1] == '*';
    /* Compilers also join lines at a backslash that only spaces follow. */
    return at + 1 == size && (byte == '\\' || byte == ' ');
}

/* A byte that a backslash already quotes takes over that backslash, so that a
 * pattern still reads as the same pattern. */
static void write_line(struct text *out, const char *line, size_t size)
{
    bool quoted = false;
    text_puts(out, size > 0 ? " " : "");
    for (size_t at = 0; at < size; at++) {
        if (is_unsafe(line, size, at))
            text_printf(out, "%sx%02x", quoted ? "" : "\\", (unsigned char)line[at]);
        else
            text_putc(out, line[at]);
        quoted = !quoted && line[at] == '\\';
    }
}

void c_write_comment(struct text *out, const char *lines)
{
    text_puts(out, "/*");
    while (*lines) {
        const size_t size = strcspn(lines, "\n");
        write_line(out, lines, size);
        lines += size + (lines[size] == '\n');
        text_puts(out, *lines ? "\n *" : "\n");
    }
    text_puts(out, " */\n");
}
