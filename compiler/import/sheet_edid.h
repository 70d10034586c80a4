/* The rows of a datasheet's EDID table. */
#ifndef PANELC_IMPORT_SHEET_EDID_H
#define PANELC_IMPORT_SHEET_EDID_H

#include "import/sheet.h"

enum { SHEET_EDID_BLOCK = 128, SHEET_EDID_MAX = 4 * SHEET_EDID_BLOCK, SHEET_NO_BYTE = -1 };

typedef enum { COLUMN_HEX, COLUMN_BINARY, COLUMN_DECIMAL, COLUMN_COUNT } ByteColumn;

typedef struct {
    const SheetLine *line;    /* NULL where the address was not found */
    const SheetWord *address; /* in that line */
    int values[COLUMN_COUNT]; /* or SHEET_NO_BYTE */
} SheetByte;

/* Fills the rows, by address, and returns how many whole blocks they reach into: 0 without a table. */
size_t edid_table_read(const Sheet *sheet, SheetByte rows[SHEET_EDID_MAX]);

#endif
