/* Each taken name remembers the last number that was tried after it, so that many labels which differ
 * only in punctuation take linear time. */
#include "emit/labels.h"

#include "emit/c_text.h"

#include <stdbool.h>

enum { LABEL_MAX_LENGTH = 48 };

/* Without these, the exact row T1_MIN would define the minimum of T1. */
static const char *const endings[] = {"", "_MIN", "_TYP", "_MAX"};

static bool is_free(Arena *arena, const json_t *taken, const char *name) {
    for (size_t index = 0; index < COUNT_OF(endings); index++) {
        if (json_object_get(taken, arena_printf(arena, "%s%s", name, endings[index])) != NULL)
            return false;
    }
    return true;
}

const char *label_claim(Arena *arena, json_t *taken, const char *label) {
    const char *word = c_upper(arena, c_word(arena, arena_printf(arena, "%.*s", LABEL_MAX_LENGTH, label)));
    if (word[0] == '\0')
        word = "UNNAMED";

    const char *counter = arena_printf(arena, "#%s", word);
    json_int_t repeats = json_integer_value(json_object_get(taken, counter));
    const char *name = word;
    while (!is_free(arena, taken, name))
        name = arena_printf(arena, "%s_%" JSON_INTEGER_FORMAT, word, ++repeats + 1);
    json_object_set_new(taken, counter, json_integer(repeats));

    for (size_t index = 0; index < COUNT_OF(endings); index++)
        json_object_set_new(taken, arena_printf(arena, "%s%s", name, endings[index]), json_true());
    return name;
}
