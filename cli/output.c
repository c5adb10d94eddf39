#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, PERMISSION_BITS = 0777, NEW_FILE_MODE = 0666 };

static const int ending_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE};
enum { ENDING_SIGNAL_COUNT = sizeof ending_signals / sizeof *ending_signals };

static bool fail(struct output *output, int error)
{
    if (output->error == 0)
        output->error = error;
    return false;
}

static bool has_prefix(const char *path, const char *prefix)
{
    return strncmp(path, prefix, strlen(prefix)) == 0;
}

static const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* Puts in `result` the path of `name` in the directory of `path`. */
static bool beside(char *result, const char *path, const char *name)
{
    const size_t kept = name[0] == '/' ? 0 : (size_t)(base_name(path) - path);
    if (kept + strlen(name) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memmove(result, path, kept);
    memcpy(result + kept, name, strlen(name) + 1);
    return true;
}

/* The file need not exist. A link to a descriptor gives an empty `target`. */
static bool follow_links(char *target, const char *path)
{
    if (!beside(target, "", path))
        return false;
    for (int links = 0; links < MAX_LINKS; links++) {
        if (has_prefix(target, "/dev/fd/") || has_prefix(target, "/proc/"))
            target[0] = '\0';
        char link[PATH_MAX];
        const ssize_t size = readlink(target, link, sizeof link - 1);
        if (size < 0)
            return true;
        link[size] = '\0';
        if (!beside(target, target, link))
            return false;
    }
    errno = ELOOP;
    return false;
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool directory_of(const char *path, struct stat *status)
{
    char directory[PATH_MAX];
    return beside(directory, path, ".") && stat(directory, status) == 0;
}

bool output_prepare(struct output *output, const char *path)
{
    *output = (struct output){.path = path, .descriptor = -1};
    if (strcmp(path, "-") == 0)
        return true;
    struct stat status;
    if (stat(path, &status) == 0) {
        if (S_ISDIR(status.st_mode))
            return fail(output, EISDIR);
        if (!S_ISREG(status.st_mode))
            return true;
    } else if (errno != ENOENT || path[0] == '\0') {
        return fail(output, errno);
    }
    if (!follow_links(output->target, path) || !directory_of(output->target, &status))
        return fail(output, errno);
    return access(output->target, W_OK) == 0 || errno == ENOENT || fail(output, errno);
}

bool output_replaces(const struct output *output, const char *path)
{
    char other[PATH_MAX];
    struct stat ours;
    struct stat theirs;
    return output->target[0] && strcmp(path, "-") != 0 && follow_links(other, path) &&
           strcmp(base_name(output->target), base_name(other)) == 0 &&
           directory_of(output->target, &ours) && directory_of(other, &theirs) &&
           is_same_file(&ours, &theirs);
}

/* While a temporary file exists, signals wait until it has been removed. */
static void hold_signals(struct output *output)
{
    sigset_t held;
    sigemptyset(&held);
    for (size_t i = 0; i < ENDING_SIGNAL_COUNT; i++) {
        struct sigaction action;
        sigaction(ending_signals[i], NULL, &action);
        if (action.sa_handler != SIG_IGN)
            sigaddset(&held, ending_signals[i]);
    }
    output->holds_signals = sigprocmask(SIG_BLOCK, &held, &output->former_signals) == 0;
}

static bool is_interrupted(const struct output *output)
{
    sigset_t pending;
    if (!output->holds_signals || sigpending(&pending) != 0)
        return false;
    for (size_t i = 0; i < ENDING_SIGNAL_COUNT; i++)
        if (sigismember(&pending, ending_signals[i]) &&
            !sigismember(&output->former_signals, ending_signals[i]))
            return true;
    return false;
}

static mode_t mode_for(const char *target)
{
    struct stat status;
    if (stat(target, &status) == 0)
        return status.st_mode & PERMISSION_BITS;
    const mode_t mask = umask(0);
    umask(mask);
    return NEW_FILE_MODE & ~mask;
}

static int open_temporary(struct output *output)
{
    if (!beside(output->temporary, output->target, ".hyperdfa-XXXXXX"))
        return -1;
    hold_signals(output);
    const int descriptor = mkstemp(output->temporary);
    if (descriptor < 0)
        output->temporary[0] = '\0';
    else
        fchmod(descriptor, mode_for(output->target)); /* some disks have no modes */
    return descriptor;
}

/* A path to standard output must share its position in a redirected file. */
static int open_in_place(const char *path)
{
    struct stat named;
    struct stat standard;
    if (strcmp(path, "-") == 0 ||
        (stat(path, &named) == 0 && fstat(STDOUT_FILENO, &standard) == 0 &&
         is_same_file(&named, &standard)))
        return dup(STDOUT_FILENO);
    return open(path, O_WRONLY | O_APPEND);
}

bool output_write(struct output *output, const char *data, size_t size)
{
    if (output->descriptor < 0)
        output->descriptor =
            output->target[0] ? open_temporary(output) : open_in_place(output->path);
    if (output->descriptor < 0)
        return fail(output, errno);
    while (size > 0) {
        const ssize_t written = write(output->descriptor, data, size);
        if (written < 0)
            return fail(output, errno);
        data += written;
        size -= (size_t)written;
    }
    return !is_interrupted(output) || fail(output, EINTR);
}

bool output_close(struct output *output)
{
    if (!output_write(output, "", 0)) /* an empty result still makes a file */
        return false;
    const int descriptor = output->descriptor;
    output->descriptor = -1;
    return close(descriptor) == 0 || fail(output, errno);
}

bool output_commit(struct output *output)
{
    if (output->temporary[0] && rename(output->temporary, output->target) != 0)
        return fail(output, errno);
    output->temporary[0] = '\0';
    return true;
}

void output_end(struct output *output)
{
    if (output->descriptor >= 0)
        close(output->descriptor);
    if (output->temporary[0])
        unlink(output->temporary);
    if (output->holds_signals)
        sigprocmask(SIG_SETMASK, &output->former_signals, NULL);
}
