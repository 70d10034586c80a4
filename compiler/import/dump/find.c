/* Tells a dump from a spec, and hands it to the reader of its form. */
#include "base/fold.h"
#include "import/dump/text.h"

#include <string.h>

static bool is_binary(const Source *source) {
    return source->binary || dump_header_score(source->bytes, source->size) == DUMP_HEADER_SIZE;
}

static bool is_word(const char *text, size_t length, const char *word) {
    return length == strlen(word) && strncmp(text, word, length) == 0;
}

/* `panel "X"`, or the head of a block: a name, perhaps a string or a section, and a brace. */
static bool is_spec_line(const char *line) {
    static const char *const c_keywords[] = {"struct", "union", "enum", "extern", "else", "do"};
    line += strspn(line, " \t");
    const size_t length = strspn(line, "abcdefghijklmnopqrstuvwxyz_.");
    for (size_t i = 0; i < COUNT_OF(c_keywords); i++)
        if (is_word(line, length, c_keywords[i]))
            return false;
    const char *rest = line + length + strspn(line + length, " \t");
    if (length == 0 || (*rest == '"' && is_word(line, length, "panel")))
        return length > 0;
    if (*rest == '"' || *rest == '@')
        rest += strcspn(rest, "{\n");
    return rest[strspn(rest, " \t\n")] == '{';
}

static bool is_spec(const Source *source) {
    for (size_t line = 0; line < source->line_count; line++)
        if (is_spec_line(source->text + source->line_starts[line]))
            return true;
    return false;
}

static DumpList find_in_text(const Source *source, Diagnostics *diagnostics) {
    const size_t errors_before = diagnostics->counts[SEVERITY_ERROR];
    const Folded folded = fold_source(diagnostics->arena, source, NULL);
    if (is_spec(folded.plain))
        return (DumpList){0};
    DumpList dumps = intel_hex_read(folded.plain, diagnostics);
    if (dumps.count == 0 && diagnostics->counts[SEVERITY_ERROR] == errors_before)
        dumps = hex_text_read(folded.plain, diagnostics);
    LIST_EACH (Dump, dump, dumps)
        fold_restore_span(&folded, &dump->span);
    fold_restore_findings(&folded, diagnostics);
    return dumps;
}

DumpList dump_find(const Source *source, Diagnostics *diagnostics) {
    const Span file = {.source = source};
    const size_t errors_before = diagnostics->counts[SEVERITY_ERROR];
    DumpList dumps = {0};
    if (is_binary(source)) {
        *LIST_ADD(diagnostics->arena, dumps) =
            (Dump){.bytes = source->bytes, .size = source->size, .span = file};
    } else {
        dumps = find_in_text(source, diagnostics);
    }
    return diagnostics->counts[SEVERITY_ERROR] == errors_before ? dumps : (DumpList){0};
}

bool dump_recognise(const Source *source) {
    if (is_binary(source))
        return true;
    Arena scratch = {0};
    Diagnostics unheard = {.arena = &scratch};
    const bool found = dump_find(source, &unheard).count > 0 || unheard.counts[SEVERITY_ERROR] > 0;
    arena_free(&scratch);
    return found;
}
