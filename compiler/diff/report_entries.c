/* Merges neighbouring changes that are one story: a run of pins, or harmless rows that came or went. */
#include "diff/report.h"

#include <stdlib.h>
#include <string.h>

enum { REASON_WIDTH = 200, LIST_WIDTH = 80, LEAST_LISTED = 3 };

static bool same_text(const char *left, const char *right) {
    return left == NULL || right == NULL ? left == right : strcmp(left, right) == 0;
}

/* 0 for a change to anything but a pin. */
static unsigned long pin_of(const Change *change) {
    static const char STEP[] = "].pin[";
    const char *index = strrchr(change->path, '[');
    const size_t before = strlen(STEP) - 1;
    if (index == NULL || (size_t)(index - change->path) < before ||
        strncmp(index - before, STEP, strlen(STEP)) != 0)
        return 0;
    char *end = NULL;
    const unsigned long number = strtoul(index + 1, &end, 10);
    return strcmp(end, "]") == 0 ? number : 0;
}

static bool same_story(const Change *left, const Change *right) {
    return left->effect == right->effect && same_text(left->section, right->section) &&
           same_text(left->reason, right->reason) &&
           (left->old_value == NULL) == (right->old_value == NULL) &&
           (left->new_value == NULL) == (right->new_value == NULL);
}

static bool continues_pins(const Change *last, const Change *next) {
    if (pin_of(last) == 0 || pin_of(next) == 0 || !same_story(last, next))
        return false;
    return (same_text(last->old_value, next->old_value) && same_text(last->new_value, next->new_value)) ||
           (last->reason != NULL && pin_of(next) == pin_of(last) + 1);
}

static bool continues_list(const Change *last, const Change *next) {
    return last->effect == EFFECT_SAFE && (last->old_value == NULL || last->new_value == NULL) &&
           pin_of(last) == 0 && pin_of(next) == 0 && same_story(last, next);
}

static size_t run_length(const Change *run, size_t most, bool (*continues)(const Change *, const Change *)) {
    size_t length = 1;
    while (length < most && continues(&run[length - 1], &run[length]))
        length++;
    return length;
}

/* "pins 23..24, 26" */
static const char *pin_numbers(Arena *arena, const Change *run, size_t length) {
    Text text = {.arena = arena};
    for (size_t at = 0; at < length; at++) {
        const unsigned long pin = pin_of(&run[at]);
        if (at == 0 || pin_of(&run[at - 1]) + 1 != pin)
            text_printf(&text, "%s%lu", at == 0 ? "pins " : ", ", pin);
        else if (at + 1 == length || pin_of(&run[at + 1]) != pin + 1)
            text_printf(&text, "..%lu", pin);
    }
    return report_clip(arena, text_string(&text), LIST_WIDTH);
}

static const char *old_of(const Change *change) {
    return change->old_value;
}

static const char *new_of(const Change *change) {
    return change->new_value;
}

/* The value that the pins share, or else their roles. */
static const char *pin_values(Arena *arena, const Change *run, size_t length,
                              const char *(*value_of)(const Change *)) {
    Text roles = {.arena = arena};
    size_t distinct = 0;
    for (size_t at = 0; at < length && value_of(run) != NULL; at++) {
        const char *value = value_of(&run[at]);
        if (at == 0 || !same_text(value, value_of(&run[at - 1])))
            text_printf(&roles, "%s%.*s", distinct++ > 0 ? ", " : "", (int)strcspn(value, " "), value);
    }
    return distinct > 1 ? text_string(&roles) : value_of(run);
}

static const char *listed_labels(Arena *arena, const Change *run, size_t length) {
    Text text = {.arena = arena};
    size_t at = 0;
    for (; at < length && text.length < LIST_WIDTH; at++)
        text_printf(&text, "%s%s", at > 0 ? ", " : "", report_label(arena, &run[at]));
    if (at < length)
        text_printf(&text, " and %zu more", length - at);
    return text_string(&text);
}

/* Returns the number of changes that the entry tells. */
static size_t take_entry(Arena *arena, const Change *run, size_t most, Entry *entry) {
    *entry = (Entry){.first = run,
                     .reason = run->reason != NULL ? report_clip(arena, run->reason, REASON_WIDTH) : NULL};
    size_t length = run_length(run, most, continues_pins);
    if (length > 1) {
        entry->label = pin_numbers(arena, run, length);
        entry->values = report_values(arena, pin_values(arena, run, length, old_of),
                                      pin_values(arena, run, length, new_of));
        return length;
    }
    length = run_length(run, most, continues_list);
    if (length >= LEAST_LISTED) {
        entry->label = arena_printf(arena, "%zu rows", length);
        entry->values =
            arena_printf(arena, "%s %s",
                         run->old_value == NULL ? "added:" : "removed:", listed_labels(arena, run, length));
        return length;
    }
    entry->label = report_label(arena, run);
    entry->values = report_values(arena, run->old_value, run->new_value);
    return 1;
}

EntryList report_entries(Arena *arena, const ChangeList *changes) {
    EntryList entries = {0};
    for (size_t at = 0; at < changes->count;)
        at += take_entry(arena, &changes->items[at], changes->count - at, LIST_ADD(arena, entries));
    return entries;
}
