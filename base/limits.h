/* Every limit on input and on effort. docs/limits.md lists them for users. */
#ifndef BASE_LIMITS_H
#define BASE_LIMITS_H

#include <stddef.h>
#include <stdint.h>

/* ---- Memory ---- */

#define LIMIT_DEFAULT_MEMORY ((size_t)1 << 30)

/* ---- Patterns ---- */

#define LIMIT_NFA_STATES (UINT32_C(1) << 24)

/* ---- Automata ---- */

/* States, arcs, and the entries of any one table, have 32-bit numbers. */
#define LIMIT_ITEMS (UINT32_C(1) << 31)

/* ---- Hyper-minimization and error budgets ---- */

/* ---- Length guards ---- */

/* ---- Small code ---- */

/* ---- Fast code ---- */

/* ---- Reports ---- */

#endif
