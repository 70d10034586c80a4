/* Typographic characters to the ASCII that they stand for, and the way back to the source. */
#ifndef PANELC_BASE_FOLD_H
#define PANELC_BASE_FOLD_H

#include "base/diagnostics.h"

/* A reader may pass a table of its own, which overrules the common one. A table is in ascending order, and
 * ends with a row of zeros. */
typedef struct {
    uint32_t first;
    uint32_t last;
    const char *plain;
} Spelling;

/* One character or colour code of the source, and the bytes that replace it. */
typedef struct {
    uint32_t start;
    uint32_t end;
    uint32_t source_start;
    uint32_t source_end;
} Replacement;

typedef struct {
    const Source *source;
    const Source *plain; /* has the same lines; it is the source itself if nothing was replaced */
    Replacement *replacements;
    size_t replacement_count;
} Folded;

/* Adds the spelling of a character, if it has one. `next` is the byte after it, and `own` may be NULL. */
bool fold_character(Text *text, uint32_t code, char next, const Spelling *own);

/* The length of the terminal's colour code that opens the text, or 0. */
size_t fold_color_code(const char *text);

/* Folds every character, and drops colour codes. */
Folded fold_source(Arena *arena, const Source *source, const Spelling *own);

/* The place in the source of the plain bytes from `start` to `end`. */
Span fold_span(const Folded *folded, uint32_t start, uint32_t end);

/* Each moves what points into the plain text to the source, and leaves the rest. */
void fold_restore_span(const Folded *folded, Span *span);
void fold_restore_findings(const Folded *folded, Diagnostics *diagnostics);

#endif
