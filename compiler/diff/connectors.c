/* Connectors are paired by name, and those left over by how much they have in common. */
#include "diff/pins.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

typedef enum { PARTS_SAME, PARTS_SUFFIX, PARTS_DIFFERENT } PartLikeness;

/* In lower case, without ASCII punctuation or spaces. */
static const char *bare_part(Arena *arena, const char *part) {
    Text bare = {.arena = arena};
    for (const unsigned char *at = (const unsigned char *)part; *at != '\0'; at++)
        if (!ispunct(*at) && !isspace(*at))
            text_add_char(&bare, (char)tolower(*at));
    return text_string(&bare);
}

static size_t length_without_suffix(const char *part) {
    size_t length = strlen(part);
    while (length > 0 && isalpha((unsigned char)part[length - 1]))
        length--;
    return length;
}

static PartLikeness compare_parts(Arena *arena, const char *left, const char *right) {
    left = bare_part(arena, left);
    right = bare_part(arena, right);
    if (strcmp(left, right) == 0)
        return PARTS_SAME;
    const size_t stem = length_without_suffix(left);
    return stem > 0 && stem == length_without_suffix(right) && strncmp(left, right, stem) == 0
               ? PARTS_SUFFIX
               : PARTS_DIFFERENT;
}

static bool both_named(const ConnectorPair *pair, ConnectorField field) {
    return pair->sides[OLD]->fields[field].text != NULL && pair->sides[NEW]->fields[field].text != NULL;
}

static PartLikeness field_likeness(Arena *arena, const ConnectorPair *pair, ConnectorField field) {
    const Statement *before = &pair->sides[OLD]->fields[field];
    const Statement *after = &pair->sides[NEW]->fields[field];
    if (both_named(pair, field) && field != CONNECTOR_MAKER)
        return compare_parts(arena, before->text, after->text);
    return statement_equal(before, after) ? PARTS_SAME : PARTS_DIFFERENT;
}

static Judgement judge_field(Arena *arena, const ConnectorPair *pair, ConnectorField field) {
    if (field == CONNECTOR_MATING && both_named(pair, CONNECTOR_PART)) {
        const PartLikeness parts = field_likeness(arena, pair, CONNECTOR_PART);
        if (parts == PARTS_SAME)
            return (Judgement){EFFECT_SAFE, "the panel's own connector is the same"};
        if (parts == PARTS_SUFFIX)
            return (Judgement){EFFECT_UNKNOWN, "the panel's own connector may be the same"};
    }
    if (field_likeness(arena, pair, field) == PARTS_SUFFIX)
        return (Judgement){EFFECT_UNKNOWN, "only the last letters differ, which may stand for the packaging"};
    return judge_values(arena, connector_key(field), &pair->sides[OLD]->fields[field],
                        &pair->sides[NEW]->fields[field]);
}

static void diff_field(Diff *diff, const ConnectorPair *pair, ConnectorField field) {
    Arena *arena = diff->arena;
    const Origin *before = &pair->sides[OLD]->fields[field].origin;
    const Origin *after = &pair->sides[NEW]->fields[field].origin;
    const Change change = {
        .section = pair->heading,
        .path = arena_printf(arena, "%s.%s", connector_path(arena, pair->named), connector_key(field)->name),
        .old_value = before->written,
        .new_value = after->written};
    if (field_likeness(arena, pair, field) == PARTS_SAME)
        add_if_notes_differ(diff, change, note_text(arena, before->note), note_text(arena, after->note));
    else
        add_judged(diff, change, judge_field(arena, pair, field));
}

static const char *heading_of(Arena *arena, const Connector *connector) {
    return arena_printf(arena, "connector %s", note_text(arena, connector->name));
}

/* Of two names the paths take the first in byte order, so that they are the same with the sides swapped. */
static ConnectorPair pair_of(const Connector *before, const Connector *after) {
    return (ConnectorPair){{before, after}, strcmp(before->name, after->name) <= 0 ? before : after, NULL};
}

static size_t likeness(const ConnectorPair *pair) {
    const Connector *before = pair->sides[OLD];
    const Connector *after = pair->sides[NEW];
    size_t score = 1 + (before->pins.count == after->pins.count);
    score += both_named(pair, CONNECTOR_PART) &&
             texts_equal(before->fields[CONNECTOR_PART].text, after->fields[CONNECTOR_PART].text);
    LIST_EACH (const Pin, pin, before->pins) {
        const Pin *other = connector_pin(after, pin->number);
        score += other != NULL && other->role == pin->role;
    }
    return score;
}

typedef struct {
    ConnectorPairs pairs;
    bool *paired[SIDE_COUNT]; /* by the connector's position */
} Pairing;

static void add_pair(const Diff *diff, Pairing *pairing, ConnectorPair pair) {
    for (Side side = OLD; side < SIDE_COUNT; side++)
        pairing->paired[side][pair.sides[side] - side_panel(diff, side)->connectors.items] = true;
    pair.heading = heading_of(diff->arena, pair.named);
    *LIST_ADD(diff->arena, pairing->pairs) = pair;
}

static bool pair_most_alike(const Diff *diff, Pairing *pairing) {
    ConnectorPair best = {0};
    size_t best_score = 0;
    for (size_t i = 0; i < diff->old_panel->connectors.count; i++) {
        for (size_t j = 0; j < diff->new_panel->connectors.count && !pairing->paired[OLD][i]; j++) {
            const ConnectorPair pair =
                pair_of(&diff->old_panel->connectors.items[i], &diff->new_panel->connectors.items[j]);
            const size_t score = pairing->paired[NEW][j] ? 0 : likeness(&pair);
            if (score > best_score) {
                best = pair;
                best_score = score;
            }
        }
    }
    if (best.named != NULL)
        add_pair(diff, pairing, best);
    return best.named != NULL;
}

static void add_unpaired(Diff *diff, Side side, const Connector *connector) {
    const char *value = arena_printf(diff->arena, "%zu pins", connector->pins.count);
    const Change change = {.section = heading_of(diff->arena, connector),
                           .path = connector_path(diff->arena, connector),
                           .old_value = side == OLD ? value : NULL,
                           .new_value = side == NEW ? value : NULL};
    if (side_panel(diff, side == OLD ? NEW : OLD)->connectors.count == 0)
        add_judged(diff, change, (Judgement){EFFECT_UNKNOWN, "one panel gives no connector"});
    else
        add_judged(diff, change,
                   (Judgement){EFFECT_BREAKING, side == OLD ? "the new panel has no such connector"
                                                            : "the board has no plug for it"});
}

void diff_connectors(Diff *diff) {
    Pairing pairing = {0};
    for (Side side = OLD; side < SIDE_COUNT; side++)
        pairing.paired[side] =
            arena_alloc(diff->arena, (side_panel(diff, side)->connectors.count + 1) * sizeof(bool));
    LIST_EACH (const Connector, before, diff->old_panel->connectors)
        LIST_EACH (const Connector, after, diff->new_panel->connectors)
            if (strcmp(before->name, after->name) == 0)
                add_pair(diff, &pairing, pair_of(before, after));
    while (pair_most_alike(diff, &pairing))
        continue;

    LIST_EACH (const ConnectorPair, pair, pairing.pairs) {
        for (ConnectorField field = 0; field < CONNECTOR_FIELD_COUNT; field++)
            diff_field(diff, pair, field);
        diff_pins(diff, pair, &pairing.pairs);
    }
    for (Side side = OLD; side < SIDE_COUNT; side++)
        for (size_t i = 0; i < side_panel(diff, side)->connectors.count; i++)
            if (!pairing.paired[side][i])
                add_unpaired(diff, side, &side_panel(diff, side)->connectors.items[i]);
}
