/* End-to-end cases as data: a command line, and what it must do. */
#ifndef TESTS_SUPPORT_COMMANDS_H
#define TESTS_SUPPORT_COMMANDS_H

#include "base/vec.h"
#include "tests/support/suite.h"

/* An expected text is the whole output. In it, `@@` stands for any text. */
struct command_case {
    const char *command;
    int status;
    const char *out;
    const char *err;
};

#define ANYTHING "@@"
#define HOLDING(text) ANYTHING text ANYTHING

/* Runs the cases in order, in one new directory. `hyperdfa` is the tool under test,
 * and $ROOT is the project's root. */
void check_commands(const struct command_case *cases, size_t count);

#define CHECK_COMMANDS(cases) check_commands(cases, COUNT_OF(cases))

#endif
