/* Patterns with long subjects, drawn from a fixed seed. */
#ifndef BENCH_SUPPORT_WORKLOADS_H
#define BENCH_SUPPORT_WORKLOADS_H

#include "base/text.h"
#include "bench/support/rivals.h"

enum workload_group { GROUP_COMMON, GROUP_LARGE, GROUP_HOSTILE, GROUP_COUNT };

struct workload {
    const char *name;
    enum workload_group group;
    struct language language;
    /* About 4 MiB that match, and of which no tool can leave out the end. */
    struct text subject;
};

size_t workload_count(void);
const char *workload_name(size_t index);

/* They come in the order of their groups. */
struct workload workload_make(struct arena *arena, size_t index);

#endif
