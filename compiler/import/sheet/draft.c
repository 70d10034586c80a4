/* Collects what the readers find. print.c lays it out. */
#include "import/sheet/sheet.h"
#include "syntax/print.h"

#include <inttypes.h>
#include <string.h>

static void add(SheetDraft *draft, SheetEntry entry) {
    *LIST_ADD(draft->arena, draft->entries) = entry;
}

void sheet_add_row(SheetDraft *draft, const char *block, const SheetLine *line, const char *key,
                   const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *value = arena_vprintf(draft->arena, format, arguments);
    va_end(arguments);
    key = arena_copy(draft->arena, key, strlen(key));
    add(draft, (SheetEntry){.block = block, .key = key, .text = value, .line = line});
}

void sheet_add_lines(SheetDraft *draft, const char *block, const SheetLine *line, const char *lines) {
    add(draft, (SheetEntry){.block = block, .text = lines, .line = line, .verbatim = true});
}

void sheet_add_comment(SheetDraft *draft, const char *block, const SheetLine *line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(draft->arena, format, arguments);
    va_end(arguments);
    add(draft, (SheetEntry){.block = block, .text = text, .line = line});
}

void sheet_add_todo(SheetDraft *draft, const SheetLine *line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(draft->arena, format, arguments);
    va_end(arguments);
    if (line != NULL)
        text = arena_printf(draft->arena, "%s (%s)", text, sheet_place(draft->arena, line));
    size_t position = 0;
    if (index_find(&draft->known_todos, text, &position))
        return;
    index_add(draft->arena, &draft->known_todos, text, draft->todos.count);
    *LIST_ADD(draft->arena, draft->todos) = text;
}

void sheet_add_unclear(SheetDraft *draft, const char *block, const SheetLine *line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = arena_vprintf(draft->arena, format, arguments);
    va_end(arguments);
    sheet_add_comment(draft, block, line, "%s", text);
    sheet_add_todo(draft, line, "%s", text);
}

const char *sheet_row_value(const SheetDraft *draft, const char *block, const char *key) {
    LIST_EACH (const SheetEntry, entry, draft->entries)
        if (entry->key != NULL && strcmp(entry->key, key) == 0 && strcmp(entry->block, block) == 0)
            return entry->text;
    return NULL;
}

const char *sheet_string(Arena *arena, const char *text) {
    return syntax_string_text(arena, text);
}

const char *sheet_place(Arena *arena, const SheetLine *line) {
    const char *spot = line->page > 0 ? arena_printf(arena, "page %" PRIu32, line->page)
                                      : arena_printf(arena, "line %" PRIu32, line->text_line);
    const char *number = line->section->number;
    return number != NULL ? arena_printf(arena, "section %s, %s", number, spot) : spot;
}
