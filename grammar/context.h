/* What the scanner's current token is, where its letters alone do not say. */
#ifndef PANELC_GRAMMAR_CONTEXT_H
#define PANELC_GRAMMAR_CONTEXT_H

#include "reader.h"

/* A name, a unit, a reserved word or the `x` of a pair. May move `reader->end` back. */
int context_word_kind(Reader *reader);

/* Whether the quote that begins the current token is the inch mark of the number before it. */
bool context_is_inch_mark(const Reader *reader);

/* Whether the `x` of `1600x900` comes next. Scanning it as a word would read the second number twice. */
bool context_precedes_times(const Reader *reader);

/* Notes what a finished token means for those after it. */
void context_pass_token(Reader *reader);

#endif
