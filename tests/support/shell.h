/* Files and commands, for end-to-end tests. `$HYPERDFA` is the tool under test,
 * and the working directory is the project's root. */
#ifndef TESTS_SUPPORT_SHELL_H
#define TESTS_SUPPORT_SHELL_H

#include "base/arena.h"

struct file_content {
    const char *data; /* followed by a NUL; NULL if the file cannot be read */
    size_t size;
};

struct file_content file_read(struct arena *arena, const char *path);
void file_write(const char *path, const void *data, size_t size);

/* A new, empty directory. The caller ends with `directory_remove`. */
const char *directory_make(struct arena *arena);
void directory_remove(struct arena *arena, const char *path);

struct outcome {
    int status; /* the exit code, or 128 plus a signal */
    struct file_content out;
    struct file_content err;
};

/* Runs a command line in `sh`, with no standard input. */
struct outcome shell(struct arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);

/* `word` as one argument of such a command line. */
const char *shell_quote(struct arena *arena, const char *word);

#endif
