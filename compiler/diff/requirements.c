/* Requirements that mean the same cancel out. The rest are paired by the keys that they name, then by their
 * place, and judged by which follows from the other. */
#include "diff/judge.h"

#include "diff/implication.h"
#include "model/formula.h"

typedef struct {
    const Requirement *requirement;
    bool settled;
} Entry;

typedef LIST(Entry) Entries;

typedef bool Likeness(const Diff *diff, const Requirement *before, const Requirement *after);

static Relation relation_of(const Diff *diff, const Requirement *before, const Requirement *after) {
    if (before->condition == NULL || after->condition == NULL)
        return before->condition == after->condition && before->section == after->section
                   ? RELATION_EQUIVALENT
                   : RELATION_UNDECIDED;
    if (before->section == after->section && texts_equal(before->origin.written, after->origin.written) &&
        clock_factor(diff, OLD) == clock_factor(diff, NEW))
        return RELATION_EQUIVALENT;
    return demands_relation((Demands){before, 1, clock_factor(diff, OLD)},
                            (Demands){after, 1, clock_factor(diff, NEW)});
}

static bool names(const Requirement *requirement, KeyId key) {
    return formula_names(requirement->condition, key) || formula_names(requirement->guard, key);
}

static bool same_keys(const Diff *diff, const Requirement *before, const Requirement *after) {
    (void)diff;
    for (KeyId key = 0; key < KEY_COUNT; key++)
        if (names(before, key) != names(after, key))
            return false;
    return true;
}

static bool equivalent(const Diff *diff, const Requirement *before, const Requirement *after) {
    return same_keys(diff, before, after) && relation_of(diff, before, after) == RELATION_EQUIVALENT;
}

static bool same_place(const Diff *diff, const Requirement *before, const Requirement *after) {
    (void)diff;
    return before->section == after->section && before->number == after->number;
}

static Judgement judge(const Diff *diff, const Requirement *before, const Requirement *after) {
    static const Judgement judgements[] = {
        [RELATION_UNDECIDED] = {EFFECT_UNKNOWN, "neither requirement can be shown to follow from the other"},
        [RELATION_EQUIVALENT] = {EFFECT_SAFE, NULL},
        [RELATION_LOOSER] = {EFFECT_SAFE, "the requirement is looser"},
        [RELATION_TIGHTER] = {EFFECT_BREAKING, "the requirement forbids values that were allowed"},
    };
    if ((before != NULL && before->condition == NULL) || (after != NULL && after->condition == NULL))
        return (Judgement){EFFECT_UNKNOWN, "the requirement is TBD for one panel"};
    if (after == NULL)
        return (Judgement){EFFECT_SAFE, NULL};
    if (before == NULL)
        return (Judgement){EFFECT_BREAKING, "the requirement is new"};
    return judgements[relation_of(diff, before, after)];
}

/* Of two places a path takes the earlier, so that it is the same with the sides swapped. */
static const Requirement *earlier(const Requirement *left, const Requirement *right) {
    if (left->section != right->section)
        return left->section < right->section ? left : right;
    return left->number <= right->number ? left : right;
}

static Change change_at(const Diff *diff, const Requirement *named, const Requirement *before,
                        const Requirement *after) {
    return (Change){.section = section_name(named->section),
                    .path = requirement_path(diff->arena, named),
                    .old_value = before != NULL ? before->origin.written : NULL,
                    .new_value = after != NULL ? after->origin.written : NULL};
}

static void pair_up(Diff *diff, const Entries *sides, Likeness *alike) {
    LIST_EACH (Entry, old_entry, sides[OLD]) {
        LIST_EACH (Entry, new_entry, sides[NEW]) {
            const Requirement *before = old_entry->requirement;
            const Requirement *after = new_entry->requirement;
            if (old_entry->settled || new_entry->settled || !alike(diff, before, after))
                continue;
            old_entry->settled = new_entry->settled = true;
            const Change change = change_at(diff, earlier(before, after), before, after);
            if (relation_of(diff, before, after) == RELATION_EQUIVALENT)
                add_if_notes_differ(diff, change, note_text(diff->arena, before->origin.note),
                                    note_text(diff->arena, after->origin.note));
            else
                add_judged(diff, change, judge(diff, before, after));
        }
    }
}

/* Whether the two sides demand the same as a whole, as when one splits an `and` or says a thing twice. */
static bool equivalent_together(const Diff *diff) {
    Demands demands[SIDE_COUNT];
    for (Side side = OLD; side < SIDE_COUNT; side++) {
        const Panel *panel = side_panel(diff, side);
        LIST_EACH (const Requirement, requirement, panel->requirements)
            if (requirement->condition == NULL)
                return false;
        demands[side] =
            (Demands){panel->requirements.items, panel->requirements.count, clock_factor(diff, side)};
    }
    return demands_relation(demands[OLD], demands[NEW]) == RELATION_EQUIVALENT;
}

void diff_requirements(Diff *diff) {
    Entries sides[SIDE_COUNT] = {0};
    for (Side side = OLD; side < SIDE_COUNT; side++)
        LIST_EACH (const Requirement, requirement, side_panel(diff, side)->requirements)
            *LIST_ADD(diff->arena, sides[side]) = (Entry){.requirement = requirement};

    pair_up(diff, sides, equivalent);
    if (equivalent_together(diff))
        return;
    pair_up(diff, sides, same_keys);
    pair_up(diff, sides, same_place);
    for (Side side = OLD; side < SIDE_COUNT; side++) {
        LIST_EACH (const Entry, entry, sides[side]) {
            const Requirement *before = side == OLD ? entry->requirement : NULL;
            const Requirement *after = side == NEW ? entry->requirement : NULL;
            if (!entry->settled)
                add_judged(diff, change_at(diff, entry->requirement, before, after),
                           judge(diff, before, after));
        }
    }
}
