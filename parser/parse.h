#ifndef PARSER_PARSE_H
#define PARSER_PARSE_H

#include "lexer/pattern.h"
#include "parser/ast.h"

/* The measured tree of a pattern, with its calls resolved. Fails the run, with
 * a position, on a pattern that is invalid or has no DFA. */
struct ast pattern_parse(struct arena *arena, const struct pattern *pattern,
                         struct syntax syntax);

#endif
