/* The tokens that stand for one character. */
#include "lexer/state.h"

#include "base/utf8.h"

enum token_kind scan_character(struct lexer *lexer, code_point c)
{
    lexer->token.character = c;
    lexer->token.folding =
        folding_for(lexer->flags & FLAG_CASELESS, lexer->utf || lexer->ucp);
    return TOKEN_CHARACTER;
}

enum token_kind scan_literal(struct lexer *lexer, uint32_t offset)
{
    const char *text = lexer_text(lexer) + offset;
    code_point c = (unsigned char)*text;
    const size_t size =
        lexer->utf ? utf8_decode(text, lexer_text_size(lexer) - offset, &c) : 1;
    if (size == 0)
        lexer_refuse(lexer, REFUSE_UNKNOWN);
    lexer->token.span.end = lexer->token.span.start + offset + (uint32_t)size;
    return scan_character(lexer, c);
}

enum token_kind scan_control_escape(struct lexer *lexer)
{
    const code_point c = (unsigned char)lexer_text(lexer)[2];
    return scan_character(lexer, (c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c) ^ 0x40);
}

/* Outside a class, digits refer to a group unless they can only be octal. */
static bool is_backreference(const struct lexer *lexer)
{
    const char first = lexer_text(lexer)[1];
    const uint32_t number = lexer_number(lexer, 1, 10);
    return lexer->class.place == CLASS_OUTSIDE && first != '0' &&
           (number < 10 || first >= '8' || number <= lexer->group_count);
}

enum token_kind scan_digit_escape(struct lexer *lexer)
{
    const char *text = lexer_text(lexer);
    if (is_backreference(lexer))
        lexer_refuse(lexer, REFUSE_BACKREFERENCE);
    if (text[1] >= '8')
        return scan_literal(lexer, 1);
    uint32_t size = 2;
    while (size < 4 && size < lexer_text_size(lexer) && text[size] < '8')
        size++;
    lexer->token.span.end = lexer->token.span.start + size;
    return scan_character(lexer, lexer_number(lexer, 1, 8));
}

/* What (?x) skips: Unicode's Pattern_White_Space, which never changes. */
bool is_pattern_space(code_point c)
{
    static const struct char_range spaces[] = {
        {'\t', '\r'}, {' ', ' '}, {0x85, 0x85}, {0x200e, 0x200f}, {0x2028, 0x2029}};
    return charset_has(CHARSET_OF(spaces), c);
}
