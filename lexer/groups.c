/* Parentheses: the scope of inline flags, and the numbering of groups. */
#include "lexer/state.h"

#include <string.h>

static struct scope *innermost(const struct lexer *lexer)
{
    return lexer->scopes.count > 0 ? &lexer->scopes.items[lexer->scopes.count - 1]
                                   : NULL;
}

static void open_scope(struct lexer *lexer, bool resets_numbers)
{
    VEC_PUSH(lexer->arena, &lexer->scopes,
             (struct scope){lexer->flags, resets_numbers, lexer->group_count,
                            lexer->group_count});
}

/* From `offset` up to the last character of the matched text. */
static struct span name_at(const struct lexer *lexer, uint32_t offset)
{
    return (struct span){lexer->token.span.start + offset, lexer->token.span.end - 1};
}

enum token_kind scan_open(struct lexer *lexer, enum group_kind group)
{
    open_scope(lexer, false);
    lexer->token.group = group;
    return TOKEN_OPEN;
}

enum token_kind scan_capture(struct lexer *lexer)
{
    if (!(lexer->flags & FLAG_NO_CAPTURE))
        lexer->token.label.number = ++lexer->group_count;
    return scan_open(lexer, GROUP_PLAIN);
}

enum token_kind scan_named_capture(struct lexer *lexer, uint32_t name_offset)
{
    lexer->token.label =
        (struct group_label){++lexer->group_count, name_at(lexer, name_offset)};
    return scan_open(lexer, GROUP_PLAIN);
}

enum token_kind scan_branch_reset(struct lexer *lexer)
{
    open_scope(lexer, true);
    return TOKEN_OPEN;
}

enum token_kind scan_look(struct lexer *lexer, bool behind, bool negated)
{
    open_scope(lexer, false);
    lexer->token.behind = behind;
    lexer->token.negated = negated;
    return TOKEN_LOOK;
}

enum token_kind scan_if(struct lexer *lexer)
{
    open_scope(lexer, false);
    return TOKEN_IF;
}

enum token_kind scan_bar(struct lexer *lexer)
{
    struct scope *scope = innermost(lexer);
    if (scope && scope->resets_numbers) {
        if (lexer->group_count > scope->most_groups)
            scope->most_groups = lexer->group_count;
        lexer->group_count = scope->groups_before;
    }
    return TOKEN_BAR;
}

enum token_kind scan_close(struct lexer *lexer)
{
    const struct scope *scope = innermost(lexer);
    if (!scope)
        lexer_refuse(lexer, REFUSE_UNKNOWN);
    if (scope->most_groups > lexer->group_count)
        lexer->group_count = scope->most_groups;
    lexer->flags = scope->outer_flags;
    lexer->scopes.count--;
    return TOKEN_CLOSE;
}

/* `(?R)` has no digits, and so calls group 0, as it should. */
enum token_kind scan_numbered_call(struct lexer *lexer, uint32_t offset)
{
    const char sign = lexer_text(lexer)[offset];
    uint32_t *number = &lexer->token.label.number;
    if (sign == '+')
        *number = lexer->group_count + lexer_number(lexer, offset + 1, 10);
    else if (sign == '-')
        *number = lexer->group_count + 1 - lexer_number(lexer, offset + 1, 10);
    else
        *number = lexer_number(lexer, offset, 10);
    return TOKEN_CALL;
}

enum token_kind scan_named_call(struct lexer *lexer, uint32_t offset)
{
    lexer->token.label.name = name_at(lexer, offset);
    return TOKEN_CALL;
}

static unsigned flag_at(const char *letter)
{
    switch (*letter) {
    case 'i':
        return FLAG_CASELESS;
    case 'm':
        return FLAG_MULTILINE;
    case 'n':
        return FLAG_NO_CAPTURE;
    case 's':
        return FLAG_DOTALL;
    case 'x':
        return letter[1] == 'x' ? FLAG_EXTENDED | FLAG_EXTENDED_MORE : FLAG_EXTENDED;
    case 'U':
        return FLAG_UNGREEDY;
    default:
        return 0;
    }
}

void scan_flags(struct lexer *lexer)
{
    unsigned set = 0;
    unsigned unset = 0;
    unsigned *changed = &set;
    for (const char *letter = lexer_text(lexer) + strlen("(?");
         *letter != ')' && *letter != ':'; letter++) {
        if (*letter == '^')
            lexer->flags &= FLAG_UNGREEDY;
        if (*letter == '-')
            changed = &unset;
        *changed |= flag_at(letter);
    }
    /* A single x, set or unset, also ends xx. */
    if (unset & FLAG_EXTENDED || (set & FLAG_EXTENDED && !(set & FLAG_EXTENDED_MORE)))
        unset |= FLAG_EXTENDED_MORE;
    lexer->flags = (lexer->flags | set) & ~unset;
}
