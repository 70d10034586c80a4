/* Names are compared by edit distance: a letter added, dropped or changed costs one, and so do two
 * neighbours swapped. Case, and `-` for `_`, cost nothing. */
#include "base/suggest.h"

#include <stdbool.h>
#include <string.h>

enum { LONGEST_NAME = 63, LETTERS_PER_SLIP = 3, MOST_SLIPS = 3 };

static int folded(char letter) {
    if (letter >= 'A' && letter <= 'Z')
        return letter - 'A' + 'a';
    return letter == '-' ? '_' : letter;
}

static bool alike(char letter, char other) {
    return folded(letter) == folded(other);
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static size_t edit_distance(const char *typed, size_t typed_length, const char *known, size_t known_length) {
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t t = 0; t <= typed_length; t++) {
        for (size_t k = 0; k <= known_length; k++) {
            if (t == 0 || k == 0) {
                cost[t][k] = t + k;
                continue;
            }
            const size_t changed = cost[t - 1][k - 1] + !alike(typed[t - 1], known[k - 1]);
            cost[t][k] = smaller(changed, smaller(cost[t - 1][k], cost[t][k - 1]) + 1);
            if (t > 1 && k > 1 && alike(typed[t - 1], known[k - 2]) && alike(typed[t - 2], known[k - 1]))
                cost[t][k] = smaller(cost[t][k], cost[t - 2][k - 2] + 1);
        }
    }
    return cost[typed_length][known_length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
    const size_t typed_length = strnlen(suggestion->typed, LONGEST_NAME + 1);
    const size_t known_length = strnlen(candidate, LONGEST_NAME + 1);
    const size_t longer = typed_length > known_length ? typed_length : known_length;
    const size_t allowed = smaller((longer + 1) / LETTERS_PER_SLIP, MOST_SLIPS);
    if (longer > LONGEST_NAME || longer - smaller(typed_length, known_length) > allowed)
        return;

    const size_t distance = edit_distance(suggestion->typed, typed_length, candidate, known_length);
    if (distance <= allowed && (suggestion->best == NULL || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

/* Where the whole part ends, if `mark` parts it into thousands or does not occur in it; otherwise NULL. */
static const char *after_thousands(const char *number, char mark) {
    static const char digits[] = "0123456789";
    number += strspn(number, "+-");
    const size_t leading = strspn(number, digits);
    const char *rest = number + leading;
    while (leading <= 3 && *number != '0' && *rest == mark && strspn(rest + 1, digits) == 3)
        rest += 4;
    return *rest != mark ? rest : NULL;
}

/* Whether the number can be read with these two marks. */
static bool reads_with(const char *number, char thousands_mark, char decimal_mark) {
    const char *rest = after_thousands(number, thousands_mark);
    return rest != NULL && strpbrk(rest + (*rest == decimal_mark), ",.") == NULL;
}

static const char *respelt(Arena *arena, const char *number, char decimal_mark) {
    char *plain = arena_alloc(arena, strlen(number) + 1);
    for (char *end = plain; *number != '\0'; number++) {
        if (*number == decimal_mark)
            *end++ = '.';
        else if (*number != ',' && *number != '.')
            *end++ = *number;
    }
    return plain;
}

const char *suggest_without_comma(Arena *arena, const char *number) {
    const bool decimal = reads_with(number, '.', ',');
    const bool thousands = reads_with(number, ',', '.');
    if (decimal && thousands)
        return arena_printf(arena,
                            "the comma in `%s` is ambiguous: write `%s` with no thousands separator, or `%s` "
                            "with a decimal point",
                            number, respelt(arena, number, '.'), respelt(arena, number, ','));
    if (decimal)
        return arena_printf(arena, "`%s` has a decimal comma: write `%s`, with a decimal point", number,
                            respelt(arena, number, ','));
    if (thousands)
        return arena_printf(arena, "`%s` has a comma as a thousands separator: write `%s`", number,
                            respelt(arena, number, '.'));
    return arena_printf(arena, "`%s` is no number: write a decimal point, and no comma between digits",
                        number);
}
