/* How minimization and hyper-minimization grow with the number of states. */
#include "base/limits.h"
#include "bench/support/families.h"
#include "bench/support/measure.h"
#include "dfa/minimize.h"
#include "hyper/hyper.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { RUNS = 3, SIZES = 3 };

static const struct family {
    const char *name;
    const struct dfa *(*make)(struct arena *arena, uint32_t states);
    uint32_t sizes[SIZES];
} families[] = {
    {"de Bruijn cycle", family_de_bruijn, {1 << 14, 1 << 17, 1 << 20}},
    {"long preamble", family_chain, {10000, 100000, 1000000}},
    {"long preamble with choices", family_ladder, {10000, 100000, 1000000}},
    {"wide preamble with choices", family_slab, {10000, 100000, 1000000}},
};

struct job {
    struct arena *arena;
    const struct dfa *dfa;
    size_t digits; /* of the error count */
};

static void reduce(void *argument)
{
    struct job *job = argument;
    struct arena *scratch = arena_new(job->arena);
    const struct lossy_dfa hyper =
        hyper_minimize(scratch, dfa_minimize(scratch, job->dfa));
    job->digits = strlen(count_decimal(scratch, &hyper.error_count));
    arena_free(scratch);
}

struct figures {
    double states;
    double seconds;
    double bytes;
    size_t digits;
};

static struct figures measure(const struct family *family, uint32_t states)
{
    struct run run = run_make(LIMIT_DEFAULT_MEMORY);
    struct job job = {.arena = arena_root(&run)};
    job.dfa = family->make(job.arena, states);
    run.peak = run.used;
    if (!run_try(&run, reduce, &job))
        bench_fail("%s: %s", family->name, run.failure.message);
    const double seconds = best_seconds(RUNS, reduce, &job);
    arena_free(job.arena);
    return (struct figures){states, seconds, (double)run.peak, job.digits};
}

static void print_family(const struct family *family)
{
    struct figures before = {0};
    for (int i = 0; i < SIZES; i++) {
        const struct figures now = measure(family, family->sizes[i]);
        printf("| %s | %" PRIu32 " | %zu | %.1f | %.1f |", i == 0 ? family->name : "",
               family->sizes[i], now.digits, now.seconds * 1e3, now.bytes / (1 << 20));
        if (i == 0)
            printf(" | | |\n");
        else
            printf(" %.1f | %.1f | %.1f |\n", now.seconds / before.seconds,
                   now.states * log(now.states) / (before.states * log(before.states)),
                   now.bytes / before.bytes);
        fflush(stdout);
        before = now;
    }
}

int main(void)
{
    printf("| automaton | states | digits of the error count | ms | MiB | time grew | "
           "n log n grew | memory grew |\n|---|--:|--:|--:|--:|--:|--:|--:|\n");
    for (size_t i = 0; i < COUNT_OF(families); i++)
        print_family(&families[i]);
    return 0;
}
