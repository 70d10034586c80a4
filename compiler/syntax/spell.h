/* The pieces of a statement as text, for print.c to lay out. */
#ifndef PANELC_SYNTAX_SPELL_H
#define PANELC_SYNTAX_SPELL_H

#include "base/text.h"
#include "syntax/tree.h"

void spell_term(Text *out, const Term *term, bool with_unit);
/* `was`, the path and the arguments. */
void spell_head(Text *out, const Node *node);
void spell_section(Text *out, const char *section);

#endif
