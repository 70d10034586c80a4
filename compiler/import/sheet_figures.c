/* Supply, backlight, signal, optical and mechanical figures from the tables of limits. A row is named by
 * sheet_figures.def, from where it stands, its label and its unit; its figures must then be plausible. */
#include "import/sheet_figures.h"

#include <string.h>

static const Figure FIGURES[] = {
#define FIGURE(...) {__VA_ARGS__},
#include "import/sheet_figures.def"
#undef FIGURE
};

static const char RATING_HEADINGS[] = "absolute|maximum rating*|limiting values";
static const char OPERATING_HEADINGS[] = "operat* condition*|operation condition*|operating "
                                         "condition*|recommended|characteristic*|consumption|driving";
static const char LED_WORDS[] =
    "led|leds|vled|iled|pled|backlight|bl|blu|pbl|vbl|ibl|converter|inverter|lamp|pwm|"
    "fpwm|vpwm|dimming|duty ratio|light bar";
static const char LOGIC_WORDS[] = "logic|lcd|module|vdd|vcc|vccs|dvdd|idd|icc|pdd|pcc";

/* A row that has been named. */
typedef struct {
    const Figure *figure;
    const SheetLimitTable *table;
    const SheetLimitRow *row;
    const Unit *unit;
} Statement;

typedef LIST(Statement) Statements;

/* ---- Where a row stands ---- */

/* The nearest heading decides: operating conditions may be a part of the section on ratings. */
static bool holds_ratings(const SheetLimitTable *table) {
    if (sheet_has(table->title, "absolute maximum rating*") && !table->has_column[SHEET_TYP]) {
        return true;
    }
    for (const SheetSection *section = table->heading->section; section != NULL; section = section->parent) {
        if (sheet_has(section->heading, RATING_HEADINGS)) {
            return true;
        }
        if (sheet_has(section->heading, OPERATING_HEADINGS)) {
            return false;
        }
    }
    return false;
}

static bool has_row(const SheetLimitTable *table, const char *phrases) {
    LIST_EACH (const SheetLimitRow, row, table->rows) {
        if (sheet_has(row->label, phrases)) {
            return true;
        }
    }
    return false;
}

static unsigned table_areas(const SheetLimitTable *table, SheetLink link) {
    const SheetSection *section = table->heading->section;
    if (sheet_under(section, "touch|reliability") || sheet_has(section->heading, FOREIGN_SECTIONS)) {
        return 0;
    }
    if (holds_ratings(table)) {
        return RATINGS;
    }
    if (sheet_under(section, "optic*") || has_row(table, "contrast")) {
        return OPTICS;
    }
    if (has_row(table, "weight|thick*|depth") ||
        sheet_has(table->title, "physical size|module size|outline")) {
        return OUTLINE | (has_row(table, "length") ? BESIDE_LENGTH : 0U);
    }
    return LOGIC | LED | (has_row(table, "light bar") ? LED_ARRAY : 0U) |
           (link == SHEET_LINK_LVDS ? LVDS : 0U) | (link == SHEET_LINK_EDP ? EDP : 0U);
}

/* The label decides, then the part of the table, then the section. */
static bool is_of_backlight(const SheetLimitRow *row) {
    const SheetSection *section = row->line->section;
    const char *const clues[] = {row->label, row->subhead, section->heading,
                                 section->parent != NULL ? section->parent->heading : ""};
    for (size_t index = 0; index < COUNT_OF(clues); index++) {
        bool backlight = sheet_has(clues[index], LED_WORDS);
        if (backlight || sheet_has(clues[index], LOGIC_WORDS)) {
            return backlight;
        }
    }
    return false;
}

/* ---- What it is ---- */

bool figure_is_plausible(const Figure *figure, const SheetLimit cells[SHEET_COLUMNS], const Unit *unit) {
    const Unit *wanted = unit_find(figure->unit);
    Decimal least;
    Decimal most;
    if (!decimal_parse(figure->least, strlen(figure->least), &least) ||
        !decimal_parse(figure->most, strlen(figure->most), &most)) {
        return false;
    }
    for (size_t column = 0; column < SHEET_COLUMNS; column++) {
        const Unit *own = cells[column].unit != NULL ? cells[column].unit : unit;
        if (cells[column].state != SHEET_KNOWN) {
            continue;
        }
        if (own == NULL || !unit_converts(own, wanted)) {
            return false;
        }
        Decimal number = unit_convert(cells[column].number, own, wanted);
        if (decimal_compare(number, least) < 0 || decimal_compare(number, most) > 0) {
            return false;
        }
    }
    return true;
}

/* The row's unit if it suits the figure, else NULL. */
static const Unit *suitable_unit(const Figure *figure, const SheetLimitRow *row) {
    const Unit *wanted = unit_find(figure->unit);
    const Unit *unit = row->unit;
    for (size_t column = 0; column < SHEET_COLUMNS && (unit == NULL || row->unit_shared); column++) {
        unit = row->cells[column].unit != NULL && unit == NULL ? row->cells[column].unit : unit;
    }
    if (unit != NULL && unit_converts(unit, wanted)) {
        return unit;
    }
    /* A ratio has no unit, and the sign for degrees Celsius is often lost with its font. */
    bool without_unit = unit == NULL || row->unit_shared;
    bool celsius = strcmp(figure->unit, "degC") == 0 && !sheet_has(row->unit_text, "f|k|degf");
    return without_unit && (*figure->unit == '\0' || celsius) ? wanted : NULL;
}

static bool name_row(Statement *statement, unsigned areas, const char *label, const char *whole) {
    for (const Figure *figure = FIGURES; figure < FIGURES + COUNT_OF(FIGURES); figure++) {
        const Unit *unit = (figure->areas & areas) != 0 ? suitable_unit(figure, statement->row) : NULL;
        if (unit == NULL || !sheet_has(label, figure->name) ||
            (figure->qualifier != NULL && !sheet_has(label, figure->qualifier))) {
            continue;
        }
        /* A side of the active area, or an angle in 3D, differs only in its group. */
        bool by_group =
            (areas & OUTLINE) != 0 ? strcmp(figure->unit, "mm") == 0 : strcmp(figure->unit, "deg") == 0;
        if (figure->refused == NULL || !sheet_has(by_group ? whole : label, figure->refused)) {
            statement->figure = figure;
            statement->unit = unit;
            return true;
        }
    }
    return false;
}

static void name_rows(SheetDraft *draft, const SheetLimitTable *table, Statements *statements) {
    unsigned areas = table_areas(table, draft->facts.link);
    LIST_EACH (const SheetLimitRow, row, table->rows) {
        unsigned other_side =
            is_of_backlight(row) ? LOGIC | LOGIC_RATING | LVDS | EDP : LED | LED_RATING | LED_ARRAY;
        const char *whole = arena_printf(draft->arena, "%s %s", row->group, row->label);
        Statement statement = {.table = table, .row = row};
        if (sheet_has(row->label, "touch") ||
            (!name_row(&statement, areas & ~other_side, row->label, whole) &&
             !name_row(&statement, areas & ~other_side, whole, whole))) {
            continue;
        }
        if (statement.figure->key != NULL) {
            *LIST_ADD(draft->arena, *statements) = statement;
        }
    }
}

/* ---- Writing it ---- */

static bool same_key(const Statement *one, const Statement *other) {
    return strcmp(one->figure->key, other->figure->key) == 0 &&
           strcmp(one->figure->block, other->figure->block) == 0;
}

static Decimal greatest(const Statement *statement) {
    Decimal most = decimal_of(0);
    for (size_t column = 0; column < SHEET_COLUMNS; column++) {
        const SheetLimit *cell = &statement->row->cells[column];
        const Unit *unit = cell->unit != NULL ? cell->unit : statement->unit;
        if (cell->state == SHEET_KNOWN &&
            decimal_compare(decimal_multiply(cell->number, unit->factor), most) > 0) {
            most = decimal_multiply(cell->number, unit->factor);
        }
    }
    return most;
}

static bool is_chromaticity(const Figure *figure) {
    return sheet_has(figure->key, "x|y");
}

/* "Typ - 0.03" and "Typ + 0.03" may span all the coordinates, and so stand beside any of them. */
static bool has_tolerance(const SheetLimit cells[SHEET_COLUMNS]) {
    const SheetLimit *min = &cells[SHEET_MIN];
    const SheetLimit *max = &cells[SHEET_MAX];
    if (min->state == SHEET_KNOWN && max->state == SHEET_KNOWN) {
        return decimal_compare(decimal_abs(min->number), max->number) == 0;
    }
    return min->state != max->state || min->state >= SHEET_FORMULA;
}

static bool has_state(const SheetLimit cells[SHEET_COLUMNS], SheetLimitState state) {
    return cells[SHEET_MIN].state == state || cells[SHEET_TYP].state == state ||
           cells[SHEET_MAX].state == state;
}

static const char *note_of(Arena *arena, const SheetLimitRow *row, bool one_of_several) {
    Text note = {.arena = arena};
    if (one_of_several) {
        text_printf(&note, "; %s", row->label);
    }
    if (sheet_starts(row->remark, "for") != NULL) {
        text_printf(&note, "; %s", row->remark);
    }
    if (row->cells[SHEET_MIN].tentative || row->cells[SHEET_TYP].tentative ||
        row->cells[SHEET_MAX].tentative) {
        text_add(&note, "; Printed in brackets");
    }
    return note.length == 0 ? "" : arena_printf(arena, " %s", sheet_string(arena, text_string(&note) + 2));
}

static void write_statement(SheetDraft *draft, const Statement *statement, bool one_of_several) {
    const Figure *figure = statement->figure;
    const SheetLimitRow *row = statement->row;
    SheetLimit cells[SHEET_COLUMNS];
    memcpy(cells, row->cells, sizeof cells);
    if (is_chromaticity(figure) && has_tolerance(cells)) {
        cells[SHEET_MIN] = cells[SHEET_MAX] = (SheetLimit){.text = ""};
        sheet_add_todo(draft, NULL, "optical: work out the limits of the chromaticity from its tolerance");
    }
    const char *text = sheet_limits_text(draft->arena, cells, statement->unit);
    if (text == NULL && !has_state(cells, SHEET_UNCLEAR) && !has_state(cells, SHEET_FORMULA)) {
        return;
    }
    /* A rating has no typical value: such a table holds operating limits too. */
    bool mixed = strcmp(figure->block, "absolute_maximum") == 0 && cells[SHEET_TYP].state == SHEET_KNOWN;
    if (text == NULL || mixed || !figure_is_plausible(figure, cells, statement->unit)) {
        sheet_add_unclear(draft, figure->block, row->line, "%s.%s: the figures of this row are unclear",
                          figure->block, figure->key);
        return;
    }
    sheet_add_row(draft, figure->block, row->line, figure->key, "%s%s", text,
                  note_of(draft->arena, row, one_of_several));
    if (has_state(cells, SHEET_FORMULA)) {
        sheet_add_unclear(draft, figure->block, row->line, "%s.%s: a limit is a formula, and is left blank",
                          figure->block, figure->key);
    }
}

/* Of a current or power that one table gives for several pictures, a host must supply the greatest. Of any
 * other figure the first statement is written. The rest are quoted. */
static void write_key(SheetDraft *draft, const Statement *first, const Statement *end) {
    const Figure *figure = first->figure;
    bool is_load = strcmp(figure->key, "current") == 0 || strcmp(figure->key, "power") == 0;
    const Statement *chosen = first;
    bool several = false;
    for (const Statement *other = first + 1; other < end && other->table == first->table; other++) {
        if (same_key(first, other)) {
            several = true;
            chosen = is_load && decimal_compare(greatest(other), greatest(chosen)) > 0 ? other : chosen;
        }
    }
    write_statement(draft, chosen, several);
    for (const Statement *other = first; other < end; other++) {
        if (other != chosen && same_key(first, other)) {
            sheet_add_comment(draft, figure->block, other->row->line,
                              "This row may also give %s:", figure->key);
        }
    }
}

void sheet_read_figures(const Sheet *sheet, SheetDraft *draft) {
    sheet_read_link(sheet, draft);
    Statements statements = {0};
    SheetLimitTables tables = sheet_limit_tables(sheet);
    LIST_EACH (const SheetLimitTable, table, tables) {
        name_rows(draft, table, &statements);
    }
    LIST(const Statement *) written = {0};
    LIST_EACH (const Statement, statement, statements) {
        size_t earlier = 0;
        while (earlier < written.count && !same_key(written.items[earlier], statement)) {
            earlier++;
        }
        if (earlier == written.count) {
            *LIST_ADD(draft->arena, written) = statement;
            write_key(draft, statement, statements.items + statements.count);
        }
    }
    sheet_read_summary(sheet, draft);
}
