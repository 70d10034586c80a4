/* Nests statements into blocks. Braces alone decide the nesting of a correct file. When a first pass
 * leaves braces unmatched, a second uses the indentation to find where each was left out. */
#include "reader.h"

enum { TAB_WIDTH = 4 };
static const uint32_t mid_line = UINT32_MAX;

static uint32_t indent_of(Span span) {
    uint32_t indent = 0;
    for (uint32_t at = span.start; at > 0 && span.source->text[at - 1] != '\n'; at--) {
        const char character = span.source->text[at - 1];
        if (character != ' ' && character != '\t') {
            return mid_line;
        }
        indent += character == '\t' ? TAB_WIDTH : 1;
    }
    return indent;
}

static OpenBlock *innermost(Reader *reader) {
    return &reader->blocks[reader->depth];
}

static void add_broken(Reader *reader, Span span) {
    node_append(innermost(reader)->node, node_new(reader->arena, NODE_BROKEN, NULL, span));
}

static void push(Reader *reader, Node *block, Span head, Span brace) {
    const uint32_t indent = indent_of(head);
    const OpenBlock opened = {block, brace, indent == mid_line ? innermost(reader)->indent : indent, false};
    block->braces = true;
    reader->blocks[++reader->depth] = opened;
}

static void close_unclosed(Reader *reader) {
    const Span brace = innermost(reader)->brace;
    reader_mistake(reader, "syntax", brace, "this `{` has no closing `}`");
    add_broken(reader, brace);
    reader->depth--;
}

/* Ends the blocks whose heads are indented by `indent` or more. */
static void supply_closing_braces(Reader *reader, uint32_t indent) {
    while (reader->unclosed > 0 && reader->depth > 0 && !innermost(reader)->flush &&
           indent <= innermost(reader)->indent) {
        close_unclosed(reader);
        reader->unclosed--;
    }
}

/* Opens a head without braces that has an indented line below it. */
static void supply_opening_brace(Reader *reader, uint32_t indent) {
    Node *head = innermost(reader)->node->last_child;
    if (reader->unopened == 0 || reader->depth + 1 == SYNTAX_MAX_DEPTH || head == NULL || head->braces ||
        (head->kind != NODE_BLOCK && head->kind != NODE_BROKEN) || indent <= indent_of(head->span)) {
        return;
    }
    if (head->kind == NODE_BLOCK) {
        reader_mistake(reader, "syntax", head->span, "this block has no opening `{`");
    }
    *head = *node_new(reader->arena, NODE_BROKEN, NULL, head->span);
    push(reader, node_new(reader->arena, NODE_BLOCK, NULL, head->span), head->span, head->span);
    reader->unopened--;
}

static void follow_indentation(Reader *reader, Span statement, bool opens) {
    const uint32_t indent = reader->second_pass ? indent_of(statement) : mid_line;
    if (indent == mid_line) {
        return;
    }
    OpenBlock *block = innermost(reader);
    if (block->node->children == NULL && indent <= block->indent) {
        block->flush = true;
    }
    /* Without indentation, the next block is the likeliest end of one that was left open. */
    if (block->flush && opens && block->node->children != NULL) {
        block->flush = false;
    }
    supply_closing_braces(reader, indent);
    supply_opening_brace(reader, indent);
}

static void attach(Reader *reader, Node *statement, Span span) {
    reader_count_statement(reader, span);
    if (statement == NULL) {
        add_broken(reader, span);
        return;
    }
    statement->span = span;
    node_append(innermost(reader)->node, statement);
}

void blocks_add(Reader *reader, Node *statement, Span span) {
    if (reader->too_deep == 0) {
        follow_indentation(reader, span, false);
        attach(reader, statement, span);
    }
}

void blocks_open(Reader *reader, Node *head, Span span, Span brace) {
    if (reader->too_deep > 0) {
        reader->too_deep++;
        return;
    }
    follow_indentation(reader, span, true);
    if (reader->depth + 1 == SYNTAX_MAX_DEPTH) {
        reader_mistake(reader, "limit", brace, "blocks nest at most %d deep", SYNTAX_MAX_DEPTH - 1);
        add_broken(reader, span);
        reader->too_deep = 1;
        return;
    }
    attach(reader, head, span);
    /* The body of a broken head is read for its own mistakes, into a block outside the tree. */
    push(reader, head != NULL ? head : node_new(reader->arena, NODE_BLOCK, NULL, span), span, brace);
}

void blocks_close(Reader *reader, Span brace) {
    if (reader->too_deep > 0) {
        reader->too_deep--;
        return;
    }
    const uint32_t indent = reader->second_pass ? indent_of(brace) : mid_line;
    if (indent != mid_line && reader->depth > 1) {
        supply_closing_braces(reader, indent + 1);
    }
    if (reader->depth > 0) {
        reader->depth--;
        return;
    }
    reader_mistake(reader, "syntax", brace, "this `}` closes no block");
    add_broken(reader, brace);
    reader->unopened += !reader->second_pass;
}

void blocks_finish(Reader *reader) {
    reader->unclosed = reader->depth;
    while (reader->depth > 0) {
        close_unclosed(reader);
    }
}
