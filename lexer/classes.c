/* Character classes: where `^`, `]` and `-` are themselves, and where not. */
#include "lexer/state.h"

#include <string.h>

enum token_kind scan_class_open(struct lexer *lexer)
{
    const char *text = lexer_text(lexer);
    const uint32_t size = lexer_text_size(lexer);
    const bool has_space = memchr(text, ' ', size) || memchr(text, '\t', size);
    if (has_space && !(lexer->flags & FLAG_EXTENDED_MORE))
        lexer->token.span.end = lexer->token.span.start + 1;
    else
        lexer->token.negated = text[size - 1] == '^';
    lexer->class = (struct class_progress){.start = lexer->token.span.start,
                                           .negated = lexer->token.negated};
    return TOKEN_CLASS_OPEN;
}

/* A negated ASCII set such as \W holds every character above 255. In a class,
 * PCRE2 10.42 forgets that if a POSIX class follows, or if the class is negated
 * and has a property. Its manual and its matcher then disagree. */
static bool is_disputed(const struct lexer *lexer)
{
    const struct class_progress *class = &lexer->class;
    return lexer->utf && class->has_negated_ascii &&
           (class->ends_with_posix ||
            (class->negated && class->has_property && !lexer->ucp));
}

enum token_kind scan_class_bracket(struct lexer *lexer)
{
    if (lexer->class.place == CLASS_AT_START)
        return scan_character(lexer, ']');
    if (is_disputed(lexer)) {
        lexer->token.span.start = lexer->class.start;
        lexer_refuse(lexer, REFUSE_DISPUTED_CLASS);
    }
    return TOKEN_CLASS_CLOSE;
}

enum token_kind scan_class_dash(struct lexer *lexer)
{
    scan_character(lexer, '-');
    return lexer->class.place == CLASS_AFTER_CHARACTER ? TOKEN_DASH : TOKEN_CHARACTER;
}

enum class_place place_after(enum class_place place, enum token_kind kind)
{
    if (kind == TOKEN_CLASS_OPEN)
        return CLASS_AT_START;
    if (place == CLASS_OUTSIDE || kind == TOKEN_CLASS_CLOSE)
        return CLASS_OUTSIDE;
    if (kind == TOKEN_DASH)
        return CLASS_AFTER_DASH;
    if (kind == TOKEN_CHARACTER && place != CLASS_AFTER_DASH)
        return CLASS_AFTER_CHARACTER;
    return CLASS_AFTER_OTHER;
}
