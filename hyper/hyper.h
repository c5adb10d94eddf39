/* Lossy results: smaller DFAs that are wrong on finitely many strings.
 *
 * `minimal` is in canonical form (dfa/minimize.h). A result may point to it; all
 * else lives in `arena`. */
#ifndef HYPER_HYPER_H
#define HYPER_HYPER_H

#include "base/count.h"
#include "dfa/dfa.h"

/* What is wrong with the verdict on a string. */
enum error_kind {
    ERROR_NONE,
    ERROR_ACCEPTED,  /* no rule should take it */
    ERROR_REJECTED,  /* some rule should */
    ERROR_WRONG_RULE /* another rule should */
};

static inline enum error_kind error_between(rule_id wanted, rule_id given)
{
    if (wanted == given)
        return ERROR_NONE;
    if (wanted == 0)
        return ERROR_ACCEPTED;
    return given == 0 ? ERROR_REJECTED : ERROR_WRONG_RULE;
}

struct lossy_dfa {
    const struct dfa *dfa; /* in canonical form */
    /* Accepts just the strings that `dfa` gets wrong, with an `error_kind` for
     * the rule. dfa/enumerate.h lists them. */
    const struct dfa *errors;
    struct count error_count;
};

/* A hyper-minimal DFA with the fewest errors that any has. */
struct lossy_dfa hyper_minimize(struct arena *arena, const struct dfa *minimal);

#endif
