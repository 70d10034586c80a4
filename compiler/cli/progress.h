/* A line that counts inputs as they are done, shown only where standard error is a terminal. */
#ifndef PANELC_CLI_PROGRESS_H
#define PANELC_CLI_PROGRESS_H

#include <stddef.h>

/* Until this is called, the others do nothing. */
void progress_start(size_t total);
/* Counts one input. The line stays on the screen, but not after the last. */
void progress_step(void);
/* The console does this before it prints. A later step brings the line back. */
void progress_clear(void);

#endif
