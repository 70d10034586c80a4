/* Turns a file, however an editor or a shell saved it, into one kind of text. */
#ifndef PANELC_BASE_ENCODING_H
#define PANELC_BASE_ENCODING_H

#include "base/text.h"

#include <stdbool.h>
#include <stdint.h>

/* Adds the bytes to `text` as UTF-8 with LF line ends, without byte-order marks, and with U+FFFD for
 * a NUL or a broken character. Returns false if they are no text at all. */
bool encoding_decode(Text *text, const uint8_t *bytes, size_t size);

#endif
