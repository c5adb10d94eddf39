/* Closeness is the edit distance, with a swap of neighbours as one edit. */
#include "cli/suggest.h"

#include <string.h>

enum { LONGEST_WORD = 32, SHORTEST_PREFIX = 3 };

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static size_t edit_distance(const char *a, size_t a_size, const char *b, size_t b_size)
{
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_size; i++) {
        for (size_t j = 0; j <= b_size; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0)
                best = least(cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]),
                             least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = least(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_size][b_size];
}

void suggestion_consider(struct suggestion *suggestion, const char *candidate)
{
    const size_t dashes = least(strspn(suggestion->typed, "-"), suggestion->typed_size);
    const char *typed = suggestion->typed + dashes;
    const size_t typed_size = suggestion->typed_size - dashes;
    const char *word = candidate + strspn(candidate, "-");
    const size_t size = strlen(word);
    if (typed_size > LONGEST_WORD || size > LONGEST_WORD)
        return;

    size_t distance = edit_distance(typed, typed_size, word, size);
    const size_t shared = least(typed_size, size);
    if (shared >= SHORTEST_PREFIX && memcmp(typed, word, shared) == 0)
        distance = least(distance, 1);
    if (distance <= (size + 1) / 3 &&
        (!suggestion->best || distance < suggestion->best_distance)) {
        suggestion->best = candidate;
        suggestion->best_distance = distance;
    }
}
