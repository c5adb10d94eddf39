/* The entry point for libFuzzer. The build names the reader in FUZZED_INPUT. */
#include "tests/support/exercise.h"

#include <stdlib.h>

#ifndef FUZZED_INPUT
#define FUZZED_INPUT HDFA_INPUT_PATTERN
#endif

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *fault = exercise(FUZZED_INPUT, data, size);
    if (fault) {
        fprintf(stderr, "%s\n", fault);
        abort();
    }
    return 0;
}
