/* Runs the scanner and the parser: once, or twice when braces do not match (see blocks.c). Only the
 * mistakes of the last pass are reported. */
#include "syntax/parse.h"

#include "reader.h"

static void read_file(Reader *reader) {
    reader->blocks[0].node =
        node_new(reader->arena, NODE_BLOCK, NULL, (Span){.source = reader->folded.source});
    reader_run(reader);
    blocks_finish(reader);
}

Node *syntax_parse(const Source *source, Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    Reader reader = {.arena = arena, .folded = fold_source(arena, source)};
    read_file(&reader);
    if (reader.unclosed > 0 || reader.unopened > 0) {
        const Reader first = reader;
        reader = (Reader){.arena = arena,
                          .folded = first.folded,
                          .unclosed = first.unclosed,
                          .unopened = first.unopened,
                          .second_pass = true};
        read_file(&reader);
    }
    LIST_EACH (Mistake, mistake, reader.mistakes) {
        report_error(diagnostics, mistake->rule, mistake->span, "%s", mistake->message);
    }
    return reader.blocks[0].node;
}
