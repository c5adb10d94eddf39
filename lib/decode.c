#include "lib/decode.h"

#include "base/utf8.h"

#include <errno.h>
#include <string.h>

enum {
    READ_PIECE = 1 << 13,
    SNIFFED_BYTES = 1 << 12,
    HIGH_SURROGATE = 0xd800,
    LOW_SURROGATE = 0xdc00,
    SURROGATE_MASK = 0xfc00
};

struct text read_to_end(struct arena *arena, FILE *file)
{
    struct text content = text_make(arena);
    for (size_t room = 0, got = 0; got == room; content.size += got) {
        char *end = text_reserve(&content, READ_PIECE);
        room = content.capacity - content.size;
        got = fread(end, 1, room, file);
    }
    if (ferror(file)) {
        char cause[FAILURE_MESSAGE_SIZE] = "";
        strerror_r(errno, cause, sizeof cause);
        run_fail(arena_run(arena), FAILURE_INPUT, "cannot read: %s", cause);
    }
    content.capacity = content.size + 1;
    content.data = arena_resize(arena, content.data, content.capacity, 1);
    return content;
}

/* `clean` holds the decoded text up to the fault. */
static _Noreturn void fail_after(const struct text *clean, const char *cause)
{
    struct location where = {.line = 1};
    for (size_t i = 0; i < clean->size; i++)
        where.line += clean->data[i] == '\n';
    run_fail_at(arena_run(clean->arena), FAILURE_INPUT, where, "%s", cause);
}

static bool starts_with(const struct text *content, const char *mark, size_t size)
{
    return content->size >= size && memcmp(content->data, mark, size) == 0;
}

static uint32_t unit_at(const struct text *content, size_t i, bool big_endian)
{
    const unsigned char *pair = (const unsigned char *)content->data + i;
    return (uint32_t)pair[!big_endian] << 8 | pair[big_endian];
}

static void decode_utf16(struct text *content, bool big_endian)
{
    struct text utf8 = text_make(content->arena);
    for (size_t i = 2; i < content->size; i += 2) {
        if (content->size - i < 2)
            fail_after(&utf8, "the UTF-16 text ends in the middle of a character");
        uint32_t code = unit_at(content, i, big_endian);
        const uint32_t next =
            content->size - i < 4 ? 0 : unit_at(content, i + 2, big_endian);
        if ((code & SURROGATE_MASK) == HIGH_SURROGATE &&
            (next & SURROGATE_MASK) == LOW_SURROGATE) {
            code = 0x10000 + ((code - HIGH_SURROGATE) << 10) + (next - LOW_SURROGATE);
            i += 2;
        } else if (code >= FIRST_SURROGATE && code <= LAST_SURROGATE) {
            fail_after(&utf8, "the UTF-16 text has half of a surrogate pair");
        }
        unsigned char bytes[UTF8_MAX_SIZE];
        text_append(&utf8, bytes, utf8_encode(code, bytes));
    }
    text_string(&utf8);
    arena_release(content->arena, content->data);
    *content = utf8;
}

/* In UTF-16, patterns have a NUL in most of the even bytes, or of the odd. */
static bool looks_like_utf16(const struct text *content)
{
    const size_t size = content->size < SNIFFED_BYTES ? content->size : SNIFFED_BYTES;
    size_t nuls[2] = {0};
    for (size_t i = 0; i < size; i++)
        nuls[i % 2] += content->data[i] == '\0';
    return size >= 4 && (nuls[0] > size / 4 || nuls[1] > size / 4);
}

static void decode_characters(struct text *content)
{
    const struct text nothing = text_make(content->arena);
    if (starts_with(content, "\xff\xfe\0\0", 4) ||
        starts_with(content, "\0\0\xfe\xff", 4))
        fail_after(&nothing, "the file is in UTF-32; save it as UTF-8");
    if (starts_with(content, "\xff\xfe", 2) || starts_with(content, "\xfe\xff", 2)) {
        decode_utf16(content, content->data[0] == '\xfe');
    } else if (starts_with(content, "\xef\xbb\xbf", 3)) {
        content->size -= 3;
        memmove(content->data, content->data + 3, content->size);
    } else if (looks_like_utf16(content)) {
        fail_after(&nothing, "the file looks like UTF-16 with no byte order mark; save "
                             "it as UTF-8, and write a NUL byte as \\x00");
    }
}

/* CR ends lines in a file that has no LF. In any other it may only precede one. */
static void decode_line_ends(struct text *content)
{
    char *data = content->data;
    const size_t size = content->size;
    if (size == 0 || !memchr(data, '\r', size))
        return;
    const bool has_line_feeds = memchr(data, '\n', size) != NULL;
    bool after_return = false;
    content->size = 0;
    for (size_t i = 0; i < size; i++) {
        const char byte = data[i];
        if (after_return && byte != '\r' && byte != '\n')
            fail_after(content, "a carriage return that may or may not end the line; "
                                "use one kind of line end, and \\r in a pattern");
        after_return = has_line_feeds && byte == '\r';
        if (!after_return)
            data[content->size++] = (char)(byte == '\r' ? '\n' : byte);
    }
}

void decode_file(struct text *content)
{
    decode_characters(content);
    decode_line_ends(content);
}
