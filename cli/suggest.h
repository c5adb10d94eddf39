/* Finds the word that a mistyped one was meant to be. */
#ifndef CLI_SUGGEST_H
#define CLI_SUGGEST_H

#include <stddef.h>

struct suggestion {
    const char *typed; /* need not end in a NUL */
    size_t typed_size;
    const char *best; /* NULL until a candidate is close enough */
    size_t best_distance;
};

void suggestion_consider(struct suggestion *suggestion, const char *candidate);

#endif
