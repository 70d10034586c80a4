/* panelc import: the input as a spec. A faulty one is worth editing, so only a datasheet's draft is checked,
 * and its findings do not keep it from being written. */
#include "cli/input.h"
#include "syntax/print.h"

#include <string.h>

static Status check_draft(const Call *call, Input *input) {
    check_panel(input->panel, &input->diagnostics);
    input->errors_when_opened = input->diagnostics.counts[SEVERITY_ERROR];
    return call->options[OPTION_STRICT] != NULL ? input_judge(call, &input->diagnostics) : STATUS_OK;
}

/* Replaces the data of `output`, whose path is set, and for a datasheet the summary. */
static Status render(const Call *call, const InputName *name, Output *output, const char **summary) {
    const ImportOptions importing = {
        .display = call->options[OPTION_DISPLAY], .editable = true, .draft_name = output->path};
    Input input;
    Status status = input_load(&input, name);
    if (status == STATUS_OK)
        status = input_interpret(&input, call, importing);
    if (input.draft.source != NULL) {
        status = check_draft(call, &input);
        *summary = arena_copy(call->arena, input.draft.summary, strlen(input.draft.summary));
    }
    if (status == STATUS_OK) {
        Text text = {.arena = &input.arena};
        /* The tree has lost a spec's comments and layout. */
        if (input.kind == INPUT_SPEC || input.kind == INPUT_DATASHEET)
            text_add(&text, input.panel->source->text);
        else
            syntax_print(&text, input.tree);
        output->data = arena_copy(call->arena, text_string(&text), text.length);
        output->size = text.length;
    }
    return input_close(&input, status);
}

Status import_run(const Call *call) {
    const char *path = call->options[OPTION_OUTPUT];
    Output output = {.path = path != NULL && strcmp(path, "-") != 0 ? path : NULL};
    const char *summary = "";
    InputNames names = {0};
    Status status = input_names(call, 0, &names);
    if (status == STATUS_OK && names.items[0].revision != NULL)
        return console_trouble("import keeps every revision of a spec; leave out '@%s'",
                               names.items[0].revision);
    if (status == STATUS_OK)
        status = input_guard(&names, &output, 1);
    if (status == STATUS_OK)
        status = render(call, &names.items[0], &output, &summary);
    if (status == STATUS_OK)
        status = console_write(call->arena, &output, 1);
    if (status != STATUS_TROUBLE)
        console_tell(summary);
    return status;
}
