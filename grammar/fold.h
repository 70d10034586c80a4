/* Typographic characters to the ASCII that the scanner reads, and the way back to the source. */
#ifndef PANELC_GRAMMAR_FOLD_H
#define PANELC_GRAMMAR_FOLD_H

#include "base/source.h"

/* Marks for two characters whose meaning depends on where they stand. */
#define FOLDED_CURLY_QUOTE "\001"
#define FOLDED_TIMES "\002"

/* One character of the source, and the bytes that replace it. */
typedef struct {
    uint32_t start;
    uint32_t end;
    uint32_t source_start;
    uint32_t source_end;
} Replacement;

typedef struct {
    const Source *source;
    const char *text; /* followed by a NUL */
    size_t length;
    LIST(Replacement) replacements;
} Folded;

Folded fold_source(Arena *arena, const Source *source);

/* The place in the source of the folded bytes from `start` to `end`, which are not empty. */
Span fold_span(const Folded *folded, uint32_t start, uint32_t end);

/* The code point that valid UTF-8 begins with, and its size in bytes. */
uint32_t fold_decode(const char *text, size_t *size);

#endif
