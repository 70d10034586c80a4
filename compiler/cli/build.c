/* panelc build: makes every output of every input in memory, and touches the disk only if all went well. */
#include "cli/help.h"
#include "cli/input.h"

#include <stdlib.h>
#include <string.h>

typedef LIST(Output) OutputList;

void build_explain(Text *help) {
    text_add(help, "\nFiles, in DIR or else in the current folder:\n");
    for (size_t index = 0; format_at(index) != NULL; index++) {
        const Format *format = format_at(index);
        if (format->suffix != NULL)
            help_add_row(help, arena_printf(help->arena, "STEM%s", format->suffix), format->summary);
    }
    text_add(
        help,
        "\nSTEM is the input's file name without its suffix. Nothing is written if any input has errors.\n");
}

static int compare_stems(const void *left_item, const void *right_item) {
    const InputName *left = left_item;
    const InputName *right = right_item;
    int order = strcmp(left->stem, right->stem);
    return order != 0 ? order : strcmp(left->argument, right->argument);
}

static Status check_stems_differ(Arena *arena, const InputNames *names) {
    InputName *sorted = arena_alloc(arena, names->count * sizeof *sorted);
    memcpy(sorted, names->items, names->count * sizeof *sorted);
    qsort(sorted, names->count, sizeof *sorted, compare_stems);
    Status status = STATUS_OK;
    for (size_t at = 1; at < names->count; at++)
        if (strcmp(sorted[at - 1].stem, sorted[at].stem) == 0)
            status =
                console_trouble("'%s' and '%s' both have the stem '%s'; build one apart, with --stem or -o",
                                sorted[at - 1].argument, sorted[at].argument, sorted[at].stem);
    return status;
}

static const char *path_in(Arena *arena, const char *folder, const char *file) {
    if (folder == NULL)
        return file;
    return arena_printf(arena, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", file);
}

static void add_output(const Call *call, Input *input, const Format *format, OutputList *outputs) {
    const char *file = arena_printf(call->arena, "%s%s", input->name->stem, format->suffix);
    const char *path = path_in(call->arena, call->options[OPTION_OUTPUT], file);
    const char *lack = input_lacks(input, format);
    if (lack != NULL)
        report(&input->diagnostics, SEVERITY_NOTE, "missing", (Span){.source = input->panel->source},
               "%s is not written: %s", file, lack);
    else
        *LIST_ADD(call->arena, *outputs) = input_render(input, format, path, call->arena);
}

static Status add_outputs(const Call *call, const InputName *name, OutputList *outputs) {
    Input input;
    Status status = input_open(&input, call, name);
    for (size_t index = 0; status == STATUS_OK && format_at(index) != NULL; index++)
        if (format_at(index)->suffix != NULL)
            add_output(call, &input, format_at(index), outputs);
    return input_close(&input, status);
}

static Status write_outputs(Arena *arena, const char *folder, const OutputList *outputs) {
    const char *failure = folder != NULL ? output_make_folder(arena, folder) : NULL;
    return failure != NULL ? console_trouble("%s", failure)
                           : console_write(arena, outputs->items, outputs->count);
}

Status build_run(const Call *call) {
    const char *folder = call->options[OPTION_OUTPUT];
    if (folder != NULL && strcmp(folder, "-") == 0)
        return console_trouble(
            "build writes several files, so -o names a folder; emit writes to standard output");
    InputNames names = {0};
    Status status = input_names(call, 0, &names);
    if (status == STATUS_OK)
        status = check_stems_differ(call->arena, &names);
    if (status != STATUS_OK)
        return status;

    OutputList outputs = {0};
    LIST_EACH (const InputName, name, names)
        status = status_worse(status, add_outputs(call, name, &outputs));
    if (status == STATUS_OK)
        status = input_guard(&names, outputs.items, outputs.count);
    return status == STATUS_OK ? write_outputs(call->arena, folder, &outputs) : status;
}
