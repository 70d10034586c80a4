/* Runs the comparisons of the parts. */
#include "diff/diff.h"

const char *effect_name(Effect effect) {
    static const char *const names[EFFECT_COUNT] = {
        [EFFECT_SAFE] = "safe",
        [EFFECT_UNKNOWN] = "unknown",
        [EFFECT_BREAKING] = "breaking",
        [EFFECT_HAZARD] = "hazard",
    };
    return names[effect];
}

Diff diff_panels(Arena *arena, const Panel *old_panel, const Panel *new_panel, bool edids_only) {
    Diff diff = {.arena = arena, .old_panel = old_panel, .new_panel = new_panel};
    if (!edids_only) {
        diff_tables(&diff);
        diff_connectors(&diff);
        diff_delays(&diff);
    }
    diff_edids(&diff);
    return diff;
}

Effect diff_worst(const Diff *diff) {
    Effect worst = EFFECT_SAFE;
    LIST_EACH (const Change, change, diff->changes)
        worst = change->effect > worst ? change->effect : worst;
    return worst;
}
