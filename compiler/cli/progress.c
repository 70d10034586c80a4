/* A short run shows nothing. The line is redrawn after a carriage return and wiped with spaces, which needs
 * no escape codes. */
#include "cli/progress.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { INTERVAL_MS = 100 };

/* There is one, as there is one standard error. */
static struct {
    size_t total; /* 0 when no line is wanted */
    size_t done;
    int64_t due_ms; /* when the line may next be drawn */
    int width;      /* of the line on the screen, or 0 */
} progress;

static int64_t now_ms(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return ((int64_t)now.tv_sec * 1000) + (now.tv_nsec / 1000000);
}

void progress_start(size_t total) {
    const char *terminal = getenv("TERM");
    if (isatty(STDERR_FILENO) != 1 || (terminal != NULL && strcmp(terminal, "dumb") == 0))
        return;
    progress.total = total;
    progress.due_ms = now_ms() + INTERVAL_MS;
}

void progress_step(void) {
    if (++progress.done >= progress.total) {
        progress_clear();
    } else if (now_ms() >= progress.due_ms) {
        progress.width = fprintf(stderr, "\r%zu of %zu inputs", progress.done, progress.total) - 1;
        progress.due_ms = now_ms() + INTERVAL_MS;
    }
}

void progress_clear(void) {
    if (progress.width > 0)
        (void)fprintf(stderr, "\r%*s\r", progress.width, "");
    progress.width = 0;
}
