/* Syntax tree to text that parses to the same tree. */
#ifndef PANELC_SYNTAX_PRINT_H
#define PANELC_SYNTAX_PRINT_H

#include "base/text.h"
#include "syntax/tree.h"

/* The children of `root`, indented, with the `=` and `|` of neighbouring rows aligned. */
void syntax_print(Text *out, const Node *root);

const char *syntax_path_text(Arena *arena, const Step *path);
const char *syntax_value_text(Arena *arena, const Value *value);
/* With only the parentheses that it needs. */
const char *syntax_expr_text(Arena *arena, const Expr *expr);
/* In quotes, with escapes. */
const char *syntax_string_text(Arena *arena, const char *string);

#endif
