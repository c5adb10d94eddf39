/* Throughput on long subjects, beside re2c, Ragel, Hyperscan and PCRE2's JIT.
 *
 * Usage: speed_long DIRECTORY [PART]. It runs the workloads whose names hold PART,
 * and leaves the figures for the plot in DIRECTORY/long.tsv. */
#include "base/limits.h"
#include "bench/support/measure.h"
#include "bench/support/workloads.h"
#include "tests/support/shell.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { ROUNDS = 6, RUNS = 5 };

struct trial {
    const struct rival *rival;
    const struct text *subject;
};

static void run_trial(void *argument)
{
    const struct trial *trial = argument;
    if (!rival_matches(trial->rival, trial->subject->data, trial->subject->size))
        bench_fail("a subject no longer matches");
}

/* On the subject, on its last few prefixes, and with a byte in the middle spoilt. */
static void check_verdicts(struct workload *workload, const struct rival *rival,
                           enum tool tool)
{
    char *data = workload->subject.data;
    for (size_t cut = 0; cut < 4; cut++) {
        const size_t size = workload->subject.size - cut % 3;
        const size_t place = cut < 3 ? size : size / 2;
        const char saved = data[place];
        data[place] = cut < 3 ? '\0' : '\xff';
        if (rival_matches(rival, data, size) !=
            (dfa_run(workload->language.dfa, data, size) != 0))
            bench_fail("%s: %s gives another verdict", workload->name, tool_name(tool));
        data[place] = saved;
    }
}

/* In GB/s; 0 where a tool has no matcher. */
struct speeds {
    double of[TOOL_COUNT];
};

/* The tools take turns, so that a noisy moment does not fall on one alone. */
static struct speeds measure(struct arena *arena, const char *directory,
                             struct workload *workload)
{
    const struct rival *rivals[TOOL_COUNT];
    for (enum tool tool = 0; tool < TOOL_COUNT; tool++) {
        /* If re2c's gotos are too many for the compiler, so are these. */
        const bool is_hopeless =
            (tool == TOOL_RE2C_NESTED || tool == TOOL_RAGEL_GOTO) &&
            !rival_exists(rivals[TOOL_RE2C]);
        rivals[tool] =
            is_hopeless ? rivals[TOOL_RE2C]
                        : rivals_build(arena, directory, tool, &workload->language, 1);
        if (rival_exists(rivals[tool]))
            check_verdicts(workload, rivals[tool], tool);
    }
    struct speeds speeds = {0};
    for (unsigned round = 0; round < ROUNDS; round++) {
        for (enum tool tool = 0; tool < TOOL_COUNT; tool++) {
            struct trial trial = {rivals[tool], &workload->subject};
            const double gigabytes = (double)workload->subject.size / 1e9;
            const bool is_slow = round > 0 && speeds.of[tool] < 0.05;
            /* A quick tool needs a few runs to get the subject back into the cache. */
            const unsigned runs = speeds.of[tool] > 1 ? RUNS : 1;
            if (rival_exists(rivals[tool]) && !is_slow)
                speeds.of[tool] = fmax(
                    speeds.of[tool], gigabytes / best_seconds(runs, run_trial, &trial));
        }
    }
    return speeds;
}

static double best_generator(const struct speeds *speeds)
{
    double best = 0;
    for (enum tool tool = TOOL_RE2C; tool < TOOL_HYPERSCAN; tool++)
        best = fmax(best, speeds->of[tool]);
    return best;
}

static void print_heading(void)
{
    printf("| workload | states |");
    for (enum tool tool = 0; tool < TOOL_COUNT; tool++)
        printf(" %s |", tool_name(tool));
    printf(" ratio | ratio, AVX2 |\n|---|");
    for (unsigned column = 0; column < TOOL_COUNT + 3; column++)
        printf("--:|");
    printf("\n");
}

static void print_figure(double figure)
{
    if (figure > 0)
        printf(" %.*f |", figure < 0.1 ? 3 : figure < 10 ? 2 : 1, figure);
    else
        printf(" - |");
}

struct report {
    struct geometric_mean ratios[GROUP_COUNT][2];
    struct text plot;
};

static void add_row(struct report *report, const struct workload *workload,
                    const struct speeds *speeds)
{
    const double best = best_generator(speeds);
    printf("| %s | %u |", workload->name, dfa_complete_size(workload->language.dfa));
    for (enum tool tool = 0; tool < TOOL_COUNT; tool++)
        print_figure(speeds->of[tool]);
    for (enum tool tool = TOOL_NATIVE; tool <= TOOL_AVX2; tool++) {
        print_figure(speeds->of[tool] / best);
        mean_add(&report->ratios[workload->group][tool], speeds->of[tool] / best);
    }
    printf("\n");
    fflush(stdout);
    text_printf(&report->plot, "%s\t%f\t%f\t%f\t%f\t%f\n", workload->name,
                speeds->of[TOOL_NATIVE], speeds->of[TOOL_AVX2], best,
                speeds->of[TOOL_HYPERSCAN], speeds->of[TOOL_JIT]);
}

static void print_means(const struct report *report)
{
    static const char *const names[] = {"the seven kinds", "large DFAs",
                                        "hostile subjects"};
    printf("\n| geometric mean of | ratio | ratio, AVX2 |\n|---|--:|--:|\n");
    for (enum workload_group group = 0; group < GROUP_COUNT; group++) {
        printf("| %s |", names[group]);
        print_figure(mean_value(report->ratios[group][TOOL_NATIVE]));
        print_figure(mean_value(report->ratios[group][TOOL_AVX2]));
        printf("\n");
    }
}

int main(int argc, char **argv)
{
    if (argc < 2)
        bench_fail("usage: speed_long DIRECTORY [PART]");
    struct run run = run_make(LIMIT_DEFAULT_MEMORY);
    struct arena *arena = arena_root(&run);
    struct report report = {.plot = text_make(arena)};
    printf("Long subjects, in GB/s. A ratio is to the best of re2c and Ragel.\n\n");
    print_heading();
    for (size_t i = 0; i < workload_count(); i++) {
        if (argc > 2 && !strstr(workload_name(i), argv[2]))
            continue;
        struct arena *scratch = arena_new(arena);
        struct workload workload = workload_make(scratch, i);
        const struct speeds speeds = measure(scratch, argv[1], &workload);
        add_row(&report, &workload, &speeds);
        arena_free(scratch);
    }
    print_means(&report);
    file_write(arena_printf(arena, "%s/long.tsv", argv[1]), report.plot.data,
               report.plot.size);
    arena_free(arena);
    return 0;
}
