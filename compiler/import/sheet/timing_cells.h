/* The figures of a line in a table of timings or delays. Such tables differ from other tables of limits: they
 * may stand side by side, have a column for each frame rate, and hold formulas and strict limits. */
#ifndef PANELC_IMPORT_SHEET_TIMING_CELLS_H
#define PANELC_IMPORT_SHEET_TIMING_CELLS_H

#include "import/sheet/sheet.h"

enum { TIME_MAX_COLUMNS = 4, TIME_MAX_TABLES = 3 };

typedef struct {
    double centres[TIME_MAX_COLUMNS];
    size_t cells[TIME_MAX_COLUMNS]; /* SHEET_COLUMNS for a column that is not read */
    size_t count;
    const Unit *unit; /* as in "Min (ms)", or NULL */
    Decimal rate_hz;  /* of the column that is read, as in "60Hz"; otherwise zero */
} TimeColumns;

/* The tables that one line heads, from the left. */
typedef struct {
    const SheetLine *line;
    TimeColumns tables[TIME_MAX_TABLES];
    size_t count;
} TimeHead;

typedef enum { TIME_ABSENT, TIME_BLANK, TIME_TBD, TIME_FORMULA, TIME_NUMBER } TimeKind;

typedef struct {
    TimeKind kind;
    Decimal number;
    bool strict;
    const Unit *unit; /* its own, or NULL */
    const char *text;
} TimeCell;

typedef struct {
    TimeCell cells[SHEET_COLUMNS];
    const Unit *unit;  /* the first after the figures, or the head's, or NULL */
    size_t first, end; /* the words of the figures; both are the end of the search if there are none */
    bool unclear;      /* there are figures, but their columns are in doubt */
} TimeRow;

/* Leaves `head` as it was if the line heads no table. */
bool time_read_head(const SheetLine *line, TimeHead *head);
/* Whether the line is a note or a sentence below the table. */
bool time_is_prose(const TimeHead *head, const SheetLine *line);
/* SHEET_MIN for "Min." and so on, or SHEET_COLUMNS. */
size_t time_column_named(const char *text);
/* "60", "(60)", "0.5ms", ">0", "1*", "-", "TBD", "1080+A"; anything else is absent. */
TimeCell time_read_cell(const char *text);
/* Reads the words from `first` up to `end`. */
TimeRow time_read_row(const TimeHead *head, size_t table, const SheetLine *line, size_t first, size_t end);

bool time_has(const TimeRow *row, TimeKind kind);
bool time_is_duration(const Unit *unit);
/* "0.5 | - | 10 ms". A formula sets no limit. */
const char *time_row_text(Arena *arena, const TimeRow *row, const char *unit);

#endif
