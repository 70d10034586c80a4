/* Text to syntax tree; the scanner and the parser are in grammar/. */
#ifndef PANELC_SYNTAX_PARSE_H
#define PANELC_SYNTAX_PARSE_H

#include "base/diagnostics.h"
#include "syntax/tree.h"

/* Returns a pathless block of the file's statements, never NULL. Each mistake is reported under the
 * rule `syntax` (or `limit`) and leaves a NODE_BROKEN in the block where it stood. */
Node *syntax_parse(const Source *source, Diagnostics *diagnostics);

#endif
