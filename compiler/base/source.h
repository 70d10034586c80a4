/* An input file, and places in it. */
#ifndef PANELC_BASE_SOURCE_H
#define PANELC_BASE_SOURCE_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

/* A syntax tree can be 120 times the size of its text. A PDF is mostly pictures, and is only handed on. */
enum { SOURCE_MAX_BYTES = 1024 * 1024, SOURCE_MAX_PDF_BYTES = 32 * 1024 * 1024 };

typedef struct {
    const char *name;     /* for messages; "<stdin>" for standard input */
    const uint8_t *bytes; /* as read */
    size_t size;
    bool binary;      /* the bytes are no text in any known encoding; `text` is then empty */
    const char *text; /* valid UTF-8 with LF line ends, no byte-order mark and no NUL inside */
    size_t length;
    const uint32_t *line_starts;
    size_t line_count;
    const uint32_t *character_counts; /* before every 64th byte; NULL unless a line is long */
} Source;

/* Two byte offsets into a source's text. With `end` 0 it stands for the file as a whole, and with
 * no source for no place at all. */
typedef struct {
    const Source *source;
    uint32_t start;
    uint32_t end;
} Span;

/* Both count from 1, the column in characters. */
typedef struct {
    uint32_t line;
    uint32_t column;
} Position;

/* Reads a file, or standard input for "-". On failure returns NULL with errno set, to EFBIG for a
 * file of more than SOURCE_MAX_BYTES, or a PDF of more than SOURCE_MAX_PDF_BYTES. */
const Source *source_read(Arena *arena, const char *path);

/* Copies `bytes`. UTF-8, UTF-16 and Windows-1252 with any line ends give the same text. */
const Source *source_from_bytes(Arena *arena, const char *name, const void *bytes, size_t size);

bool source_is_pdf(const Source *source);

Position span_position(Span span);
Span span_join(Span first, Span last);
const char *span_text(Arena *arena, Span span);

#endif
