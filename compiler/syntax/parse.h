/* Text to syntax tree; the scanner and the parser are in grammar/. */
#ifndef PANELC_SYNTAX_PARSE_H
#define PANELC_SYNTAX_PARSE_H

#include "base/diagnostics.h"
#include "syntax/tree.h"

/* Besides SYNTAX_MAX_DEPTH. The model takes fewer statements; this many keep the tree itself small. */
enum {
    SYNTAX_MAX_STATEMENTS = 120000,
    SYNTAX_MAX_ITEMS = 300000, /* tokens, steps of a path and bytes; a separator between two is free */
    SYNTAX_MAX_TEXT_MIB = 4,   /* of all names and strings */
    SYNTAX_MAX_WORD_BYTES = 255,
    SYNTAX_MAX_STRING_BYTES = 65535,
};

/* Returns a pathless block of the file's statements, never NULL. Each mistake is reported under the
 * rule `syntax` (or `limit`) and leaves a NODE_BROKEN in the block where it stood. */
Node *syntax_parse(const Source *source, Diagnostics *diagnostics);

#endif
