#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "cli/options.h"

void print_overview(FILE *out);
void print_command_help(FILE *out, enum command_id command);

#endif
