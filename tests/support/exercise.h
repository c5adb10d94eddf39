/* One input put through the whole library, for the fuzzers and for their finds. */
#ifndef TESTS_SUPPORT_EXERCISE_H
#define TESTS_SUPPORT_EXERCISE_H

#include "hyperdfa.h"

enum { EXERCISE_PREFIX_SIZE = 4 };

/* The low four bits of each byte of the prefix choose options, so "0000" chooses
 * none; the rest is the input. It is compiled, and with `uses_result`, reduced, run
 * and written. Returns NULL, or what the library did wrong. */
const char *exercise(hdfa_input input, const uint8_t *data, size_t size,
                     bool uses_result);

#endif
