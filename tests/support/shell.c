#include "tests/support/shell.h"

#include "base/text.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* A test that cannot set itself up has no verdict to give. */
static _Noreturn void give_up(const char *what)
{
    perror(what);
    abort();
}

static struct file_content read_and_close(struct arena *arena, FILE *file)
{
    struct text text = text_make(arena);
    rewind(file);
    for (size_t size = 1; size > 0; text.size += size)
        size = fread(text_reserve(&text, BUFSIZ), 1, BUFSIZ, file);
    fclose(file);
    return (struct file_content){text_string(&text), text.size};
}

struct file_content file_read(struct arena *arena, const char *path)
{
    FILE *file = fopen(path, "rb");
    return file ? read_and_close(arena, file) : (struct file_content){0};
}

void file_write(const char *path, const void *data, size_t size)
{
    FILE *file = fopen(path, "wb");
    if (!file || (size > 0 && fwrite(data, size, 1, file) != 1) || fclose(file) != 0)
        give_up(path);
}

const char *directory_make(struct arena *arena)
{
    const char *parent = getenv("TMPDIR");
    struct text path = text_make(arena);
    text_printf(&path, "%s/hyperdfa-XXXXXX", parent ? parent : "/tmp");
    text_string(&path);
    if (!mkdtemp(path.data))
        give_up(path.data);
    return path.data;
}

void directory_remove(struct arena *arena, const char *path)
{
    shell(arena, "rm -rf %s", shell_quote(arena, path));
}

static int run_command(const char *command, FILE *out, FILE *err)
{
    const pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
        dup2(fileno(out), STDOUT_FILENO);
        dup2(fileno(err), STDERR_FILENO);
        execlp("sh", "sh", "-c", command, (char *)NULL);
        give_up("sh");
    }
    int status;
    if (child < 0 || waitpid(child, &status, 0) < 0)
        give_up(command);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

struct outcome shell(struct arena *arena, const char *format, ...)
{
    char *command = NULL;
    size_t size = 0;
    FILE *line = open_memstream(&command, &size);
    FILE *out = tmpfile();
    FILE *err = tmpfile();
    if (!line || !out || !err)
        give_up("a temporary file");
    va_list arguments;
    va_start(arguments, format);
    vfprintf(line, format, arguments);
    va_end(arguments);
    fclose(line);

    const int status = run_command(command, out, err);
    free(command);
    return (struct outcome){status, read_and_close(arena, out),
                            read_and_close(arena, err)};
}

const char *shell_quote(struct arena *arena, const char *word)
{
    struct text quoted = text_make(arena);
    text_putc(&quoted, '\'');
    for (; *word; word++) {
        if (*word == '\'')
            text_puts(&quoted, "'\\'");
        text_putc(&quoted, *word);
    }
    text_putc(&quoted, '\'');
    return text_string(&quoted);
}
