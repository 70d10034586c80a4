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

static bool is_only_edid(const Panel *panel) {
    for (KeyId key = 0; key < KEY_COUNT; key++)
        if (panel_has(panel, key))
            return false;
    return panel->connectors.count + panel->delays.count + panel->requirements.count + panel->infos.count ==
               0 &&
           (panel->edid.size > 0 || panel->edid_tbd);
}

/* Its name and its preferred mode, as far as it has them. */
static const char *outline(Arena *arena, const Panel *panel) {
    Text text = {.arena = arena};
    text_add(&text, panel->name != NULL ? arena_printf(arena, "\"%s\"", panel->name) : "unnamed");
    const Mode *mode = &panel->preferred.mode;
    if (panel->preferred.source != MODE_NONE)
        text_printf(&text, ", %d x %d at %s Hz", (int)mode->h.active,
                    (int)mode->v.active * (mode->flags & PANELRT_MODE_INTERLACED ? 2 : 1),
                    decimal_text(arena, decimal_trim(decimal_round(mode_rate_hz(mode), 2, ROUND_NEAREST))));
    return text_string(&text);
}

static void diff_presence(Diff *diff) {
    Change change = {.section = "panel", .path = "panel"};
    if (diff->new_panel != NULL) {
        change.new_value = outline(diff->arena, diff->new_panel);
        change.effect = EFFECT_UNKNOWN;
        change.reason = "there is no old panel to hold it against";
    } else {
        change.old_value = outline(diff->arena, diff->old_panel);
        change.effect = EFFECT_BREAKING;
        change.reason = "the file is deleted";
    }
    *LIST_ADD(diff->arena, diff->changes) = change;
}

Diff diff_panels(Arena *arena, const Panel *old_panel, const Panel *new_panel) {
    Diff diff = {.arena = arena, .old_panel = old_panel, .new_panel = new_panel};
    if (old_panel == NULL || new_panel == NULL) {
        if (old_panel != new_panel)
            diff_presence(&diff);
        return diff;
    }
    diff.edids_only = is_only_edid(old_panel) || is_only_edid(new_panel);
    if (!diff.edids_only) {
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
