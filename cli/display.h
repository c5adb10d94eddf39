/* Any bytes as a terminal should show them, and a caret beneath one of them. */
#ifndef CLI_DISPLAY_H
#define CLI_DISPLAY_H

#include "hyperdfa.h"

/* Prints tabs and printable UTF-8 as they are, and any other byte as \xHH. */
void display_bytes(FILE *out, const char *data, size_t size);

/* The same, cut short with "..." if it is wider than `columns`. */
void display_start(FILE *out, const char *data, size_t size, size_t columns);

/* Prints the line of the diagnostic's text that holds the fault, cut to about
 * `columns`, then a line that puts `caret` under the fault. */
void display_excerpt(FILE *out, const hdfa_diagnostic *diagnostic, size_t columns,
                     const char *caret);

#endif
