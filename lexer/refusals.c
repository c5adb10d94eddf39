/* What the scanner refuses, and why. docs/syntax.md has the same list. */
#include "lexer/state.h"

static const char *reason(enum refusal refusal)
{
    switch (refusal) {
    case REFUSE_BACKREFERENCE:
        return "backreference: a DFA cannot remember what a group captured";
    case REFUSE_GROUP_CONDITION:
        return "conditional on a group: a DFA does not record which groups captured";
    case REFUSE_RECURSION_CONDITION:
        return "conditional on recursion: a DFA has no stack of calls";
    case REFUSE_VERSION_CONDITION:
        return "conditional on PCRE2's version: a DFA runs without PCRE2";
    case REFUSE_CONTROL_VERB:
        return "backtracking control verb: it steers a backtracking matcher, and a "
               "DFA does not backtrack";
    case REFUSE_CALLOUT:
        return "callout: a DFA cannot call a function during a match";
    case REFUSE_SCRIPT_RUN:
        return "script run: no DFA is built for it, as it would need a copy of the "
               "group for each script and each set of digits";
    case REFUSE_GRAPHEME:
        return "grapheme cluster (\\X): no DFA is built for it, as its rules change "
               "between releases of PCRE2; \\P{M}\\p{M}* comes close";
    case REFUSE_CODE_UNIT:
        return "single byte (\\C) in UTF-8 mode: it can split a character, after "
               "which PCRE2 defines no verdict for a DFA to give";
    case REFUSE_NEWLINE_OPTION:
        return "newline convention: DFAs are built with LF as the only newline";
    case REFUSE_MATCH_OPTION:
        return "match-time option: it steers PCRE2's search, which a DFA does not make";
    case REFUSE_PROPERTY:
        return "Unicode property: it is not in the tables from which DFAs are built";
    case REFUSE_DISPUTED_CLASS:
        return "class: above U+00FF, PCRE2 10.42 and its manual disagree on a negated "
               "set like \\W beside a POSIX class or a property, so no DFA would be "
               "right for both; write the sets as alternatives";
    case REFUSE_UNKNOWN:
        break;
    }
    return "syntax: DFAs are built for the syntax of PCRE2 10.42, which lacks it";
}

void lexer_refuse(const struct lexer *lexer, enum refusal refusal)
{
    run_fail_at(arena_run(lexer->arena), FAILURE_UNSUPPORTED,
                pattern_location(lexer->pattern, lexer->token.span.start),
                "unsupported %s", reason(refusal));
}
