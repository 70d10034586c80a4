/* The state of one parse, shared by the scanner, the parser and their helpers. */
#ifndef PANELC_GRAMMAR_READER_H
#define PANELC_GRAMMAR_READER_H

#include "base/diagnostics.h"
#include "base/fold.h"
#include "syntax/tree.h"

/* Marks for two characters whose meaning depends on where they stand. */
#define FOLDED_CURLY_QUOTE "\001"
#define FOLDED_TIMES "\002"

/* The part of a statement that is being scanned; it decides which words are reserved. */
typedef enum { PART_HEAD = 1, PART_VALUE = 2, PART_CONDITION = 4 } Part;

typedef struct {
    const char *rule;
    const char *message;
    Span span;
} Mistake;

typedef struct {
    Step *first;
    Step *last;
} Path;

typedef struct {
    Term *first;
    Term *last;
    size_t count;
} Terms;

typedef struct {
    Node *node;
    Span brace;
    uint32_t indent;
    bool flush; /* a statement in it is not indented, so indentation says nothing of its end */
} OpenBlock;

typedef struct {
    Arena *arena;
    Arena *scratch; /* for what the tree does not point to */
    Folded folded;
    LIST(Mistake) mistakes;
    size_t statement_count;
    size_t item_count;
    size_t text_bytes;
    bool stopped; /* by a limit on the whole file, which is the last mistake */

    /* The scanner. */
    uint32_t start; /* of the current token, in the folded text */
    uint32_t end;
    Span span;
    int token;
    Span previous_span;
    uint32_t previous_end;
    int previous; /* NEWLINE at the start of any statement */
    Part part;
    uint32_t parentheses;
    bool in_index;
    int joiner; /* the token between the terms of the value, or 0 */
    bool waives;
    bool patches_requirement;
    bool bytes_follow;    /* the statement so far is a path that ends in `bytes` */
    Node *bytes;          /* being scanned */
    LIST(ByteItem) items; /* of those bytes */
    Mistake bad;          /* what is wrong with the latest BAD token */

    /* The parser. */
    Term *spare;                        /* see build_release() */
    Term *last_string;                  /* among the current statement's trailers */
    OpenBlock blocks[SYNTAX_MAX_DEPTH]; /* the first is the file */
    size_t depth;
    size_t too_deep; /* blocks open beyond the limit */

    /* Braces that a first pass found unmatched, for a second to place by indentation. */
    size_t unclosed;
    size_t unopened;
    bool second_pass;
} Reader;

/* lexer.l: scans and parses the folded text. */
void reader_run(Reader *reader);

/* mistakes.c */
void reader_mistake(Reader *reader, const char *rule, Span span, const char *format, ...) PRINTF_LIKE(4, 5);
/* Each stops the reader at its limit. */
void reader_count_statement(Reader *reader, Span span);
void reader_count_item(Reader *reader, Span span);
void reader_count_text(Reader *reader, size_t length, Span span);
/* Explains the current token, in whose place the parser wanted `expected` (NULL if many would do). */
void reader_unexpected(Reader *reader, const char *expected);

/* blocks.c. A NULL statement or head is one that could not be parsed. */
void blocks_add(Reader *reader, Node *statement, Span span);
void blocks_open(Reader *reader, Node *head, Span span, Span brace);
void blocks_close(Reader *reader, Span brace);
void blocks_finish(Reader *reader);

/* build.c. Those that can fail report why, and return false or NULL. */
Term *build_term(Reader *reader, TermKind kind);
/* The text of a term that does not go into the tree. Its memory serves for the next term. */
const char *build_release(Reader *reader, Term *term);
Path build_path(Reader *reader, Path path, Term *name);
bool build_index(Reader *reader, Path path, Term *index, Span bracket);
Terms build_terms(Terms terms, Term *term);
/* With no path yet. */
Node *build_row(Reader *reader, Shape shape, Terms terms);
Node *build_node(Reader *reader, NodeKind kind, Step *path, Span span);
void build_note(Reader *reader, Node *node, Term *string);
bool build_once(Reader *reader, const void *earlier, const char *trailer, Span span);
Expr *build_operand(Reader *reader, ExprKind kind, Term *term);
Expr *build_operation(Reader *reader, ExprKind kind, Expr *left, Expr *right, Span span);

#endif
