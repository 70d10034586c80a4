/* Writes files so that a failure leaves the old ones whole. */
#ifndef PANELC_BASE_OUTPUT_H
#define PANELC_BASE_OUTPUT_H

#include "base/arena.h"

#include <stdbool.h>

typedef struct {
    const char *path; /* NULL for standard output */
    const char *data;
    size_t size;
} Output;

/* Writes every output to a temporary file beside its target and, once all are complete, renames
 * them. A link is followed; a device or pipe is written in place. Returns NULL, or a message that
 * names the file and the cause. */
const char *output_write(Arena *arena, const Output *outputs, size_t count);

/* Makes a folder and its parents. Returns NULL or a message. */
const char *output_make_folder(Arena *arena, const char *path);

/* Whether two paths name one existing regular file. */
bool output_same_file(const char *path, const char *other);

/* Whether the descriptor is a terminal that wants colour (NO_COLOR, TERM=dumb). */
bool output_wants_color(int descriptor);

#endif
