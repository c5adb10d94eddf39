#ifndef PARSER_VALIDATE_H
#define PARSER_VALIDATE_H

#include "base/arena.h"
#include "lexer/pattern.h"

/* Fails the run, with PCRE2's message, if PCRE2 finds the pattern invalid. */
void pattern_validate(struct arena *arena, const struct pattern *pattern,
                      struct syntax syntax);

#endif
