/* Time, memory and means, for every benchmark. */
#ifndef BENCH_SUPPORT_MEASURE_H
#define BENCH_SUPPORT_MEASURE_H

#include "base/run.h"

/* A benchmark that cannot go on says why, and ends with a failure. */
_Noreturn void bench_fail(const char *format, ...) PRINTF_LIKE(1, 2);

/* The processor time that the quickest of `runs` calls of `work` takes. */
double best_seconds(unsigned runs, void (*work)(void *), void *argument);

struct cost {
    int status;         /* the exit code, or 128 plus a signal */
    double seconds;     /* on the clock */
    double cpu_seconds; /* of all its processes together */
    size_t peak_bytes;  /* resident, in the largest of its processes */
};

/* Runs a command line in `sh` up to `runs` times, and gives the least of each
 * figure. It stops at a run that fails. Standard output is thrown away. A new
 * process starts with the caller's resident memory, so keep that small. */
struct cost best_cost(unsigned runs, const char *command);

/* All zero is a mean of nothing. */
struct geometric_mean {
    double log_sum;
    unsigned count;
};

void mean_add(struct geometric_mean *mean, double value);
double mean_value(struct geometric_mean mean);

#endif
