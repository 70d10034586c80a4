/* The little context that tells a unit or a reserved word from a name: the token before, the character
 * after, and the part of the statement. */
#include "context.h"

#include "base/unit.h"
#include "matched.h"
#include "parser.h"

#include <string.h>

static const struct {
    char word[sizeof "assumed"];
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

static bool matched_is(const Reader *reader, const char *word) {
    return *word == *matched(reader) && strlen(word) == matched_length(reader) &&
           memcmp(matched(reader), word, strlen(word)) == 0;
}

static bool last_step_is(const Reader *reader, const char *step) {
    const size_t length = strlen(step);
    const char *end = reader->folded.plain->text + reader->end;
    return matched_is(reader, step) || (matched_length(reader) > length && *(end - length - 1) == '.' &&
                                        memcmp(end - length, step, length) == 0);
}

static bool starts_statement(const Reader *reader) {
    return reader->previous == NEWLINE || reader->previous == WAS;
}

static int reserved_kind(const Reader *reader) {
    const char *next = after_gap(reader->folded.plain->text + reader->end);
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
    const char first = *matched(reader);
    for (size_t i = 0; i < COUNT_OF(reserved_words); i++) {
        if (reserved_words[i].word[0] == first && (reserved_words[i].parts & part) != 0 &&
            matched_is(reader, reserved_words[i].word)) {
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

bool context_precedes_times(const Reader *reader) {
    const char *next = reader->folded.plain->text + reader->end;
    return reader->part != PART_HEAD && (next[0] | 0x20) == 'x' && is_digit(next[1]);
}

static bool matches_unit(const Reader *reader) {
    for (size_t i = 0; unit_at(i) != NULL; i++) {
        if (matched_is(reader, unit_at(i)->name)) {
            return true;
        }
    }
    return false;
}

/* In a condition a slash divides, unless it is part of a known unit. */
static void leave_division(Reader *reader) {
    const char *slash =
        reader->part != PART_VALUE ? memchr(matched(reader), '/', matched_length(reader)) : NULL;
    if (slash == NULL) {
        return;
    }
    if (!takes_unit(reader) || !matches_unit(reader)) {
        reader->end = reader->start + (uint32_t)(slash - matched(reader));
    }
}

int context_word_kind(Reader *reader) {
    if (is_times(reader)) {
        reader->end = reader->start + 1;
        return TIMES;
    }
    leave_division(reader);
    const int kind = reserved_kind(reader);
    return kind == WORD && takes_unit(reader) ? UNIT : kind;
}

bool context_is_inch_mark(const Reader *reader) {
    if (!touches_number(reader) || reader->part == PART_HEAD) {
        return false;
    }
    const char *next = after_gap(matched(reader) + 1);
    return strchr("\n#@|}\"" FOLDED_CURLY_QUOTE FOLDED_TIMES, *next) != NULL ||
           strncmp(next, "assumed ", 8) == 0 || (*next == 'x' && is_digit(*after_gap(next + 1)));
}

void context_pass_token(Reader *reader) {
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
