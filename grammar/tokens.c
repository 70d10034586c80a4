/* The values of tokens, and the little context that tells a unit or a reserved word from a name:
 * the token before, the character after, and the part of the statement. */
#include "tokens.h"

#include "base/unit.h"
#include "parser.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *word;
    int kind;
    unsigned parts;
} reserved_words[] = {
    {"was", WAS, PART_HEAD},
    {"accept", ACCEPT, PART_HEAD},
    {"require", REQUIRE, PART_HEAD},
    {"when", WHEN, PART_CONDITION},
    {"and", AND, PART_CONDITION},
    {"or", OR, PART_CONDITION},
    {"TBD", TBD, PART_VALUE | PART_CONDITION},
    {"from", FROM, PART_VALUE | PART_CONDITION},
    {"to", TO, PART_VALUE | PART_CONDITION},
    {"by", BY, PART_VALUE | PART_CONDITION},
    {"assumed", ASSUMED, PART_VALUE | PART_CONDITION},
};

static const char *matched(const Reader *reader) {
    return reader->folded.text + reader->start;
}

static size_t matched_length(const Reader *reader) {
    return reader->end - reader->start;
}

static Span matched_span(const Reader *reader) {
    return fold_span(&reader->folded, reader->start, reader->end);
}

static bool matched_is(const Reader *reader, const char *word) {
    return strlen(word) == matched_length(reader) && memcmp(matched(reader), word, strlen(word)) == 0;
}

static bool last_step_is(const Reader *reader, const char *step) {
    const size_t length = strlen(step);
    const char *end = reader->folded.text + reader->end;
    return matched_is(reader, step) || (matched_length(reader) > length && *(end - length - 1) == '.' &&
                                        memcmp(end - length, step, length) == 0);
}

static const char *after_gap(const char *text) {
    return text + strspn(text, " \t");
}

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static bool touches_number(const Reader *reader) {
    return reader->previous == NUMBER && reader->previous_end == reader->start;
}

static bool starts_statement(const Reader *reader) {
    return reader->previous == NEWLINE || reader->previous == WAS;
}

int token_bad(Reader *reader, const char *message) {
    reader->bad = (Mistake){"syntax", message, matched_span(reader)};
    return BAD;
}

static int beyond_limit(Reader *reader, const char *message) {
    reader->bad = (Mistake){"limit", message, matched_span(reader)};
    return BAD;
}

int token_stray(Reader *reader) {
    size_t size = 0;
    const uint32_t code = fold_decode(reader->folded.source->text + matched_span(reader).start, &size);
    const char *name = code > ' ' && code < 0x7F ? arena_printf(reader->arena, "`%c`", (char)code)
                                                 : arena_printf(reader->arena, "U+%04X", (unsigned)code);
    return token_bad(reader, arena_printf(reader->arena,
                                          "the character %s can stand only in a string or a comment", name));
}

int token_parenthesis(Reader *reader) {
    if (*matched(reader) == ')') {
        reader->parentheses -= reader->parentheses > 0;
        return ')';
    }
    if (++reader->parentheses > SYNTAX_MAX_DEPTH) {
        return beyond_limit(
            reader, arena_printf(reader->arena, "parentheses nest at most %d deep", SYNTAX_MAX_DEPTH));
    }
    return '(';
}

int token_text(Reader *reader, int kind, Term **term) {
    *term = term_new(reader->arena, kind == DATE ? TERM_DATE : TERM_WORD, matched_span(reader));
    (*term)->text = arena_copy(reader->arena, matched(reader), matched_length(reader));
    return kind;
}

int token_section(Reader *reader, Term **term) {
    token_text(reader, SECTION, term);
    (*term)->text = after_gap((*term)->text + 1);
    return SECTION;
}

int token_unit(Reader *reader, const char *name, Term **term) {
    *term = term_new(reader->arena, TERM_WORD, matched_span(reader));
    (*term)->text = name;
    return UNIT;
}

static int too_many_digits(Reader *reader) {
    return beyond_limit(reader, arena_printf(reader->arena, "a number has at most %d decimal digits",
                                             DECIMAL_MAX_LITERAL_DIGITS));
}

int token_number(Reader *reader, Term **term) {
    const char *text = matched(reader);
    const size_t length = matched_length(reader);
    const bool has_sign = !is_digit(text[0]);
    const bool hex = length > 2U + has_sign && (text[1 + has_sign] | 0x20) == 'x';
    if (has_sign && touches_number(reader)) {
        return token_bad(reader, "limits are written `min | typ | max`, and a run of pins `1..3`");
    }
    if (reader->part != PART_HEAD && !hex && text[length] == ',' && is_digit(text[length + 1])) {
        reader->end += 1 + (uint32_t)strspn(text + length + 1, "0123456789");
        token_bad(reader, "a comma between digits is ambiguous: write a decimal point (`3.3`), no thousands "
                          "separator (`10000`), or a space after the comma of a list (`1, 2`)");
        reader->end = reader->start + (uint32_t)length;
        return BAD;
    }
    if (hex && has_sign) {
        return token_bad(reader, "a hexadecimal number has no sign");
    }
    *term = term_new(reader->arena, TERM_NUMBER, matched_span(reader));
    if (length > UINT8_MAX || !decimal_parse(text, length, &(*term)->number)) {
        return too_many_digits(reader);
    }
    (*term)->hex_digits = hex ? (uint8_t)(length - 2) : 0;
    return NUMBER;
}

int token_interval(Reader *reader, Term **term) {
    const char *first = matched(reader);
    const char *end = first + matched_length(reader);
    const char *dots = first;
    while (dots[0] != '.' || dots[1] != '.') {
        dots++;
    }
    const char *last = dots + 2 + strspn(dots + 2, " \t\f\v\r");
    while (strchr(" \t\f\v\r", dots[-1]) != NULL) {
        dots--;
    }
    *term = term_new(reader->arena, TERM_INTERVAL, matched_span(reader));
    const bool fits = decimal_parse(first, (size_t)(dots - first), &(*term)->number) &&
                      decimal_parse(last, (size_t)(end - last), &(*term)->last);
    return fits ? INTERVAL : too_many_digits(reader);
}

static int reserved_kind(const Reader *reader) {
    const char *next = after_gap(reader->folded.text + reader->end);
    Part part = reader->part;
    if (part == PART_HEAD) {
        if (*next == '[' && last_step_is(reader, "require")) {
            return REQUIRE_STEP;
        }
        if (reader->previous == '.' ||
            (starts_statement(reader) && *next != '\0' && strchr("=[.{@", *next) != NULL)) {
            return WORD;
        }
        if (!starts_statement(reader)) {
            return matched_is(reader, "TBD") ? TBD : WORD;
        }
    }
    for (size_t i = 0; i < COUNT_OF(reserved_words); i++) {
        if ((reserved_words[i].parts & part) != 0 && matched_is(reader, reserved_words[i].word)) {
            return reserved_words[i].kind;
        }
    }
    return WORD;
}

static bool takes_unit(const Reader *reader) {
    const int previous = reader->previous;
    return previous == NUMBER || previous == INTERVAL ||
           (reader->part == PART_VALUE && (previous == '-' || previous == TBD));
}

/* The `x` of `1600 x 900` and of `1600 x900`. */
static bool is_times(const Reader *reader) {
    const char *text = matched(reader);
    const int previous = reader->previous;
    const bool after_term =
        takes_unit(reader) || previous == UNIT || previous == WORD || previous == STRING || previous == DATE;
    return reader->part != PART_HEAD && after_term && (text[0] | 0x20) == 'x' &&
           (matched_length(reader) == 1 || is_digit(text[1]));
}

bool token_precedes_times(const Reader *reader) {
    const char *next = reader->folded.text + reader->end;
    return reader->part != PART_HEAD && (next[0] | 0x20) == 'x' && is_digit(next[1]);
}

/* In a condition a slash divides, unless it is part of a known unit. */
static void leave_division(Reader *reader) {
    const char *slash = memchr(matched(reader), '/', matched_length(reader));
    if (slash == NULL || reader->part == PART_VALUE) {
        return;
    }
    if (!takes_unit(reader) ||
        unit_find(arena_copy(reader->arena, matched(reader), matched_length(reader))) == NULL) {
        reader->end = reader->start + (uint32_t)(slash - matched(reader));
    }
}

int token_word(Reader *reader, Term **term) {
    if (is_times(reader)) {
        reader->end = reader->start + 1;
        return TIMES;
    }
    leave_division(reader);
    const int kind = reserved_kind(reader);
    if (kind != WORD && kind != REQUIRE_STEP) {
        return kind;
    }
    return token_text(reader, kind == WORD && takes_unit(reader) ? UNIT : kind, term);
}

bool token_is_inch_mark(const Reader *reader) {
    if (!touches_number(reader) || reader->part == PART_HEAD) {
        return false;
    }
    const char *next = after_gap(matched(reader) + 1);
    return strchr("\n#@|}\"" FOLDED_CURLY_QUOTE FOLDED_TIMES, *next) != NULL ||
           strncmp(next, "assumed ", 8) == 0 || (*next == 'x' && is_digit(*after_gap(next + 1)));
}

static void add_utf8(Text *text, uint32_t code) {
    static const uint8_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    const unsigned trailing = (unsigned)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text_add_char(text, (char)(leads[trailing] | code >> (6 * trailing)));
    for (unsigned left = trailing; left > 0; left--) {
        text_add_char(text, (char)(0x80 | (code >> (6 * (left - 1)) & 0x3F)));
    }
}

/* Reads what follows a backslash. Returns its end, or NULL if it is no escape. */
static const char *add_escape(Text *text, const char *escape) {
    static const char letters[] = "\"\\nt";
    const char *letter = memchr(letters, *escape, sizeof letters - 1);
    if (letter != NULL) {
        text_add_char(text, "\"\\\n\t"[letter - letters]);
        return escape + 1;
    }
    if (escape[0] != 'u' || escape[1] != '{') {
        return NULL;
    }
    const size_t digits = strspn(escape + 2, "0123456789abcdefABCDEF");
    if (digits == 0 || digits > 6 || escape[2 + digits] != '}') {
        return NULL;
    }
    const unsigned long code = strtoul(escape + 2, NULL, 16);
    if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) {
        return NULL;
    }
    add_utf8(text, (uint32_t)code);
    return escape + 3 + digits;
}

int token_string(Reader *reader, Term **term) {
    const Folded *folded = &reader->folded;
    const char *at = folded->source->text + fold_span(folded, reader->start, reader->start + 1).end;
    const char *end = folded->source->text + fold_span(folded, reader->end - 1, reader->end).start;
    Text text = {.arena = reader->arena};
    while (at < end) {
        const char *backslash = memchr(at, '\\', (size_t)(end - at));
        text_add_bytes(&text, at, (size_t)((backslash != NULL ? backslash : end) - at));
        at = backslash != NULL ? add_escape(&text, backslash + 1) : end;
        if (at == NULL) {
            token_bad(reader, "the escapes are \\\", \\\\, \\n, \\t, and \\u{1B} for any character but NUL");
            reader->bad.span.start = (uint32_t)(backslash - folded->source->text);
            return BAD;
        }
    }
    *term = term_new(reader->arena, TERM_STRING, matched_span(reader));
    (*term)->text = text_string(&text);
    return STRING;
}

/* A brace that ends the line is left to open or close its block. */
int token_unclosed_string(Reader *reader) {
    const char *text = matched(reader);
    size_t last = matched_length(reader) - 1;
    while (text[last] == ' ' || text[last] == '\t') {
        last--;
    }
    if (text[last] == '{' || (text[last] == '}' && memchr(text, '{', last) == NULL)) {
        reader->end = reader->start + (uint32_t)last;
    }
    return token_bad(reader, "this string has no closing `\"` on its line");
}

void token_byte(Reader *reader, ByteKind kind) {
    const uint32_t value = kind == BYTE_AUTO ? 0 : (uint32_t)strtoul(matched(reader), NULL, 16);
    *LIST_ADD(reader->arena, reader->bytes->bytes) = (ByteItem){kind, value, matched_span(reader)};
}

/* A line in another notation is one mistake, not sixteen. */
void token_bad_byte(Reader *reader) {
    const Span span = matched_span(reader);
    bool new_line = true;
    if (reader->bytes->damaged) {
        new_line =
            memchr(span.source->text + reader->bad.span.end, '\n', span.start - reader->bad.span.end) != NULL;
    }
    if (new_line) {
        reader_mistake(
            reader, "syntax", span,
            "a byte is two hex digits (`0F`) or `auto`, and a label two to four with a colon (`10:`)");
    }
    reader->bad.span = span;
    reader->bytes->damaged = true;
}

void token_unclosed_bytes(Reader *reader) {
    reader_mistake(reader, "syntax", reader->bytes->span, "this `{` has no closing `}`");
    reader->bytes->damaged = true;
}

void token_passed(Reader *reader) {
    const int kind = reader->token;
    if (kind == WORD) {
        reader->bytes_follow = reader->part == PART_HEAD && last_step_is(reader, "bytes") &&
                               (starts_statement(reader) || reader->previous == '.');
    } else if (kind != SECTION && kind != '@' && reader->previous != '@' && kind != BAD) {
        reader->bytes_follow = false;
    }
    reader->previous = kind;
    reader->previous_span = reader->span;
    reader->previous_end = reader->end;
    if (kind == NEWLINE || kind == '{' || kind == '}' || kind == BYTES) {
        reader->previous = NEWLINE;
        reader->part = PART_HEAD;
        reader->parentheses = 0;
        reader->in_index = false;
        reader->joiner = 0;
        reader->waives = false;
        reader->patches_requirement = false;
    } else if (kind == '[' || kind == ']') {
        reader->in_index = kind == '[';
    } else if (reader->part == PART_VALUE && (kind == '|' || kind == ',' || kind == TIMES)) {
        reader->joiner = kind;
    } else if (kind == ACCEPT) {
        reader->waives = true;
    } else if (kind == REQUIRE_STEP) {
        reader->patches_requirement = true;
    } else if (kind == REQUIRE) {
        reader->part = PART_CONDITION;
    } else if (kind == '=' && reader->part == PART_HEAD) {
        reader->part = reader->patches_requirement ? PART_CONDITION : PART_VALUE;
    }
}
