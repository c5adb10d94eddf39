/* Sets of real patterns, and a trial of each against PCRE2. */
#ifndef TESTS_SUPPORT_PATTERN_SETS_H
#define TESTS_SUPPORT_PATTERN_SETS_H

#include "tests/support/oracle.h"
#include "tests/support/shell.h"

struct known_verdict {
    struct file_content subject;
    bool matches;
};

struct real_pattern {
    const char *id;
    const char *tier; /* "core", "extra" or "invalid", as in the corpus */
    const char *flags;
    struct pattern pattern;
    enum match_mode mode;
    VEC(struct known_verdict) verdicts;
};

typedef VEC(struct real_pattern) pattern_set;

/* These two need the corpus. */
pattern_set pcre2_case_patterns(struct arena *arena);
pattern_set regexlib_patterns(struct arena *arena);

/* From Debian's uap-core and logcheck-database. Their tier is "core". */
bool rule_files_present(void);
pattern_set user_agent_patterns(struct arena *arena);
pattern_set logcheck_patterns(struct arena *arena);

/* A subject, escaped, on which `minimal` differs from the known verdicts or from
 * PCRE2; or NULL. */
const char *find_wrong_verdict(struct arena *arena, const struct real_pattern *real,
                               const struct dfa *minimal, uint32_t draws);

#endif
