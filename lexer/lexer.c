#include "lexer/state.h"

#include <string.h>

struct lexer *lexer_open(struct arena *arena, const struct pattern *pattern,
                         struct syntax syntax)
{
    struct lexer *lexer = NEW(arena, struct lexer);
    lexer->arena = arena;
    lexer->pattern = pattern;
    lexer->utf = syntax.utf;
    lexer->ucp = syntax.ucp;
    lexer->flags = (syntax.caseless ? FLAG_CASELESS : 0U) |
                   (syntax.multiline ? FLAG_MULTILINE : 0U) |
                   (syntax.dotall ? FLAG_DOTALL : 0U) |
                   (syntax.extended ? FLAG_EXTENDED : 0U);
    scanner_open(lexer);
    return lexer;
}

struct token lexer_next(struct lexer *lexer)
{
    lexer->token = (struct token){.span = lexer->token.span};
    const enum token_kind kind = scanner_next(lexer->scanner);
    lexer->token.kind = lexer->previous = kind;
    lexer->class.place = place_after(lexer->class.place, kind);
    return lexer->token;
}

bool lexer_is_utf(const struct lexer *lexer)
{
    return lexer->utf;
}

static unsigned digit_value(char c)
{
    if (c >= '0' && c <= '9')
        return (unsigned)(c - '0');
    const char lower = (char)(c | 0x20);
    return lower >= 'a' && lower <= 'f' ? (unsigned)(lower - 'a' + 10) : 16;
}

uint32_t lexer_number(const struct lexer *lexer, uint32_t offset, unsigned base)
{
    const char *text = lexer_text(lexer);
    uint32_t number = 0;
    for (; offset < lexer_text_size(lexer) && digit_value(text[offset]) < base;
         offset++)
        if (number <= MAX_CODE_POINT)
            number = number * base + digit_value(text[offset]);
    return number;
}

enum token_kind scan_anchor(struct lexer *lexer, enum anchor anchor)
{
    lexer->token.anchor = anchor;
    return TOKEN_ANCHOR;
}

enum token_kind scan_quantifier(struct lexer *lexer, uint32_t min, uint32_t max)
{
    lexer->token.quantifier =
        (struct quantifier){min, max, (lexer->flags & FLAG_UNGREEDY) != 0};
    return TOKEN_QUANTIFIER;
}

enum token_kind scan_bounds(struct lexer *lexer)
{
    const char *text = lexer_text(lexer);
    const char *comma = memchr(text, ',', lexer_text_size(lexer));
    const uint32_t min = lexer_number(lexer, 1, 10);
    if (!comma)
        return scan_quantifier(lexer, min, min);
    if (comma[1] == '}')
        return scan_quantifier(lexer, min, UNBOUNDED_REPEAT);
    return scan_quantifier(lexer, min,
                           lexer_number(lexer, (uint32_t)(comma + 1 - text), 10));
}
