/* The tables of a datasheet that have the columns Min, Typ and Max, or two of them. A table with other
 * columns, such as 60 Hz and 40 Hz, or with two sets of these, is not among them. */
#ifndef PANELC_IMPORT_SHEET_LIMITS_H
#define PANELC_IMPORT_SHEET_LIMITS_H

#include "import/sheet/sheet.h"

typedef enum {
    SHEET_BLANK, /* a dash, nothing, or no such column */
    SHEET_KNOWN,
    SHEET_TBD,
    SHEET_FORMULA, /* "0.7 DVDD", "1080+A" */
    SHEET_UNCLEAR,
} SheetLimitState;

typedef struct {
    SheetLimitState state;
    const char *text; /* as printed; never NULL */
    Decimal number;
    const Unit *unit; /* the cell's own, as in "0.5ms" or in "1K" among Hz, or NULL */
    bool tentative;   /* in brackets */
} SheetLimit;

/* No text is NULL. */
typedef struct {
    const SheetLine *line; /* that holds the figures */
    const char *label;     /* all that stands left of them, with the symbol and with wrapped lines */
    const char *group;     /* the labels further left that seem to span this row, the outermost first */
    const char *subhead;   /* the last line above like "Backlight :" */
    const char *symbol;    /* what stands under Symbol */
    const char *remark;    /* what stands right of the figures and the unit */
    SheetLimit cells[SHEET_COLUMNS];
    const Unit *unit;      /* or NULL */
    const char *unit_text; /* as printed under Unit, also where that is no known unit */
    bool unit_shared;      /* it comes from another row's line or from the heading */
} SheetLimitRow;

typedef struct {
    const SheetLine *heading; /* the line with Min and Max */
    const char *title;        /* the lines just above it, and what stands left of Min */
    bool has_column[SHEET_COLUMNS];
    LIST(SheetLimitRow) rows;
} SheetLimitTable;

typedef LIST(SheetLimitTable) SheetLimitTables;

/* All of them, in reading order. */
SheetLimitTables sheet_limit_tables(const Sheet *sheet);

/* Reads the text of one cell. A bare "K" or "M" after the number scales `unit`, which may be NULL. */
SheetLimit sheet_limit(Arena *arena, const char *text, const Unit *unit);

/* The cells in the spec's language, "3.0 | - | 3.6 V", where `unit` is that of the cells without their own.
 * A formula is written as a blank. NULL if a cell is unclear, or if none is known or TBD. */
const char *sheet_limits_text(Arena *arena, const SheetLimit cells[SHEET_COLUMNS], const Unit *unit);

#endif
