/* Makes and links the nodes of the syntax tree. */
#include "syntax/tree.h"

#include <string.h>

Node *node_new(Arena *arena, NodeKind kind, const char *name, Span span) {
    Node *node = ARENA_NEW(arena, Node);
    node->kind = kind;
    node->span = span;
    if (name != NULL) {
        node->path = ARENA_NEW(arena, Step);
        *node->path = (Step){.name = name, .span = span};
    }
    return node;
}

void node_append(Node *block, Node *child) {
    *(block->last_child != NULL ? &block->last_child->next : &block->children) = child;
    block->last_child = child;
}

bool node_is(const Node *node, const char *name) {
    const Step *step = node->path;
    return step != NULL && step->next == NULL && step->index == NULL && strcmp(step->name, name) == 0;
}

Term *term_new(Arena *arena, TermKind kind, Span span) {
    Term *term = ARENA_NEW(arena, Term);
    term->kind = kind;
    term->span = span;
    return term;
}

void value_append(Value *value, Term *term) {
    Term **end = value->last != NULL ? &value->last->next : &value->terms;
    while (*end != NULL) {
        end = &(*end)->next;
    }
    value->last = *end = term;
    value->span = value->count++ == 0 ? term->span : span_join(value->span, term->span);
}
