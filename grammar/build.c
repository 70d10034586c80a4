/* The parser's actions that take more than a line: each makes or extends one piece of the tree. */
#include "matched.h"

#include <string.h>

Term *build_term(Reader *reader, TermKind kind) {
    Term *term = reader->spare != NULL ? reader->spare : arena_reserve(reader->arena, sizeof *term);
    reader->spare = NULL;
    static const Term empty;
    *term = empty;
    term->kind = kind;
    term->span = matched_span(reader);
    return term;
}

const char *build_release(Reader *reader, Term *term) {
    reader->spare = term;
    return term->text;
}

static Path add_step(Reader *reader, Path path, const char *name, Span span) {
    Step *step = arena_reserve(reader->arena, sizeof *step);
    *step = (Step){.name = name, .span = span};
    *(path.last != NULL ? &path.last->next : &path.first) = step;
    path.last = step;
    return path;
}

Path build_path(Reader *reader, Path path, Term *name) {
    build_release(reader, name);
    if (name->kind == TERM_STRING || strchr(name->text, '.') == NULL) {
        return add_step(reader, path, name->text, name->span);
    }
    /* In a word that was folded, offsets differ from the source's, so its steps share its place. */
    const bool as_typed = strlen(name->text) == name->span.end - name->span.start;
    for (size_t at = 0, length = 0; at == 0 || name->text[at - 1] != '\0'; at += length + 1) {
        length = strcspn(name->text + at, ".");
        const uint32_t start = name->span.start + (uint32_t)at;
        const Span span = as_typed ? (Span){name->span.source, start, start + (uint32_t)length} : name->span;
        if (at > 0) {
            reader_count_item(reader, span);
        }
        path = add_step(reader, path, arena_copy(reader->arena, name->text + at, length), span);
    }
    return path;
}

bool build_index(Reader *reader, Path path, Term *index, Span bracket) {
    if (path.last->index != NULL) {
        reader_mistake(reader, "syntax", index->span, "a name takes only one index");
        return false;
    }
    path.last->index = index;
    path.last->span.end = bracket.end;
    return true;
}

Terms build_terms(Terms terms, Term *term) {
    *(terms.last != NULL ? &terms.last->next : &terms.first) = term;
    terms.last = term;
    terms.count++;
    return terms;
}

Node *build_row(Reader *reader, Shape shape, Terms terms) {
    const Span last = terms.last->unit != NULL ? terms.last->unit_span : terms.last->span;
    const Span span = {last.source, terms.first->span.start, last.end};
    Node *row = node_new(reader->arena, NODE_ROW, NULL, span);
    row->value = (Value){.shape = shape, .terms = terms.first, .count = terms.count, .span = span};
    return row;
}

Node *build_node(Reader *reader, NodeKind kind, Step *path, Span span) {
    Node *node = node_new(reader->arena, kind, NULL, span);
    node->path = path;
    return node;
}

void build_note(Reader *reader, Node *node, Term *string) {
    *(node->strings != NULL ? &reader->last_string->next : &node->strings) = string;
    reader->last_string = string;
}

bool build_once(Reader *reader, const void *earlier, const char *trailer, Span span) {
    if (earlier != NULL) {
        reader_mistake(reader, "syntax", span, "a row takes only one `%s`", trailer);
    }
    return earlier == NULL;
}

Expr *build_operand(Reader *reader, ExprKind kind, Term *term) {
    Expr *expr = ARENA_NEW(reader->arena, Expr);
    *expr = (Expr){.kind = kind, .span = term->span, .term = term, .depth = 1};
    return expr;
}

Expr *build_operation(Reader *reader, ExprKind kind, Expr *left, Expr *right, Span span) {
    const uint32_t below = right != NULL && right->depth > left->depth ? right->depth : left->depth;
    if (below >= SYNTAX_MAX_DEPTH) {
        reader_mistake(reader, "limit", span, "an expression is at most %d operations deep: split it",
                       SYNTAX_MAX_DEPTH - 1);
        return NULL;
    }
    Expr *expr = ARENA_NEW(reader->arena, Expr);
    *expr = (Expr){.kind = kind, .span = span, .left = left, .right = right, .depth = below + 1};
    return expr;
}
