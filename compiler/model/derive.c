#include "model/derive.h"

const Node *edid_derive(const Panel *panel, Diagnostics *notes) {
    (void)panel;
    (void)notes;
    return NULL;
}
