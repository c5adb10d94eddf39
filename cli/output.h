/* Output files that are replaced whole, or not at all.
 *
 * A regular file is written under another name in its directory, and renamed
 * over the old one. A device, a pipe or an open descriptor is written in place. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include "hyperdfa.h"

#include <limits.h>
#include <signal.h>

struct output {
    const char *path;         /* as the user gave it */
    char target[PATH_MAX];    /* with its symbolic links followed; "" if in place */
    char temporary[PATH_MAX]; /* "" unless the file exists */
    int descriptor;           /* -1 until the first write */
    int error;                /* the `errno` of the first failure */
    bool holds_signals;
    sigset_t former_signals;
};

/* Each of these returns false on a failure, and sets `error`. */

/* Creates nothing yet. `-` is standard output. */
bool output_prepare(struct output *output, const char *path);
bool output_write(struct output *output, const char *data, size_t size);
bool output_close(struct output *output);
bool output_commit(struct output *output);

/* Ends every output, in the reverse order of first writes. Removes what was not
 * committed, and lets through any signal that came meanwhile. */
void output_end(struct output *output);

/* Whether committing would replace the file at `path`, be it there yet or not. */
bool output_replaces(const struct output *output, const char *path);

#endif
