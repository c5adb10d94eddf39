/* The scanner for PCRE2's syntax. It takes a pattern that PCRE2 has accepted,
 * and refuses the constructs for which no DFA is built. */
#ifndef LEXER_LEXER_H
#define LEXER_LEXER_H

#include "lexer/pattern.h"
#include "lexer/token.h"

struct lexer;

/* The lexer, and the sets in its tokens, live in `arena`. */
struct lexer *lexer_open(struct arena *arena, const struct pattern *pattern,
                         struct syntax syntax);

struct token lexer_next(struct lexer *lexer);

/* Whether the pattern is UTF-8, by its options or by a leading `(*UTF)`. Known
 * once a token has been read. */
bool lexer_is_utf(const struct lexer *lexer);

#endif
