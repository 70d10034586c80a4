/* A table of limits while it is read: where its columns stand, and its lines cut up by them. */
#ifndef PANELC_IMPORT_SHEET_LIMITS_GRID_H
#define PANELC_IMPORT_SHEET_LIMITS_GRID_H

#include "import/sheet/limits.h"

/* Words that belong together, left of the figures. */
typedef struct {
    const char *text;
    double left, right;
} GridLabel;

typedef struct {
    const SheetLine *line;
    LIST(GridLabel) labels;
    const char *cells[SHEET_COLUMNS];
    const char *unit_text;
    const Unit *unit;
    const char *remark;
    bool has_figures;
    bool misplaced; /* its figures do not stand under the headings */
} GridLine;

typedef struct {
    Arena *arena;
    size_t column_count;
    SheetColumn columns[SHEET_COLUMNS]; /* from left to right */
    double centres[SHEET_COLUMNS];
    double left, right, pitch; /* of the figures' columns */
    const SheetWord *unit_heading, *symbol_heading;
    const Unit *unit; /* named in the heading */
    LIST(GridLine) lines;
} Grid;

/* Finds the columns, if the line is the heading of a table of limits. */
bool grid_open(Grid *grid, const SheetLines *lines, size_t heading);
/* Adds the lines below the heading, up to the table's end. */
void grid_collect(Grid *grid, const SheetLines *lines, size_t heading);
GridLine grid_cut(const Grid *grid, const SheetLine *line);

#endif
