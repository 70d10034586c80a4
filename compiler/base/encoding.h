/* Turns a file, however an editor or a shell saved it, into one kind of text. */
#ifndef PANELC_BASE_ENCODING_H
#define PANELC_BASE_ENCODING_H

#include "base/arena.h"

#include <stdint.h>

typedef struct {
    const char *text; /* NULL if the bytes are no text at all */
    size_t length;
    size_t special_count; /* control codes and characters beyond ASCII */
} Decoded;

/* UTF-8 with LF line ends, without byte-order marks, and with U+FFFD for a NUL or a broken character. A NUL
 * must follow the bytes, which may serve as the text. Stops once it is past `most_special`. */
Decoded encoding_decode(Arena *arena, const uint8_t *bytes, size_t size, size_t most_special);

#endif
