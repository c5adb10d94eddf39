/* Patterns to automata, in one call. */
#ifndef TESTS_SUPPORT_COMPILE_H
#define TESTS_SUPPORT_COMPILE_H

#include "dfa/dfa.h"
#include "nfa/thompson.h"

/* The minimal DFA; or NULL, with the cause in the run's `failure`. */
const struct dfa *compile_patterns(struct arena *arena, const struct pattern *patterns,
                                   size_t count, struct syntax syntax,
                                   enum match_mode mode);

/* The same for one pattern, with no flags. */
const struct dfa *compile_whole(struct arena *arena, const char *pattern);
const struct dfa *compile_search(struct arena *arena, const char *pattern);

/* Whole matches of rules 1 to `count`. */
const struct dfa *compile_rules(struct arena *arena, const char *const *texts,
                                uint32_t count);

#endif
