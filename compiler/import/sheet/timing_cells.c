/* A figure belongs to the column whose heading is nearest. Where that fails, as in text whose columns drift,
 * a full set of figures is taken in order. */
#include "import/sheet/timing_cells.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MAX_FIGURES = 8, MAX_OPERAND_LETTERS = 4, SENTENCE_WORDS = 7 };

/* How far beyond the outer columns a figure may stand, in distances between columns. */
static const double REACH = 0.75;

typedef struct {
    TimeCell cell;
    size_t word, end;
    double centre;
} Figure;

typedef struct {
    Figure items[MAX_FIGURES];
    size_t count;
} Figures;

static double centre_of(const SheetLine *line, const SheetWord *word) {
    return line->delimited ? ((double)word->cell + 0.5) * SHEET_CELL_WIDTH : sheet_centre(word);
}

bool time_is_duration(const Unit *unit) {
    return unit != NULL && unit_converts(unit, unit_find("ms")) && strcmp(unit->name, "h") != 0 &&
           strcmp(unit->name, "min") != 0;
}

static bool is_measure(const Unit *unit) {
    return time_is_duration(unit) || (unit != NULL && unit_converts(unit, unit_find("Hz")));
}

size_t time_column_named(const char *text) {
    static const char *const names[SHEET_COLUMNS] = {"min|minimum", "typ|type|typical|nom|nominal",
                                                     "max|maximum"};
    size_t cell = 0;
    while (cell < SHEET_COLUMNS && sheet_starts(text, names[cell]) == NULL)
        cell++;
    return cell;
}

static void add_column(TimeColumns *columns, double centre, size_t cell) {
    if (columns->count == TIME_MAX_COLUMNS)
        return;
    columns->centres[columns->count] = centre;
    columns->cells[columns->count++] = cell;
}

static const Unit *bracketed_unit(const char *text) {
    const char *bracket = strpbrk(text, "([");
    const Unit *unit = bracket != NULL ? sheet_unit(bracket) : NULL;
    return is_measure(unit) ? unit : NULL;
}

/* "Symbol  60Hz  40Hz  Unit": the first rate is read, as the typical value. */
static void read_rate_columns(const SheetLine *line, TimeColumns *columns) {
    for (size_t at = 0; at < line->word_count; at++) {
        Decimal rate;
        const char *rest = sheet_number(line->words[at].text, &rate);
        if (rest != NULL && *rest == '\0' && at + 1 < line->word_count)
            rest = line->words[at + 1].text;
        if (rest == NULL || sheet_starts(rest, "hz") == NULL)
            continue;
        if (columns->count == 0)
            columns->rate_hz = rate;
        add_column(columns, centre_of(line, &line->words[at]),
                   columns->count == 0 ? SHEET_TYP : SHEET_COLUMNS);
    }
}

bool time_read_head(const SheetLine *line, TimeHead *head) {
    TimeHead found = {.line = line, .count = 1};
    TimeColumns *columns = &found.tables[0];
    bool prose = false;
    for (size_t at = 0; at < line->word_count; at++) {
        const SheetWord *word = &line->words[at];
        const size_t cell = time_column_named(word->text);
        if (cell < SHEET_COLUMNS) {
            if (columns->count > 0 && cell <= columns->cells[columns->count - 1]) {
                if (found.count == TIME_MAX_TABLES)
                    break;
                columns = &found.tables[found.count++];
            }
            add_column(columns, centre_of(line, word), cell);
        } else if (columns->count == 1 && bracketed_unit(word->text) == NULL) {
            prose |= found.count == 1 && isalnum((unsigned char)word->text[0]);
        }
        if (columns->count > 0 && columns->unit == NULL)
            columns->unit = bracketed_unit(word->text);
    }
    if (columns->count < 2 && found.count > 1)
        found.count--;
    if (found.tables[0].count < 2 && sheet_starts(line->text, "item*|parameter*|signal*|symbol*") != NULL) {
        found = (TimeHead){.line = line, .count = 1};
        read_rate_columns(line, &found.tables[0]);
        prose = false;
    }
    if (prose || found.tables[0].count < 2)
        return false;
    *head = found;
    return true;
}

bool time_is_prose(const TimeHead *head, const SheetLine *line) {
    if (head->count == 0 || line->words[0].left > head->tables[0].centres[0])
        return false;
    size_t plain_words = 0;
    for (size_t at = 0; line->cell_count == 1 && at < line->word_count; at++)
        plain_words += islower((unsigned char)line->words[at].text[0]) != 0;
    return plain_words >= SENTENCE_WORDS || sheet_starts(line->text, "note*|notice|remark*") != NULL;
}

/* "A", "1080+A", "TV-TVD" */
static bool is_formula(const char *text) {
    size_t signs = 0;
    size_t letters = 0;
    for (const char *at = text; *at != '\0'; at++) {
        const bool sign = (*at == '+' || *at == '-') && at != text && at[1] != '\0';
        signs += sign;
        letters = isalpha((unsigned char)*at) ? letters + 1 : 0;
        if (letters > MAX_OPERAND_LETTERS || (!sign && !isalnum((unsigned char)*at)))
            return false;
    }
    return signs > 0 || (text[0] >= 'A' && text[0] <= 'D' && text[1] == '\0');
}

TimeCell time_read_cell(const char *text) {
    TimeCell cell = {.text = text, .strict = *text == '>' || *text == '<'};
    const bool bracket = text[cell.strict] == '(';
    const char *rest = sheet_number(text + cell.strict + bracket, &cell.number);
    if (rest != NULL && cell.number.digits >= 0) {
        char unit[sizeof "msecs"] = "";
        rest += bracket && *rest == ')';
        for (size_t at = 0; at + 1 < sizeof unit && *rest != '\0' && strchr("()[]*", *rest) == NULL; at++)
            unit[at] = *rest++;
        cell.unit = unit[0] != '\0' ? sheet_unit(unit) : NULL;
        if ((unit[0] == '\0' || is_measure(cell.unit)) && strchr("()[*", *rest) != NULL)
            cell.kind = TIME_NUMBER;
    }
    if (cell.kind == TIME_NUMBER)
        return cell;
    if (sheet_is_tbd(text))
        return (TimeCell){.kind = TIME_TBD, .text = text};
    if (sheet_is_blank(text))
        return (TimeCell){.kind = TIME_BLANK, .text = text};
    return (TimeCell){.kind = is_formula(text) || (rest != NULL && cell.number.digits < 0) ? TIME_FORMULA
                                                                                           : TIME_ABSENT,
                      .text = text};
}

/* "(1)" after a figure, in its cell */
static bool is_footnote(const SheetWord *word, const Figures *figures, const SheetLine *line) {
    if (figures->count == 0 || word->text[0] != '(' || strlen(word->text) != strlen("(1)"))
        return false;
    const Figure *before = &figures->items[figures->count - 1];
    return before->cell.text[0] != '(' && line->words[before->word].cell == word->cell;
}

static Figures figures_between(const SheetLine *line, size_t first, size_t end, double left, double right) {
    Figures figures = {0};
    for (size_t at = first; at < end && figures.count < MAX_FIGURES; at++) {
        const SheetWord *word = &line->words[at];
        Figure figure = {.word = at, .end = at + 1, .centre = centre_of(line, word)};
        if (figure.centre < left || figure.centre > right || is_footnote(word, &figures, line) ||
            (line->delimited && at > first && word[-1].cell == word->cell))
            continue;
        figure.cell = time_read_cell(word->text);
        if (figure.cell.kind == TIME_NUMBER && figure.cell.unit == NULL && at + 1 < end &&
            word[1].cell == word->cell && is_measure(sheet_unit(word[1].text))) {
            figure.cell.unit = sheet_unit(word[1].text);
            figure.end = ++at + 1;
        }
        if (figure.cell.kind != TIME_ABSENT)
            figures.items[figures.count++] = figure;
    }
    return figures;
}

/* A heading over two cells, such as a row's group and its name, moves the figures one cell on. */
static double shift_of(const SheetLine *line, const TimeColumns *columns) {
    const size_t cell = (size_t)(columns->centres[0] / SHEET_CELL_WIDTH);
    const bool named = line->delimited && cell < line->cell_count && line->cells[cell].word_count > 0 &&
                       time_read_cell(line->cells[cell].words[0].text).kind == TIME_ABSENT &&
                       isalpha((unsigned char)line->cells[cell].text[0]);
    return named ? SHEET_CELL_WIDTH : 0;
}

/* Places every figure, and returns whether each has a column to itself. */
static bool place_nearest(const Figures *figures, const TimeColumns *columns, double shift, size_t *places) {
    bool apart = true;
    for (size_t at = 0; at < figures->count; at++) {
        const double centre = figures->items[at].centre - shift;
        places[at] = 0;
        for (size_t column = 1; column < columns->count; column++)
            if (fabs(centre - columns->centres[column]) < fabs(centre - columns->centres[places[at]]))
                places[at] = column;
        apart = apart && (at == 0 || places[at] != places[at - 1]);
    }
    return apart;
}

/* Just `count` figures in a row, and then a unit. */
static bool find_full_set(const SheetLine *line, size_t first, size_t end, size_t count, Figures *figures) {
    Figures run = {0};
    for (size_t at = first; at < end; at++) {
        const TimeCell cell = time_read_cell(line->words[at].text);
        if (cell.kind != TIME_ABSENT && run.count < MAX_FIGURES) {
            run.items[run.count++] = (Figure){.cell = cell, .word = at, .end = at + 1};
        } else if (run.count == count && sheet_unit(line->words[at].text) != NULL) {
            *figures = run;
            return true;
        } else {
            run.count = 0;
        }
    }
    return false;
}

static void fill_row(TimeRow *row, const Figures *figures, const TimeColumns *columns, const size_t *places) {
    for (size_t at = 0; at < figures->count; at++) {
        const size_t cell = columns->cells[places != NULL ? places[at] : at];
        const TimeCell *figure = &figures->items[at].cell;
        if (cell < SHEET_COLUMNS)
            row->cells[cell] = *figure;
        row->unclear |= figure->strict && cell != (figure->text[0] == '>' ? SHEET_MIN : SHEET_MAX);
    }
}

TimeRow time_read_row(const TimeHead *head, size_t table, const SheetLine *line, size_t first, size_t end) {
    const TimeColumns *columns = &head->tables[table];
    const double *centres = columns->centres;
    const size_t last = columns->count - 1;
    const double shift = shift_of(line, columns);
    Figures figures =
        figures_between(line, first, end, shift + centres[0] - (REACH * (centres[1] - centres[0])),
                        shift + centres[last] + (REACH * (centres[last] - centres[last - 1])));
    size_t places[MAX_FIGURES];
    const bool placed = place_nearest(&figures, columns, shift, places);
    /* Text in columns is laid out anew on each page. */
    const bool moved = !line->delimited && line->text_line != 0 && line->page != head->line->page;
    bool in_order = figures.count == columns->count;
    Figures full = {0};
    /* In a row that is read from its start, a first dash may be that of the symbol column. */
    if (!in_order && !line->delimited && find_full_set(line, first, end, columns->count, &full) &&
        (moved || !placed || first > 0 || full.items[0].cell.kind == TIME_NUMBER)) {
        figures = full;
        in_order = true;
    }

    TimeRow row = {.first = end, .end = end};
    if (figures.count == 0)
        return row;
    row.first = figures.items[0].word;
    row.end = figures.items[figures.count - 1].end;
    const bool spills = !line->delimited && line->text_line != 0 && row.end < end &&
                        time_read_cell(line->words[row.end].text).kind != TIME_ABSENT;
    row.unclear = !in_order && (moved || !placed || spills);
    fill_row(&row, &figures, columns, in_order ? NULL : places);
    for (size_t at = 0; at < figures.count; at++)
        row.unit = figures.items[at].cell.unit != NULL ? figures.items[at].cell.unit : row.unit;
    for (size_t at = row.end; at < end && row.unit == NULL; at++)
        row.unit = sheet_unit(line->words[at].text);
    if (row.unit == NULL)
        row.unit = columns->unit;
    return row;
}

bool time_has(const TimeRow *row, TimeKind kind) {
    return row->cells[SHEET_MIN].kind == kind || row->cells[SHEET_TYP].kind == kind ||
           row->cells[SHEET_MAX].kind == kind;
}

const char *time_row_text(Arena *arena, const TimeRow *row, const char *unit) {
    if (!time_has(row, TIME_NUMBER) && !time_has(row, TIME_TBD))
        return "-";
    Text text = {.arena = arena};
    for (size_t at = 0; at < SHEET_COLUMNS; at++) {
        const TimeCell *cell = &row->cells[at];
        text_add(&text, at == SHEET_MIN ? "" : " | ");
        if (cell->kind != TIME_NUMBER) {
            text_add(&text, cell->kind == TIME_TBD ? "TBD" : "-");
            continue;
        }
        const char *sign = at == SHEET_MIN ? ">" : "<";
        text_printf(&text, "%s%s", cell->strict ? sign : "", decimal_text(arena, cell->number));
        if (cell->unit != NULL && at != SHEET_MAX && strcmp(cell->unit->name, unit) != 0)
            text_printf(&text, " %s", cell->unit->name);
    }
    text_printf(&text, " %s", unit);
    return text_string(&text);
}
