/* Finds the known name nearest to a misspelt one. */
#ifndef PANELC_BASE_SUGGEST_H
#define PANELC_BASE_SUGGEST_H

#include "base/arena.h"

#include <stddef.h>

/* Start with `Suggestion nearest = {.typed = name};`, offer every known name, then read `best`. */
typedef struct {
    const char *typed;
    const char *best; /* NULL while nothing is near enough to be a likely slip */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

/* For a number with a comma in it: why that is refused, and each spelling that it may stand for. */
const char *suggest_without_comma(Arena *arena, const char *number);

#endif
