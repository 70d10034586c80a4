/* Changes one statement in the tree of an EDID's fields. */
#ifndef PANELC_EDID_PATCH_H
#define PANELC_EDID_PATCH_H

#include "base/diagnostics.h"
#include "syntax/tree.h"

/* `line` is `edid.PATH = value`, a block or bytes. A step `name[n]` is the nth statement of that name, and
 * the first without an index. The value `-` removes it, and one past the last adds one. `replaced` gets the
 * old value of a row. Whether the result is an EDID shows when it is assembled. */
bool edid_patch(Node *tree, const Node *line, const char **replaced, Diagnostics *diagnostics);

#endif
