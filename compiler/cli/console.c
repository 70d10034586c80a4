/* Each message is built whole and written at once, so that parallel runs do not mix their lines. */
#include "cli/console.h"

#include <stdio.h>
#include <unistd.h>

Status status_worse(Status left, Status right) {
    return left > right ? left : right;
}

/* A failure here has nowhere to be reported. */
static void write_standard_error(const Text *text) {
    (void)fwrite(text_string(text), 1, text->length, stderr);
}

Status console_trouble(const char *format, ...) {
    Arena arena = {0};
    Text line = {.arena = &arena};
    va_list arguments;
    va_start(arguments, format);
    text_add(&line, "panelc: error: ");
    text_add_visible(&line, arena_vprintf(&arena, format, arguments));
    text_add_char(&line, '\n');
    va_end(arguments);
    write_standard_error(&line);
    arena_free(&arena);
    return STATUS_TROUBLE;
}

const char *console_hint(Arena *arena, const char *nearest, const char *otherwise) {
    return nearest != NULL ? arena_printf(arena, "; did you mean '%s'?", nearest) : otherwise;
}

void console_findings(Diagnostics *diagnostics) {
    Text text = {.arena = diagnostics->arena};
    diagnostics_sort(diagnostics);
    diagnostics_print(&text, diagnostics, output_wants_color(STDERR_FILENO));
    write_standard_error(&text);
}

void console_tell(const char *lines) {
    (void)fputs(lines, stderr);
}

Status console_write(Arena *arena, const Output *outputs, size_t count) {
    const char *failure = output_write(arena, outputs, count);
    return failure != NULL ? console_trouble("%s", failure) : STATUS_OK;
}

Status console_print(const Text *text) {
    Output output = {.data = text_string(text), .size = text->length};
    return console_write(text->arena, &output, 1);
}
