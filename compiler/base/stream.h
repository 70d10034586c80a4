/* Descriptors that are open already: standard output, a pipe, a terminal. */
#ifndef PANELC_BASE_STREAM_H
#define PANELC_BASE_STREAM_H

#include <stdbool.h>
#include <stddef.h>

/* Writes all of the data, unbuffered. Returns 0 or an errno. */
int stream_write(int descriptor, const char *data, size_t size);

/* Whether `path` is another name for what the descriptor is open on, as /dev/stdout is. */
bool stream_is_at(int descriptor, const char *path);

/* False with NO_COLOR or TERM=dumb. */
bool stream_color_allowed(void);
/* Whether colour is allowed and the descriptor is a terminal. */
bool stream_wants_color(int descriptor);

#endif
