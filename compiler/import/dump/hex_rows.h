/* The rows of one dump in a text, with or without addresses. */
#ifndef PANELC_IMPORT_DUMP_HEX_ROWS_H
#define PANELC_IMPORT_DUMP_HEX_ROWS_H

#include "import/dump/dump.h"
#include "import/dump/hex_words.h"

/* What the first row shows of how a dump is written. */
typedef struct {
    const Notation *notation;
    bool addressed;
    uint32_t first_address; /* not 0 in a listing of memory */
} RowStyle;

/* Reads from the first byte, at `cursor`, and leaves that at the first line that is no part of the dump. The
 * first fault is reported, and ends the reading. */
Dump hex_rows_read(Arena *arena, const Source *source, Cursor *cursor, RowStyle style,
                   Diagnostics *diagnostics);

#endif
