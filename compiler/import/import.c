/* The table of input kinds. The first that recognises an input reads it, and the last takes any. */
#include "import/import.h"

#include "import/dump.h"
#include "import/modeline.h"
#include "import/sheet_import.h"
#include "syntax/parse.h"

static const Node *read_modeline(const Source *source, ImportOptions options, Diagnostics *diagnostics) {
    (void)options;
    return modeline_import(source, diagnostics);
}

static const Node *read_spec(const Source *source, ImportOptions options, Diagnostics *diagnostics) {
    (void)options;
    return syntax_parse(source, diagnostics);
}

static const struct {
    const char *name;
    bool (*recognise)(const Source *source);
    const Node *(*read)(const Source *source, ImportOptions options, Diagnostics *diagnostics);
} kinds[INPUT_KIND_COUNT] = {
    [INPUT_DATASHEET] = {"a datasheet", sheet_recognise, sheet_import},
    [INPUT_DUMP] = {"an EDID dump", dump_recognise, dump_import},
    [INPUT_MODELINE] = {"a modeline", modeline_recognise, read_modeline},
    [INPUT_SPEC] = {"a spec", NULL, read_spec},
};

InputKind import_kind(const Source *source) {
    InputKind kind = 0;
    while (kind < INPUT_SPEC && !kinds[kind].recognise(source))
        kind++;
    return kind;
}

const char *import_kind_name(InputKind kind) {
    return kinds[kind].name;
}

const Node *import_tree(InputKind kind, const Source *source, ImportOptions options,
                        Diagnostics *diagnostics) {
    return kinds[kind].read(source, options, diagnostics);
}
