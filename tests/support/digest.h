/* A sink that keeps only a hash of the output, to compare one with another. */
#ifndef TESTS_SUPPORT_DIGEST_H
#define TESTS_SUPPORT_DIGEST_H

#include "base/hash.h"

#include <stdbool.h>

/* `user` points to a uint64_t. */
static inline bool digest_sink(void *user, const char *data, size_t size)
{
    uint64_t *digest = user;
    for (size_t i = 0; i < size; i++)
        *digest = hash_step(*digest, (unsigned char)data[i]);
    return true;
}

#endif
