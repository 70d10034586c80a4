/* panelc import: the input as a spec. It is read but not checked, since a faulty one is worth editing. */
#include "cli/input.h"
#include "syntax/print.h"

#include <string.h>

/* Replaces the data of `output`, whose path is set. */
static Status render(const Call *call, const InputName *name, Output *output) {
    Input input;
    const Status status = input_read(&input, call, name, true);
    if (status == STATUS_OK) {
        Text text = {.arena = &input.arena};
        /* The tree has lost a spec's comments and layout. */
        if (input.kind == INPUT_SPEC)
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
    InputNames names = {0};
    Status status = input_names(call, 0, &names);
    if (status == STATUS_OK && names.items[0].revision != NULL)
        return console_trouble("import keeps every revision of a spec; leave out '@%s'",
                               names.items[0].revision);
    if (status == STATUS_OK)
        status = input_guard(&names, &output, 1);
    if (status == STATUS_OK)
        status = render(call, &names.items[0], &output);
    return status == STATUS_OK ? console_write(call->arena, &output, 1) : status;
}
