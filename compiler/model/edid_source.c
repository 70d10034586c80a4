/* The `edid` block, which is assembled last, once the patches have had their say. */
#include "model/reader.h"

#include <string.h>

void read_edid(Reader *reader, const Node *block) {
    if (reader->edid_block != NULL) {
        report_twice(reader, block->span, reader->edid_block->span, "the edid block");
    } else if (expect_block(reader, block, 0, "edid { ... }")) {
        reader->edid_block = block;
        reader->panel->edid_origin = (Origin){.span = block->span, .section = block->section};
    }
}

bool patch_edid(Reader *reader, Patch *patch) {
    const Node *node = patch->node;
    const Step *step = node->path->next;
    Panel *panel = reader->panel;
    CellState state = CELL_KNOWN;
    Node *block = NULL;
    if (node->kind == NODE_BYTES && step != NULL && step->next == NULL) {
        Node *bytes = node_new(reader->arena, NODE_BYTES, "bytes", node->span);
        bytes->bytes = node->bytes;
        bytes->damaged = node->damaged;
        block = node_new(reader->arena, NODE_BLOCK, "edid", node->span);
        node_append(block, bytes);
    } else if (step != NULL || !row_is_unknown(node, &state)) {
        report_error(reader->diagnostics, "structure", node->span,
                     "an EDID is patched with `edid.bytes { ... }` or `edid = TBD`");
        return false;
    }
    if (patch->apply) {
        patch->changed = true;
        reader->edid_block = block;
        panel->edid_tbd = state == CELL_TBD;
        panel->edid_origin.span = node->span;
        panel->edid_origin.erratum = patch->erratum;
    }
    return true;
}

void finish_edid(Reader *reader) {
    if (reader->edid_block != NULL)
        reader->panel->edid = edid_assemble(reader->edid_block, reader->diagnostics);
}
