/* The tokens that stand for a named set of characters. */
#include "lexer/state.h"

#include "unicode/property.h"

#include <string.h>

struct posix_class {
    char name[8];
    char ascii[10];      /* the first and last of each range, bar NUL */
    char properties[24]; /* under (*UCP); empty if it is no different */
};

static const struct posix_class posix_classes[] = {
    {"alnum", "09AZaz", "Xan"},          {"alpha", "AZaz", "L"},
    {"ascii", "\x01\x7f", ""},           {"blank", "\t\t  ", ""},
    {"cntrl", "\x01\x1f\x7f\x7f", "Cc"}, {"digit", "09", "Nd"},
    {"graph", "!~", "L M N P S Cf"},     {"lower", "az", "Ll"},
    {"print", " ~", "L M N P S Cf Zs"},  {"punct", "!/:@[`{~", "P"},
    {"space", "\t\r  ", "Xps"},          {"upper", "AZ", "Lu"},
    {"word", "09AZ__az", "Xwd"},         {"xdigit", "09AFaf", ""},
};

static bool is_named(const struct posix_class *class, const char *name)
{
    return strcmp(class->name, name) == 0;
}

static struct charset ascii_set(struct arena *arena, const struct posix_class *class)
{
    struct charset_builder builder = {.arena = arena};
    for (const char *range = class->ascii; *range; range += 2)
        charset_add_range(&builder, range[0] == '\x01' ? 0 : (code_point)range[0],
                          (code_point)range[1]);
    return charset_finish(&builder);
}

static struct charset unicode_set(struct arena *arena, const struct posix_class *class)
{
    /* The format characters that PCRE2 holds to be invisible. */
    static const struct char_range not_graph[] = {
        {0x061c, 0x061c}, {0x180e, 0x180e}, {0x2066, 0x2069}};
    static const struct char_range not_print[] = {{0x061c, 0x061c}, {0x2066, 0x2069}};

    const struct charset set = charset_union(arena, ascii_set(arena, class),
                                             property_union(arena, class->properties));
    if (is_named(class, "blank"))
        return horizontal_space(arena);
    if (is_named(class, "graph"))
        return charset_difference(arena, set, CHARSET_OF(not_graph));
    if (is_named(class, "print"))
        return charset_difference(arena, set, CHARSET_OF(not_print));
    return set;
}

static struct charset posix_set(const struct lexer *lexer, const char *name,
                                size_t size)
{
    for (size_t i = 0; i < COUNT_OF(posix_classes); i++) {
        const struct posix_class *class = &posix_classes[i];
        if (strlen(class->name) != size || memcmp(class->name, name, size) != 0)
            continue;
        if (lexer->ucp)
            return unicode_set(lexer->arena, class);
        if (lexer->flags & FLAG_CASELESS &&
            (is_named(class, "upper") || is_named(class, "lower")))
            return posix_set(lexer, "alpha", strlen("alpha"));
        return ascii_set(lexer->arena, class);
    }
    lexer_refuse(lexer, REFUSE_UNKNOWN);
}

static struct charset type_set(const struct lexer *lexer, char letter)
{
    if (letter == 'h')
        return horizontal_space(lexer->arena);
    if (letter == 'v')
        return vertical_space(lexer->arena);
    const char *name = letter == 'd' ? "digit" : letter == 's' ? "space" : "word";
    return posix_set(lexer, name, strlen(name));
}

static enum token_kind scan_set(struct lexer *lexer, struct charset set, bool negated)
{
    lexer->token.set = negated ? charset_complement(lexer->arena, set) : set;
    return TOKEN_SET;
}

static void note_ascii_set(struct lexer *lexer, bool negated)
{
    lexer->class.has_negated_ascii |= negated;
    lexer->class.ends_with_posix = !negated;
}

enum token_kind scan_dot(struct lexer *lexer, bool takes_newline)
{
    static const struct char_range newline = {'\n', '\n'};
    return scan_set(lexer, (struct charset){&newline, takes_newline ? 0 : 1}, true);
}

enum token_kind scan_type_escape(struct lexer *lexer)
{
    const char letter = lexer_text(lexer)[1];
    if (!lexer->ucp && strchr("DSW", letter))
        note_ascii_set(lexer, true);
    return scan_set(lexer, type_set(lexer, (char)(letter | 0x20)), letter < 'a');
}

enum token_kind scan_posix_class(struct lexer *lexer)
{
    const bool negated = lexer_text(lexer)[2] == '^';
    const char *name = lexer_text(lexer) + strlen("[:") + negated;
    const size_t size = lexer_text_size(lexer) - strlen("[::]") - negated;
    const struct charset set = posix_set(lexer, name, size);
    if (set.ranges[set.count - 1].last < 0x80)
        note_ascii_set(lexer, negated);
    return scan_set(lexer, set, negated);
}

enum token_kind scan_property(struct lexer *lexer)
{
    const char *text = lexer_text(lexer);
    const bool braces = text[2] == '{';
    const bool caret = braces && text[3] == '^';
    const size_t start = strlen("\\p") + braces + caret;
    const size_t end = lexer_text_size(lexer) - braces;
    struct charset set;
    if (!property_find(lexer->arena, text + start, end - start, &set))
        lexer_refuse(lexer, REFUSE_PROPERTY);
    lexer->class.has_property = true;
    return scan_set(lexer, set, (text[1] == 'P') != caret);
}

enum token_kind scan_newline(struct lexer *lexer)
{
    static const struct char_range cr_or_lf[] = {{'\n', '\n'}, {'\r', '\r'}};
    lexer->token.set =
        lexer->only_crlf_newlines ? CHARSET_OF(cr_or_lf) : vertical_space(lexer->arena);
    return TOKEN_NEWLINE;
}

enum token_kind scan_word_anchor(struct lexer *lexer, enum anchor anchor)
{
    lexer->token.set = type_set(lexer, 'w');
    return scan_anchor(lexer, anchor);
}
