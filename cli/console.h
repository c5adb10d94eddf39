/* All that goes to standard error: failures, warnings and the progress line. */
#ifndef CLI_CONSOLE_H
#define CLI_CONSOLE_H

#include "hyperdfa.h"

enum exit_code { EXIT_DONE, EXIT_NO, EXIT_BAD_INPUT, EXIT_LIMIT };

struct console {
    bool has_colour;
    bool can_redraw;
    bool shows_progress;   /* the progress line is on the screen */
    int64_t started;       /* in milliseconds */
    int64_t next_progress; /* the same */
};

struct console console_make(void);

/* Sends the context's warnings and progress to the console. */
void console_attach(struct console *console, hdfa_context *context);

/* Takes the progress line off the screen: call it before any other output. */
void console_clear(struct console *console);

void console_report(struct console *console, const hdfa_diagnostic *diagnostic);

__attribute__((format(printf, 2, 3))) void console_warn(struct console *console,
                                                        const char *format, ...);

/* Returns EXIT_BAD_INPUT. */
__attribute__((format(printf, 2, 3))) enum exit_code
console_fail(struct console *console, const char *format, ...);

enum exit_code exit_code_of(hdfa_status status);

#endif
