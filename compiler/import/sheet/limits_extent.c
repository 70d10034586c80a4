/* Where a table of limits begins, which columns it has, and where it ends. */
#include "import/sheet/limits_grid.h"

#include <string.h>

enum { MOST_LINES_BETWEEN_ROWS = 6, PROSE_WORDS = 9 };

static const char *const COLUMN_NAMES[SHEET_COLUMNS] = {
    "min|minimum|mini|min value|min ms",
    "typ|typical|type|nom|nominal|typ value|typ ms",
    "max|maximum|max value|max ms",
};

/* ---- The heading ---- */

static SheetColumn column_named(const SheetWord *word) {
    SheetColumn column = strchr("MmTtNn", word->text[0]) != NULL ? SHEET_MIN : SHEET_COLUMNS;
    while (column < SHEET_COLUMNS && !sheet_is(word->text, COLUMN_NAMES[column])) {
        column++;
    }
    return column;
}

static bool is_heading(const SheetLine *line) {
    unsigned named = 0;
    size_t last = 0;
    for (size_t at = 0; at < line->word_count; at++) {
        SheetColumn column = column_named(&line->words[at]);
        if (column == SHEET_COLUMNS) {
            continue;
        }
        /* Only a unit may stand between two of the names: "8 typ / 16 max" is no heading. */
        if (named != 0 && at > last + 1 && (at > last + 2 || sheet_unit(line->words[at - 1].text) == NULL)) {
            break;
        }
        named |= 1U << column;
        last = at;
    }
    return (named & (named - 1)) != 0;
}

/* The heading's other names may stand on the lines around it, where their cells span two rows. */
static void find_other_headings(Grid *grid, const SheetLines *lines, size_t heading) {
    for (size_t at = heading < 3 ? 0 : heading - 3; at <= heading + 1 && at < lines->count; at++) {
        const SheetLine *line = &lines->items[at];
        bool apart = line->section != lines->items[heading].section || line->heading;
        for (size_t index = 0; !apart && index < line->word_count; index++) {
            const SheetWord *word = &line->words[index];
            if (at != heading &&
                (line->cells[word->cell].word_count > 2 || sheet_has(line->text, "interval"))) {
                continue;
            }
            if (sheet_is(word->text, "unit|units")) {
                grid->unit_heading = word;
            } else if (sheet_is(word->text, "symbol|symbols|symble|symb|sym")) {
                grid->symbol_heading = word;
            } else if (at == heading && strchr("([", word->text[0]) != NULL && grid->unit == NULL) {
                grid->unit = sheet_unit(word->text);
            }
        }
    }
}

bool grid_open(Grid *grid, const SheetLines *lines, size_t heading) {
    const SheetLine *line = &lines->items[heading];
    if (!is_heading(line)) {
        return false;
    }
    unsigned named = 0;
    for (size_t at = 0; at < line->word_count; at++) {
        const SheetWord *word = &line->words[at];
        SheetColumn column = column_named(word);
        if (column == SHEET_COLUMNS) {
            continue;
        }
        if ((named & 1U << column) != 0) {
            return false;
        }
        named |= 1U << column;
        grid->columns[grid->column_count] = column;
        grid->centres[grid->column_count++] =
            line->delimited ? ((double)word->cell + 0.5) * SHEET_CELL_WIDTH : sheet_centre(word);
        if (sheet_has(word->text, "min ms|max ms")) {
            grid->unit = unit_find("ms");
        }
    }
    size_t last = grid->column_count - 1;
    grid->pitch = (grid->centres[last] - grid->centres[0]) / (double)last;
    grid->left = grid->centres[0] - grid->pitch / 2;
    grid->right = grid->centres[last] + grid->pitch / 2;
    find_other_headings(grid, lines, heading);
    if (grid->unit_heading != NULL && sheet_centre(grid->unit_heading) > grid->centres[last]) {
        double between = (grid->centres[last] + 2 * sheet_centre(grid->unit_heading)) / 3;
        grid->right = between < grid->right ? between : grid->right;
    }
    if (grid->symbol_heading != NULL && !line->delimited &&
        sheet_centre(grid->symbol_heading) < grid->centres[0]) {
        double between = (grid->centres[0] + sheet_centre(grid->symbol_heading)) / 2;
        grid->left = between > grid->left ? between : grid->left;
    }
    return grid->pitch > 0;
}

/* ---- The end ---- */

static bool ends_table(const Grid *grid, const SheetLine *heading, const SheetLine *line) {
    if (line->heading || line->delimited != heading->delimited || is_heading(line)) {
        return true;
    }
    const SheetCell *first = &line->cells[0];
    if (line->words[0].left < grid->left && sheet_starts(line->words[0].text, "note*|fig|figure") != NULL) {
        return true;
    }
    return !line->delimited && first->word_count >= PROSE_WORDS && first->left < grid->left &&
           first->right > grid->centres[0] + grid->pitch / 2;
}

void grid_collect(Grid *grid, const SheetLines *lines, size_t heading) {
    size_t without_figures = 0;
    for (size_t at = heading + 1; at < lines->count && without_figures <= MOST_LINES_BETWEEN_ROWS; at++) {
        const SheetLine *line = &lines->items[at];
        if (ends_table(grid, &lines->items[heading], line)) {
            break;
        }
        if (sheet_is(line->text, "item|items|parameter")) {
            continue;
        }
        GridLine cut = grid_cut(grid, line);
        *LIST_ADD(grid->arena, grid->lines) = cut;
        without_figures = cut.has_figures ? 0 : without_figures + 1;
    }
}
