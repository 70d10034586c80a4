/* --help and --version. */
#ifndef PANELC_CLI_HELP_H
#define PANELC_CLI_HELP_H

#include "cli/command.h"

/* For one command, or with NULL for the program. */
Status help_print(Arena *arena, const Command *command);
Status help_print_version(Arena *arena);

/* One line of a two-column list. */
void help_add_row(Text *help, const char *term, const char *meaning);

#endif
