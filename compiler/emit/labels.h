/* Gives the labels that a spec chooses freely, such as `T3` and "CN1", distinct parts of macro names. */
#ifndef PANELC_EMIT_LABELS_H
#define PANELC_EMIT_LABELS_H

#include "base/arena.h"

#include <jansson.h>

/* `taken` is a JSON object that serves as a hash table, and starts empty. The result is in capitals, with
 * _2, _3 and so on added when it, or it with the name of a column, has been given out before. */
const char *label_claim(Arena *arena, json_t *taken, const char *label);

#endif
