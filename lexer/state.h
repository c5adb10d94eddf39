/* The scanner's state, and the actions that its rules (lexer/scanner.l) call.
 * An action reads the matched text, and fills in `token`. */
#ifndef LEXER_STATE_H
#define LEXER_STATE_H

#include "lexer/lexer.h"

/* The options that `(?i)` and its like change. */
enum flag {
    FLAG_CASELESS = 1 << 0,
    FLAG_MULTILINE = 1 << 1,
    FLAG_NO_CAPTURE = 1 << 2,
    FLAG_DOTALL = 1 << 3,
    FLAG_EXTENDED = 1 << 4,
    FLAG_EXTENDED_MORE = 1 << 5,
    FLAG_UNGREEDY = 1 << 6
};

/* An open parenthesis. */
struct scope {
    unsigned outer_flags;
    bool resets_numbers;    /* (?| */
    uint32_t groups_before; /* where each of its branches starts to count */
    uint32_t most_groups;   /* the furthest that one has counted */
};

/* How far a class has come, which decides what `^`, `]` and `-` are. */
enum class_place {
    CLASS_OUTSIDE,
    CLASS_AT_START,
    CLASS_AFTER_CHARACTER,
    CLASS_AFTER_DASH,
    CLASS_AFTER_OTHER
};

struct class_progress {
    enum class_place place;
    uint32_t start;
    bool negated;
    bool has_property;
    bool has_negated_ascii; /* such as \W or [:^alpha:] */
    bool ends_with_posix;   /* of its ASCII sets, one like [:alpha:] follows those */
};

struct lexer {
    struct arena *arena;
    const struct pattern *pattern;
    void *scanner;
    struct token token; /* its span is the matched text */
    enum token_kind previous;
    unsigned flags;
    bool utf;
    bool ucp;
    bool only_crlf_newlines; /* (*BSR_ANYCRLF) */
    struct class_progress class;
    uint32_t group_count;
    VEC(struct scope) scopes;
};

static inline const char *lexer_text(const struct lexer *lexer)
{
    return lexer->pattern->text + lexer->token.span.start;
}

static inline uint32_t lexer_text_size(const struct lexer *lexer)
{
    return lexer->token.span.end - lexer->token.span.start;
}

/* The number in `base` at `offset` in the matched text. It stops at the first
 * character that is no digit, and does not wrap. */
uint32_t lexer_number(const struct lexer *lexer, uint32_t offset, unsigned base);

/* lexer/scanner.l */
void scanner_open(struct lexer *lexer);
enum token_kind scanner_next(void *scanner);

/* lexer/refusals.c */
enum refusal {
    REFUSE_BACKREFERENCE,
    REFUSE_GROUP_CONDITION,
    REFUSE_RECURSION_CONDITION,
    REFUSE_VERSION_CONDITION,
    REFUSE_CONTROL_VERB,
    REFUSE_CALLOUT,
    REFUSE_SCRIPT_RUN,
    REFUSE_GRAPHEME,
    REFUSE_CODE_UNIT,
    REFUSE_NEWLINE_OPTION,
    REFUSE_MATCH_OPTION,
    REFUSE_PROPERTY,
    REFUSE_DISPUTED_CLASS,
    REFUSE_UNKNOWN
};

_Noreturn void lexer_refuse(const struct lexer *lexer, enum refusal refusal);

/* lexer/characters.c */
enum token_kind scan_character(struct lexer *lexer, code_point c);

/* Reads the character at `offset`, and ends the span after it. */
enum token_kind scan_literal(struct lexer *lexer, uint32_t offset);
enum token_kind scan_control_escape(struct lexer *lexer);
enum token_kind scan_digit_escape(struct lexer *lexer);
bool is_pattern_space(code_point c);

/* lexer/sets.c */
enum token_kind scan_dot(struct lexer *lexer, bool takes_newline);
enum token_kind scan_type_escape(struct lexer *lexer);
enum token_kind scan_posix_class(struct lexer *lexer);
enum token_kind scan_property(struct lexer *lexer);
enum token_kind scan_newline(struct lexer *lexer);
enum token_kind scan_word_anchor(struct lexer *lexer, enum anchor anchor);

/* lexer/groups.c */
enum token_kind scan_open(struct lexer *lexer, enum group_kind group);
enum token_kind scan_capture(struct lexer *lexer);
enum token_kind scan_named_capture(struct lexer *lexer, uint32_t name_offset);
enum token_kind scan_branch_reset(struct lexer *lexer);
enum token_kind scan_look(struct lexer *lexer, bool behind, bool negated);
enum token_kind scan_if(struct lexer *lexer);
enum token_kind scan_bar(struct lexer *lexer);
enum token_kind scan_close(struct lexer *lexer);
enum token_kind scan_numbered_call(struct lexer *lexer, uint32_t offset);
enum token_kind scan_named_call(struct lexer *lexer, uint32_t offset);
void scan_flags(struct lexer *lexer);

/* lexer/lexer.c */
enum token_kind scan_anchor(struct lexer *lexer, enum anchor anchor);
enum token_kind scan_quantifier(struct lexer *lexer, uint32_t min, uint32_t max);
enum token_kind scan_bounds(struct lexer *lexer);

/* lexer/classes.c */
enum class_place place_after(enum class_place place, enum token_kind kind);

/* Reads `[`, and a `^` after it. */
enum token_kind scan_class_open(struct lexer *lexer);
enum token_kind scan_class_bracket(struct lexer *lexer);
enum token_kind scan_class_dash(struct lexer *lexer);

#endif
