/* What every command starts from: checked arguments, and a context set to them. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "cli/arguments.h"

struct job {
    struct console *console;
    const struct arguments *arguments;
    hdfa_context *context;
    struct input inputs[2];    /* the second is compare's B */
    const struct input *files; /* for match to read */
    size_t file_count;
};

/* Checks that the operands and options suit the command, and sets the context. */
enum exit_code job_prepare(struct job *job);

static inline bool job_has(const struct job *job, enum option_id option)
{
    return is_given(job->arguments, option);
}

/* The result that the command is about. */
hdfa_reduction job_reduction(const struct job *job);

/* Reports the context's failure, if `status` is one. Clears the progress line. */
enum exit_code job_check(const struct job *job, hdfa_status status);

/* The automaton lives as long as the context. */
enum exit_code job_compile(const struct job *job, const struct input *input,
                           hdfa_automaton **automaton);

/* `-` is standard input. Reports a failure, and then returns NULL. */
FILE *job_open(const struct job *job, const char *path);
void job_close(FILE *file);

/* What messages call the file. */
const char *shown_name(const char *path);

#endif
