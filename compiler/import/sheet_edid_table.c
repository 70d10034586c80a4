/* An EDID table is known by the run of FF in its header. From there the addresses are followed down their
 * column, on to the next column and over the page; the values are then read from the words right of each
 * address. */
#include "import/sheet_edid.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ROW_REACH = 8,    /* lines from one row to the next in a column */
    BREAK_REACH = 24, /* the same over a page break */
    MAX_LOST_ROWS = 5,
    LEADING_WORDS =
        4, /* among which an address stands: a label in the margin or another address may be first */
    COLUMN_SLACK = 16, /* points */
    SAMPLE_ROWS = 6,
};

/* The value of "3F", "0x3F" or "3Fh" with at most `most` digits, or SHEET_NO_BYTE. */
static int read_value(const char *text, int radix, size_t most) {
    if (radix == 16 && text[0] == '0' && tolower((unsigned char)text[1]) == 'x')
        text += 2;
    const size_t digits = strspn(text, radix == 16   ? "0123456789ABCDEFabcdef"
                                       : radix == 10 ? "0123456789"
                                                     : "01");
    const char *end = text + digits + (radix == 16 && tolower((unsigned char)text[digits]) == 'h');
    if (digits == 0 || digits > most || *end != '\0')
        return SHEET_NO_BYTE;
    return (int)strtol(text, NULL, radix);
}

static int hex_byte(const SheetWord *word) {
    return read_value(word->text, 16, 2);
}

static double offset(const SheetWord *word, const SheetWord *other) {
    return fabs(word->left + word->right - other->left - other->right) / 2;
}

static const SheetWord *line_end(const SheetLine *line) {
    return line->words + line->word_count;
}

typedef struct {
    const Sheet *sheet;
    int radix;
    SheetByte top; /* of the column being followed */
} Walk;

/* The address under or over that of `from`. */
static SheetByte find_in_column(const Walk *walk, SheetByte from, int address, int direction) {
    const SheetLines *lines = &walk->sheet->lines;
    ptrdiff_t at = from.line - lines->items + direction;
    for (int step = 0; step < ROW_REACH && at >= 0 && (size_t)at < lines->count; step++, at += direction) {
        const SheetLine *line = &lines->items[at];
        const SheetWord *best = NULL;
        for (const SheetWord *word = line->words; word < line_end(line) && line->page == from.line->page;
             word++)
            if (offset(word, from.address) <= COLUMN_SLACK &&
                read_value(word->text, walk->radix, 4) == address &&
                (best == NULL || offset(word, from.address) < offset(best, from.address)))
                best = word;
        if (best != NULL)
            return (SheetByte){.line = line, .address = best};
    }
    return (SheetByte){0};
}

/* The address at the top of the next column, which the one after it must confirm. */
static SheetByte find_beside(const Walk *walk, int address) {
    const SheetLine *first = walk->top.line - (walk->top.line > walk->sheet->lines.items);
    const SheetLine *end = walk->sheet->lines.items + walk->sheet->lines.count;
    for (const SheetLine *line = first; line < end && line <= walk->top.line + 2; line++)
        for (const SheetWord *word = line->words; word < line_end(line) - 1; word++) {
            const SheetByte row = {.line = line, .address = word};
            if (word->left > walk->top.address->right + 2 * COLUMN_SLACK &&
                read_value(word->text, walk->radix, 4) == address &&
                find_in_column(walk, row, address + 1, 1).line != NULL)
                return row;
        }
    return (SheetByte){0};
}

/* The address at the start of a line further on. */
static SheetByte find_onward(const Walk *walk, const SheetLine *after, int address) {
    const SheetLine *end = walk->sheet->lines.items + walk->sheet->lines.count;
    for (const SheetLine *line = after + 1; line < end && line <= after + BREAK_REACH; line++)
        for (size_t i = 0; i < LEADING_WORDS && i < line->word_count; i++) {
            const SheetByte row = {.line = line, .address = &line->words[i]};
            if (read_value(row.address->text, walk->radix, 4) != address)
                continue;
            /* An address that opens its line, after its decimal twin if any, needs no other to confirm it. */
            const bool opens = i == 0 || (i == 1 && read_value(line->words[0].text, 10, 3) == address);
            if ((opens && line->cell_count > 1 && line->word_count > i + 1 &&
                 address % SHEET_EDID_BLOCK != 0 && !sheet_is(row.address[1].text, "of") &&
                 row.address[1].text[0] != '/') ||
                find_in_column(walk, row, address + 1, 1).line != NULL)
                return row;
        }
    return (SheetByte){0};
}

/* Follows the addresses from row 1. */
static void follow(Walk *walk, SheetByte second, SheetByte rows[SHEET_EDID_MAX]) {
    memset(rows, 0, SHEET_EDID_MAX * sizeof *rows);
    rows[0] = find_in_column(walk, second, 0, -1);
    rows[1] = second;
    walk->top = rows[0].line != NULL ? rows[0] : second;
    SheetByte last = second;
    const SheetLine *lowest = second.line;
    int base = 0; /* an extension may count from 0 again */
    for (int at = 2, lost = 0; at < SHEET_EDID_MAX && lost <= MAX_LOST_ROWS; at++) {
        SheetByte row = find_in_column(walk, last, at - base, 1);
        if (row.line == NULL) {
            row = find_beside(walk, at - base);
            if (row.line == NULL && find_in_column(walk, last, at - base + 1, 1).line == NULL)
                row = find_onward(walk, lowest, at - base);
            if (row.line == NULL && at % SHEET_EDID_BLOCK == 0) {
                row = find_onward(walk, lowest, 0);
                base = at;
                lost = MAX_LOST_ROWS;
            }
            walk->top = row.line != NULL ? row : walk->top;
        }
        lost = row.line != NULL ? 0 : lost + 1;
        if (row.line == NULL)
            continue;
        rows[at] = last = row;
        lowest = row.line > lowest ? row.line : lowest;
    }
}

static const SheetWord *find_ff(SheetByte row) {
    for (const SheetWord *word = row.address + 1; word < line_end(row.line); word++)
        if (hex_byte(word) == UINT8_MAX)
            return word;
    return NULL;
}

/* The row of address 1, if this line is one: it holds FF, and so do most of the next five. */
static SheetByte find_start(const Walk *walk, const SheetLine *line) {
    for (size_t i = line->word_count < LEADING_WORDS ? line->word_count : LEADING_WORDS; i-- > 0;) {
        const SheetByte start = {.line = line, .address = &line->words[i]};
        if (read_value(start.address->text, 16, 4) != 1 || find_ff(start) == NULL)
            continue;
        size_t agreeing = 0;
        SheetByte last = start;
        for (int address = 2; address <= 6; address++) {
            const SheetByte row = find_in_column(walk, last, address, 1);
            agreeing += row.line != NULL && find_ff(row) != NULL;
            last = row.line != NULL ? row : last;
        }
        if (agreeing >= 3)
            return start;
    }
    return (SheetByte){0};
}

/* The words of a line that may hold one row's values. */
typedef struct {
    const SheetWord *first, *end;
} Stretch;

static Stretch own_words(const SheetByte rows[SHEET_EDID_MAX], const SheetByte *row) {
    Stretch stretch = {row->address + 1, line_end(row->line)};
    for (const SheetByte *other = row + 1; other < rows + SHEET_EDID_MAX; other++)
        if (other->line == row->line && other->address > row->address && other->address < stretch.end)
            stretch.end = other->address;
    return stretch;
}

/* Eight bits, or two words of four. */
static int find_binary(Stretch stretch) {
    for (const SheetWord *word = stretch.end; word-- > stretch.first;) {
        const int bits = read_value(word->text, 2, 8);
        if (bits != SHEET_NO_BYTE && strlen(word->text) == 8)
            return bits;
        if (bits != SHEET_NO_BYTE && word > stretch.first && strlen(word->text) == 4 &&
            strlen(word[-1].text) == 4 && read_value(word[-1].text, 2, 4) != SHEET_NO_BYTE)
            return read_value(word[-1].text, 2, 4) * 16 + bits;
    }
    return SHEET_NO_BYTE;
}

static const SheetWord *word_under(Stretch stretch, const SheetWord *column) {
    const SheetWord *best = NULL;
    for (const SheetWord *word = stretch.first; word < stretch.end && column != NULL; word++)
        if (offset(word, column) <= COLUMN_SLACK &&
            (best == NULL || offset(word, column) < offset(best, column)))
            best = word;
    return best;
}

/* Which columns the table has, as row 1 shows. */
typedef struct {
    bool binary;
    ptrdiff_t decimal; /* in words from the hex value, or 0 */
} Layout;

/* A word of the column in which the rows have most bytes in hex. */
static const SheetWord *find_hex_column(const Stretch *stretches, size_t count, Layout layout) {
    const SheetWord *best = NULL;
    size_t most = 0;
    for (size_t sample = 0; sample < count && sample < SAMPLE_ROWS; sample++)
        for (const SheetWord *column = stretches[sample].first; column < stretches[sample].end; column++) {
            size_t score = 0;
            for (size_t i = 0; i < count && hex_byte(column) != SHEET_NO_BYTE; i++) {
                const SheetWord *word = word_under(stretches[i], column);
                if (word != NULL && hex_byte(word) != SHEET_NO_BYTE)
                    score += 1U + (word->text[1] != '\0') +
                             (layout.binary && hex_byte(word) == find_binary(stretches[i]) ? 2U : 0U);
            }
            if (score > most ||
                (score == most && best != NULL && layout.decimal < 0 && column->left > best->right)) {
                most = score;
                best = column;
            }
        }
    return best;
}

static bool read_values(SheetByte *row, Stretch stretch, const SheetWord *column, Layout layout) {
    const SheetWord *hex = word_under(stretch, column);
    int *values = row->values;
    if (values[COLUMN_BINARY] == SHEET_NO_BYTE && layout.binary)
        values[COLUMN_BINARY] = find_binary(stretch);
    /* A long description pushes the values of its row out of their columns. */
    for (const SheetWord *word = stretch.first; word + 1 < stretch.end && layout.binary; word++)
        if (strlen(word[1].text) == 8 && hex_byte(word) != SHEET_NO_BYTE &&
            hex_byte(word) == read_value(word[1].text, 2, 8))
            hex = word;
    if (hex != NULL && sheet_is_tbd(hex->text)) {
        values[COLUMN_BINARY] = SHEET_NO_BYTE;
        return true;
    }
    if (hex != NULL && hex_byte(hex) != SHEET_NO_BYTE) {
        values[COLUMN_HEX] = hex_byte(hex);
        if (layout.decimal != 0 && layout.decimal < stretch.end - hex &&
            layout.decimal >= stretch.first - hex) {
            const int decimal = read_value(hex[layout.decimal].text, 10, 3);
            values[COLUMN_DECIMAL] = decimal <= UINT8_MAX ? decimal : SHEET_NO_BYTE;
        }
    }
    return values[COLUMN_HEX] != SHEET_NO_BYTE || values[COLUMN_BINARY] != SHEET_NO_BYTE;
}

/* The values of a row with a wrapped description may stand on a line of their own below it. */
static void read_wrapped(SheetByte *row, const SheetByte *next, const SheetWord *column, Layout layout) {
    if (next->line == NULL || next->line->page != row->line->page)
        return;
    for (const SheetLine *line = row->line + 1; line < next->line && line <= row->line + 2; line++)
        if (read_values(row, (Stretch){line->words, line_end(line)}, column, layout))
            return;
}

static Layout read_layout(const SheetByte rows[SHEET_EDID_MAX]) {
    const Stretch stretch = own_words(rows, &rows[1]);
    Layout layout = {.binary = find_binary(stretch) == UINT8_MAX};
    for (const SheetWord *word = stretch.first; word < stretch.end && layout.decimal == 0; word++)
        if (strcmp(word->text, "255") == 0)
            layout.decimal = word - find_ff(rows[1]);
    return layout;
}

/* Columns may move from page to page, so each run of rows under one another has its own. */
static void read_runs(SheetByte rows[SHEET_EDID_MAX]) {
    const Layout layout = read_layout(rows);
    for (size_t i = 0; i < SHEET_EDID_MAX; i++)
        for (ByteColumn column = 0; column < COLUMN_COUNT; column++)
            rows[i].values[column] = SHEET_NO_BYTE;
    for (size_t first = 0, count = 0; first<SHEET_EDID_MAX; first += count> 0 ? count : 1) {
        Stretch stretches[SHEET_EDID_MAX];
        SheetByte *run = &rows[first];
        for (count = 0; first + count < SHEET_EDID_MAX && run[count].line != NULL &&
                        run[count].line->page == run->line->page &&
                        offset(run[count].address, run->address) <= COLUMN_SLACK;
             count++)
            stretches[count] = own_words(rows, &run[count]);
        const SheetWord *column = find_hex_column(stretches, count, layout);
        for (size_t i = 0; i < count; i++)
            if (!read_values(&run[i], stretches[i], column, layout) && i + 1 < count)
                read_wrapped(&run[i], &run[i + 1], column, layout);
    }
}

size_t edid_table_read(const Sheet *sheet, SheetByte rows[SHEET_EDID_MAX]) {
    Walk walk = {.sheet = sheet, .radix = 16};
    LIST_EACH (const SheetLine, line, sheet->lines) {
        const SheetByte start = find_start(&walk, line);
        if (start.line == NULL)
            continue;
        follow(&walk, start, rows);
        /* Only addresses in hex have letters. */
        if (rows[0x0A].line == NULL && rows[0x0B].line == NULL && rows[0x0C].line == NULL) {
            walk.radix = 10;
            follow(&walk, start, rows);
        }
        read_runs(rows);
        size_t blocks = 1;
        while (blocks < SHEET_EDID_MAX / SHEET_EDID_BLOCK && rows[blocks * SHEET_EDID_BLOCK].line != NULL)
            blocks++;
        return blocks;
    }
    return 0;
}
