// NOLINTNEXTLINE(bugprone-reserved-identifier): the C library's switch for wait4
#define _DEFAULT_SOURCE

#include "bench/support/measure.h"

#include <fcntl.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

void bench_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    fflush(NULL);
    abort();
}

static double seconds_on(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

double best_seconds(unsigned runs, void (*work)(void *), void *argument)
{
    double best = INFINITY;
    for (unsigned run = 0; run < runs; run++) {
        const double start = seconds_on(CLOCK_THREAD_CPUTIME_ID);
        work(argument);
        best = fmin(best, seconds_on(CLOCK_THREAD_CPUTIME_ID) - start);
    }
    return best;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static struct cost cost_of(const char *command)
{
    const double start = seconds_on(CLOCK_MONOTONIC);
    const pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        execlp("sh", "sh", "-c", command, (char *)NULL);
        _exit(127);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0)
        bench_fail("cannot run %s", command);
    return (struct cost){
        .status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
        .seconds = seconds_on(CLOCK_MONOTONIC) - start,
        .cpu_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
        .peak_bytes = (size_t)usage.ru_maxrss * 1024,
    };
}

struct cost best_cost(unsigned runs, const char *command)
{
    struct cost best = cost_of(command);
    for (unsigned run = 1; run < runs && best.status == 0; run++) {
        const struct cost cost = cost_of(command);
        best.status = cost.status;
        best.seconds = fmin(best.seconds, cost.seconds);
        best.cpu_seconds = fmin(best.cpu_seconds, cost.cpu_seconds);
        if (cost.peak_bytes < best.peak_bytes)
            best.peak_bytes = cost.peak_bytes;
    }
    return best;
}

void mean_add(struct geometric_mean *mean, double value)
{
    mean->log_sum += log(value);
    mean->count++;
}

double mean_value(struct geometric_mean mean)
{
    return exp(mean.log_sum / mean.count);
}
