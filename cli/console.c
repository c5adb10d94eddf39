#include "cli/console.h"

#include "cli/display.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum {
    PROGRESS_DELAY = 1000, /* milliseconds */
    PROGRESS_PERIOD = 100,
    LOG_COLUMNS = 250, /* for an excerpt that goes to no terminal */
    MESSAGE_SIZE = 8192
};

#define COLOURED(code, text) "\033[" code "m" text "\033[0m"

static int64_t now(void)
{
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

static size_t columns(void)
{
    struct winsize window;
    const bool is_known =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    return is_known ? window.ws_col : LOG_COLUMNS;
}

struct console console_make(void)
{
    const char *terminal = getenv("TERM");
    const char *no_colour = getenv("NO_COLOR");
    struct console console = {.can_redraw = isatty(STDERR_FILENO), .started = now()};
    console.has_colour = console.can_redraw && !(no_colour && *no_colour) &&
                         !(terminal && strcmp(terminal, "dumb") == 0);
    console.next_progress = console.started + PROGRESS_DELAY;
    return console;
}

/* The line is drawn with CR and blanks alone, which any terminal knows. */
enum { PROGRESS_COLUMNS = 72 };

static int progress_width(void)
{
    const size_t width = columns() - 1;
    return width < PROGRESS_COLUMNS ? (int)width : PROGRESS_COLUMNS;
}

static void show_progress(void *user, const char *stage, size_t done)
{
    struct console *console = user;
    const int64_t time = now();
    if (time < console->next_progress)
        return;
    console->next_progress = time + PROGRESS_PERIOD;
    console->shows_progress = true;
    char line[PROGRESS_COLUMNS + 1];
    snprintf(line, sizeof line, "hyperdfa: %" PRId64 " s, %s%s%.0zu",
             (time - console->started) / 1000, stage, done > 0 ? ": " : "", done);
    const int width = progress_width();
    fprintf(stderr, "\r%-*.*s", width, width, line);
    fflush(stderr);
}

void console_clear(struct console *console)
{
    if (!console->shows_progress)
        return;
    console->shows_progress = false;
    fprintf(stderr, "\r%*s\r", progress_width(), "");
    fflush(stderr);
}

static void show_warning(void *user, const hdfa_diagnostic *warning)
{
    console_report(user, warning);
}

void console_attach(struct console *console, hdfa_context *context)
{
    hdfa_on_warning(context, show_warning, console);
    if (console->can_redraw)
        hdfa_on_progress(context, show_progress, console);
}

/* As compilers write it, so that editors can jump there. */
static void print_place(const hdfa_diagnostic *diagnostic)
{
    if (!diagnostic->file || diagnostic->line == 0)
        fputs(diagnostic->file ? "hyperdfa: " : "hyperdfa", stderr);
    if (diagnostic->file)
        display_bytes(stderr, diagnostic->file, strlen(diagnostic->file));
    if (diagnostic->line > 0)
        fprintf(stderr, ":%zu", diagnostic->line);
    if (diagnostic->line > 0 && diagnostic->text)
        fprintf(stderr, ":%zu", diagnostic->skipped + diagnostic->offset + 1);
}

void console_report(struct console *console, const hdfa_diagnostic *diagnostic)
{
    static const char *const labels[2][2] = {
        {"warning:", COLOURED("1;35", "warning:")},
        {"error:", COLOURED("1;31", "error:")},
    };
    console_clear(console);
    fflush(stdout);
    print_place(diagnostic);
    fprintf(stderr, ": %s ",
            labels[diagnostic->status != HDFA_OK][console->has_colour]);
    display_bytes(stderr, diagnostic->message, strlen(diagnostic->message));
    if (diagnostic->text && diagnostic->line == 0)
        fprintf(stderr, " (at offset %zu)", diagnostic->skipped + diagnostic->offset);
    fputc('\n', stderr);
    if (diagnostic->text)
        display_excerpt(stderr, diagnostic, columns(),
                        console->has_colour ? COLOURED("1;32", "^") : "^");
    fflush(stderr);
}

__attribute__((format(printf, 3, 0))) static void
report(struct console *console, hdfa_status status, const char *format, va_list values)
{
    char message[MESSAGE_SIZE];
    vsnprintf(message, sizeof message, format, values);
    console_report(console, &(hdfa_diagnostic){.status = status, .message = message});
}

void console_warn(struct console *console, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    report(console, HDFA_OK, format, values);
    va_end(values);
}

enum exit_code console_fail(struct console *console, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    report(console, HDFA_BAD_INPUT, format, values);
    va_end(values);
    return EXIT_BAD_INPUT;
}

enum exit_code exit_code_of(hdfa_status status)
{
    if (status == HDFA_OUT_OF_MEMORY || status == HDFA_LIMIT_REACHED)
        return EXIT_LIMIT;
    return status == HDFA_OK ? EXIT_DONE : EXIT_BAD_INPUT;
}
