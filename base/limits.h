/* Every limit on input and on effort. docs/limits.md lists them for users. */
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

#include <stddef.h>
#include <stdint.h>

/* ---- Memory ---- */

#define LIMIT_DEFAULT_MEMORY ((size_t)1 << 30)

/* ---- Patterns ---- */

/* Bytes in one pattern. */
#define LIMIT_PATTERN_SIZE (1 << 28)

/* Levels of the syntax tree, with calls followed, which bounds the stack. A group
 * takes two to five, and PCRE2 allows no more than 250 groups in one another. */
#define LIMIT_TREE_DEPTH 1500

/* States of the NFA, once counted repeats and calls are written out. */
#define LIMIT_NFA_STATES (UINT32_C(1) << 24)

/* The subset construction's steps, for each byte of the memory budget. */
#define LIMIT_SUBSET_STEPS_PER_BYTE 2

/* The subset construction looks for states that simulate others only in an NFA
 * of at most so many states; once it has made so many DFA states, in all and for
 * each of the NFA's; and with so many steps for each arc that it has made. */
#define LIMIT_SIMULATION_STATES 12000
#define LIMIT_SIMULATION_AFTER 1024
#define LIMIT_SIMULATION_GROWTH 3
#define LIMIT_SIMULATION_STEPS_PER_ARC 400

/* ---- Automata ---- */

/* States, arcs, and the entries of any one table, have 32-bit numbers. */
#define LIMIT_ITEMS (UINT32_C(1) << 31)

/* ---- Hyper-minimization and error budgets ---- */

/* The search for an error budget tries DFAs, each at the price of the minimal DFA's
 * states and arcs. It plans its steps for the first figure, and stops at the second. */
#define LIMIT_BUDGET_PLAN (UINT32_C(1) << 17)
#define LIMIT_BUDGET_EFFORT (UINT32_C(1) << 25)

/* One step removes about one in so many of the states that can go, or fewer. */
#define LIMIT_BUDGET_STEPS 6

/* The most moves of one ranking that a step tries singly. */
#define LIMIT_BUDGET_BREADTH 8

/* A step compares so many pairs of states, plus the second figure for each state and
 * arc. */
#define LIMIT_BUDGET_PAIRS (UINT32_C(1) << 14)
#define LIMIT_BUDGET_PAIRS_EACH 4

/* ---- Length guards ---- */

/* A DFA with more arcs than this gets a guard only if that saves one state in
 * LIMIT_GUARD_LEAST_GAIN: building and proving it costs a second minimization.
 * One with more states times classes also keeps its dead state. */
#define LIMIT_GUARD_SMALL_ARCS (UINT32_C(1) << 13)
#define LIMIT_GUARD_LEAST_GAIN 64

/* A guarded DFA is dropped if its proof takes more arcs than the first figure, plus
 * the second for each arc of the minimal DFA. */
#define LIMIT_PROOF_ARCS (UINT32_C(1) << 18)
#define LIMIT_PROOF_ARCS_EACH 4

/* The proof may follow each of those arcs so many times, on average. */
#define LIMIT_PROOF_PASSES 16

/* The arcs followed to find which promised lengths a pattern accepts. */
#define LIMIT_PROMISE_STEPS (UINT32_C(1) << 20)

/* Folding and the search take a DFA with fewer states than this many times its
 * shortest length. */
#define LIMIT_GUARD_STATES_PER_LENGTH 32

/* Folding takes a DFA of at most so many states times classes. */
#define LIMIT_FOLD_CELLS (UINT32_C(1) << 20)

/* Listing folds and trying them each stop after the first number of steps, plus
 * the second for each arc. */
#define LIMIT_FOLD_EFFORT (UINT32_C(1) << 18)
#define LIMIT_FOLD_EFFORT_EACH 64

/* The search between two bounds takes a DFA of at most so many states, and so many
 * pairs of states times classes. */
#define LIMIT_SEARCH_STATES 256
#define LIMIT_SEARCH_PAIR_ARCS (UINT32_C(1) << 20)

/* It stops after so many steps, or so many fruitless attempts for each state. */
#define LIMIT_SEARCH_EFFORT (UINT32_C(1) << 15)
#define LIMIT_SEARCH_PATIENCE 24

/* Byte ranges break a tie between DFAs of at most so many states times symbols. */
#define LIMIT_WEIGHED_CELLS (UINT32_C(1) << 20)

/* ---- Small code ---- */

/* Up to so many states, and runs of bytes on their arcs, a bytecode program is
 * searched for with care: in several styles, and with tests that share sets. */
#define LIMIT_CAREFUL_STATES 160
#define LIMIT_CAREFUL_RUNS 4096

/* In such a search a state looks for tests to share among the states this near in
 * number, and tries so many of them. */
#define LIMIT_PARTNER_DISTANCE 32
#define LIMIT_PARTNERS 12

/* A bytecode matcher passes on from one state's tests to another's only while
 * that keeps the tests for one byte under this number. */
#define LIMIT_TESTS_PER_BYTE 96

/* A set is looked for among so many ranges of earlier sets. */
#define LIMIT_POOL_SEARCH 256

/* Unless it is forced, the `direct` layout takes no DFA with more states. */
#define LIMIT_DIRECT_STATES 64

/* ---- Fast code ---- */

/* The bytes of the table that takes several bytes in one step. */
#define LIMIT_GRAM_BYTES 32768

/* Stencils, for short subjects of a fixed form: the states of the DFA, its paths of
 * one length, and the bytes of the stencils for one length. */
#define LIMIT_STENCIL_STATES 1024
#define LIMIT_STENCIL_PATHS 64
#define LIMIT_STENCIL_BYTES 128

/* The states that get a vector scan, and the states that are tried for one. */
#define LIMIT_SCAN_STATES 4
#define LIMIT_SCAN_TRIALS 8

/* The bytes that a scan may test at each place. */
#define LIMIT_SCAN_WINDOW 16

/* The search for what a scan must find: the shapes of text and the pairs of states
 * that it keeps apart, and the arcs that it follows. Past them it looks for more
 * than it needs to. */
#define LIMIT_SCAN_SHAPES 256
#define LIMIT_SCAN_PAIRS 64
#define LIMIT_SCAN_EFFORT 2000000

/* ---- Reports ---- */

/* The characters on one line of a DOT label; a longer line is broken. */
#define LIMIT_DOT_LINE 100
/* The patterns that the opening comment of a C file lists, and the bytes of each. */
#define LIMIT_COMMENT_PATTERNS 40
#define LIMIT_COMMENT_PATTERN_SIZE 4000

/* The bytes of a pattern, around the fault, that a diagnostic keeps. */
#define LIMIT_EXCERPT_SIZE 1024

/* `match` uses a table if it has no more entries than this, beyond two an arc. */
#define LIMIT_MATCH_TABLE_ENTRIES (UINT32_C(1) << 22)

/* A warning gives only the number of digits of a count that has more. */
#define LIMIT_WARNING_DIGITS 1000

#endif
