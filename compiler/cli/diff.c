/* panelc diff: reads two inputs, without the rules, and reports what differs. */
#include "cli/input.h"
#include "diff/diff.h"
#include "emit/json_text.h"

static void write_json(Text *out, const Diff *diff) {
    json_t *changes = json_array();
    LIST_EACH (const Change, change, diff->changes)
        json_array_append_new(
            changes, json_pack("{s:o, s:o, s:o, s:s, s:o, s:o}", "path", json_text(change->path), "old",
                               json_text(change->old_value), "new", json_text(change->new_value), "effect",
                               effect_name(change->effect), "reason", json_text(change->reason), "section",
                               json_text(change->section)));
    json_write(out, json_pack("{s:b, s:o}", "drop_in", diff_worst(diff) == EFFECT_SAFE, "changes", changes));
}

Status diff_run(const Call *call) {
    InputNames names = {0};
    Status status = input_names(call, 0, &names);
    if (status != STATUS_OK)
        return status;
    Input old_input;
    Input new_input;
    status = input_read(&old_input, call, &names.items[0], false);
    status = status_worse(status, input_read(&new_input, call, &names.items[1], false));
    if (status != STATUS_OK)
        return input_close(&new_input, input_close(&old_input, STATUS_TROUBLE));
    const Diff diff = diff_panels(call->arena, old_input.panel, new_input.panel,
                                  old_input.kind == INPUT_DUMP || new_input.kind == INPUT_DUMP);
    Text out = {.arena = call->arena};
    if (call->options[OPTION_JSON] != NULL)
        write_json(&out, &diff);
    else
        LIST_EACH (const Change, change, diff.changes)
            text_printf(&out, "%-8s %s: %s -> %s  %s\n", effect_name(change->effect), change->path,
                        change->old_value != NULL ? change->old_value : "none",
                        change->new_value != NULL ? change->new_value : "none",
                        change->reason != NULL ? change->reason : "");
    const bool passed = call->options[OPTION_DROP_IN] != NULL ? diff_worst(&diff) == EFFECT_SAFE : diff.changes.count == 0;
    status = status_worse(passed ? STATUS_OK : STATUS_DIFFERENT, console_print(&out));
    arena_free(&old_input.arena);
    arena_free(&new_input.arena);
    return status;
}
