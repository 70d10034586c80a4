/* Rows, blocks and expressions; the key table gives them meaning. A brace ends a statement as a line end
 * does, and blocks.c does the nesting, so recovery never has to look past the statement that is wrong. */
%require "3.6"
%define api.pure full
%define api.location.type {Span}
%define parse.error custom
/* Exact states tell what was expected, as lookahead correction would at a cost for every token. */
%define lr.type canonical-lr
%define lr.default-reduction consistent
%locations
%expect 0
%param {void *scanner}
%parse-param {Reader *reader}

%code requires {
#include "reader.h"
}

%code provides {
int yylex(YYSTYPE *value, YYLTYPE *span, void *scanner);
}

%code {
#define YYLLOC_DEFAULT(whole, parts, count) \
    ((whole) = YYRHSLOC(parts, (count) > 0 ? 1 : 0), (whole).end = YYRHSLOC(parts, count).end)

/* What failed has said why. */
#define CHECK(success) do { if (!(success)) YYERROR; } while (0)

static void yyerror(const Span *span, void *scanner, Reader *reader, const char *message);
}

%initial-action { @$ = (Span){.source = reader->folded.source}; }

%union {
    Term *term;
    Terms terms;
    Path path;
    Expr *expr;
    ExprKind operation;
    Node *node;
}

%token <term> WORD NUMBER INTERVAL DATE STRING UNIT SECTION REQUIRE_STEP
%token <node> BYTES
%token NEWLINE BAD TBD TIMES WAS ACCEPT REQUIRE WHEN AND OR FROM TO BY ASSUMED
%token LESS_EQUAL GREATER_EQUAL EQUAL NOT_EQUAL

%type <node> statement fact row requirement waiver head bare_head value
%type <term> term figure unknown section name index
%type <terms> arguments cells pair list
%type <path> path require_path
%type <expr> condition guard conjunction comparison sum product factor operand
%type <operation> comparator

%%

file
    : %empty                    { (void)yynerrs; }
    | file line
    ;

line
    : NEWLINE
    | '}'                       { blocks_close(reader, @1); }
    | statement NEWLINE         { blocks_add(reader, $1, @1); }
    | statement '}'             { blocks_add(reader, $1, @1); blocks_close(reader, @2); }
    | head '{'                  { blocks_open(reader, $1, @1, @2); }
    | head BYTES                { $1->kind = NODE_BYTES;
                                  $1->bytes = $2->bytes;
                                  $1->damaged = $2->damaged;
                                  blocks_add(reader, $1, @1); }
    | error NEWLINE             { yyerrok; blocks_add(reader, NULL, @1); }
    | error BYTES               { yyerrok; blocks_add(reader, NULL, @1); }
    | error '}'                 { yyerrok; blocks_add(reader, NULL, @1); blocks_close(reader, @2); }
    | error '{'                 { yyerrok; blocks_open(reader, NULL, @1, @2); }
    ;

statement
    : head
    | fact
    | WAS fact                  { $$ = $2; $$->was = true; }
    | waiver
    ;

head
    : bare_head
    | WAS bare_head             { $$ = $2; $$->was = true; }
    ;

bare_head
    : path arguments            { $$ = build_node(reader, NODE_BLOCK, $1.first, @$); $$->arguments = $2.first; }
    | path arguments section    { $$ = build_node(reader, NODE_BLOCK, $1.first, @$);
                                  $$->arguments = $2.first;
                                  $$->section = build_release(reader, $3); }
    ;

waiver
    : ACCEPT WORD STRING        { $$ = build_node(reader, NODE_ACCEPT, NULL, @$);
                                  $$->arguments = $2;
                                  $$->strings = $3; }
    | ACCEPT WORD path STRING   { $$ = build_node(reader, NODE_ACCEPT, $3.first, @$);
                                  $$->arguments = $2;
                                  $$->strings = $4; }
    | ACCEPT WORD require_path STRING {
                                  $$ = build_node(reader, NODE_ACCEPT, $3.first, @$);
                                  $$->arguments = $2;
                                  $$->strings = $4; }
    ;

fact
    : row
    | requirement
    | fact STRING               { $$ = $1; build_note(reader, $$, $2); }
    | fact section              { CHECK(build_once(reader, $1->section, "@", @2)); $$ = $1;
                                  $$->section = build_release(reader, $2); }
    | fact FROM WORD TO WORD    { CHECK(build_once(reader, $1->from, "from", @2)); $$ = $1; $$->from = $3; $$->to = $5; }
    | fact FROM TBD TO TBD      { CHECK(build_once(reader, $1->from, "from", @2)); $$ = $1;
                                  $$->from = term_new(reader->arena, TERM_TBD, @3);
                                  $$->to = term_new(reader->arena, TERM_TBD, @5); }
    | fact BY WORD              { CHECK(build_once(reader, $1->by, "by", @2)); $$ = $1; $$->by = $3; }
    | fact ASSUMED STRING       { CHECK(build_once(reader, $1->assumed, "assumed", @2)); $$ = $1; $$->assumed = $3->text; }
    ;

row
    : path arguments '=' value  { $$ = $4; $$->path = $1.first; $$->arguments = $2.first; }
    ;

requirement
    : REQUIRE condition guard   { $$ = build_node(reader, NODE_REQUIRE, NULL, @$); $$->condition = $2; $$->guard = $3; }
    | require_path '=' condition guard {
                                  $$ = build_node(reader, NODE_REQUIRE, $1.first, @$);
                                  $$->condition = $3;
                                  $$->guard = $4; }
    | require_path '=' unknown  { $$ = build_node(reader, NODE_REQUIRE, $1.first, @$); value_append(&$$->value, $3); }
    ;

section
    : SECTION
    | '@' STRING                { $$ = $2; }
    ;

/* Paths. A WORD may hold several steps. */

path
    : name                      { $$ = build_path(reader, (Path){0}, $1); }
    | path '.' name             { $$ = build_path(reader, $1, $3); }
    | path '[' index ']'        { CHECK(build_index(reader, $1, $3, @4)); $$ = $1; }
    ;

require_path
    : REQUIRE_STEP '[' index ']' { $$ = build_path(reader, (Path){0}, $1); CHECK(build_index(reader, $$, $3, @4)); }
    | path '.' REQUIRE_STEP '[' index ']' {
                                  $$ = build_path(reader, $1, $3);
                                  CHECK(build_index(reader, $$, $5, @6)); }
    ;

name: WORD | STRING ;

index: NUMBER | STRING ;

/* Values. */

arguments
    : %empty                    { $$ = (Terms){0}; }
    | arguments term            { $$ = build_terms($1, $2); }
    | arguments term ','        { $$ = build_terms($1, $2); }
    ;

value
    : term                      { $$ = build_row(reader, SHAPE_SINGLE, build_terms((Terms){0}, $1)); }
    | cells                     { $$ = build_row(reader, SHAPE_CELLS, $1); }
    | pair                      { $$ = build_row(reader, SHAPE_PAIR, $1); }
    | list                      { $$ = build_row(reader, SHAPE_LIST, $1); }
    ;

cells
    : term '|' term             { $$ = build_terms(build_terms((Terms){0}, $1), $3); }
    | cells '|' term            { $$ = build_terms($1, $3); }
    ;

pair
    : term TIMES term           { $$ = build_terms(build_terms((Terms){0}, $1), $3); }
    | pair TIMES term           { $$ = build_terms($1, $3); }
    ;

list
    : term ',' term             { $$ = build_terms(build_terms((Terms){0}, $1), $3); }
    | list ',' term             { $$ = build_terms($1, $3); }
    ;

term
    : figure
    | figure UNIT               { $$ = $1; $$->unit = build_release(reader, $2); $$->unit_span = @2; }
    | WORD | STRING | DATE
    ;

figure
    : NUMBER | INTERVAL | unknown
    | '>' NUMBER                { $$ = $2; $$->bound = BOUND_ABOVE; $$->span = @$; }
    | '<' NUMBER                { $$ = $2; $$->bound = BOUND_BELOW; $$->span = @$; }
    ;

unknown
    : '-'                       { $$ = term_new(reader->arena, TERM_BLANK, @1); }
    | TBD                       { $$ = term_new(reader->arena, TERM_TBD, @1); }
    ;

/* Expressions, from the loosest binding to the tightest. */

guard
    : %empty                    { $$ = NULL; }
    | WHEN condition            { $$ = $2; }
    ;

condition
    : conjunction
    | condition OR conjunction  { CHECK($$ = build_operation(reader, EXPR_OR, $1, $3, @$)); }
    ;

conjunction
    : comparison
    | conjunction AND comparison { CHECK($$ = build_operation(reader, EXPR_AND, $1, $3, @$)); }
    ;

comparison
    : sum
    | sum comparator sum        { CHECK($$ = build_operation(reader, $2, $1, $3, @$)); }
    | sum comparator sum comparator {
                                  $$ = NULL;
                                  reader_mistake(reader, "syntax", @4,
                                                 "comparisons do not chain: write `a < b and b < c`");
                                  YYERROR; }
    ;

comparator
    : '<'                       { $$ = EXPR_LESS; }
    | LESS_EQUAL                { $$ = EXPR_LESS_EQUAL; }
    | '>'                       { $$ = EXPR_GREATER; }
    | GREATER_EQUAL             { $$ = EXPR_GREATER_EQUAL; }
    | EQUAL                     { $$ = EXPR_EQUAL; }
    | NOT_EQUAL                 { $$ = EXPR_NOT_EQUAL; }
    ;

sum
    : product
    | sum '+' product           { CHECK($$ = build_operation(reader, EXPR_ADD, $1, $3, @$)); }
    | sum '-' product           { CHECK($$ = build_operation(reader, EXPR_SUBTRACT, $1, $3, @$)); }
    ;

product
    : factor
    | product '*' factor        { CHECK($$ = build_operation(reader, EXPR_MULTIPLY, $1, $3, @$)); }
    | product '/' factor        { CHECK($$ = build_operation(reader, EXPR_DIVIDE, $1, $3, @$)); }
    ;

factor
    : operand
    | '+' operand               { $$ = $2; }
    | '-' operand               { CHECK($$ = build_operation(reader, EXPR_NEGATE, $2, NULL, @$)); }
    ;

operand
    : NUMBER                    { $$ = build_operand(reader, EXPR_NUMBER, $1); }
    | NUMBER UNIT               { $1->unit = build_release(reader, $2);
                                  $1->unit_span = @2;
                                  $$ = build_operand(reader, EXPR_NUMBER, $1);
                                  $$->span = @$; }
    | WORD                      { $$ = build_operand(reader, EXPR_NAME, $1); }
    | '(' condition ')'         { $$ = $2; $$->span = @$; }
    ;

%%

/* The first row whose token the parser would have taken says what is missing. */
static const struct {
    yysymbol_kind_t symbol;
    const char *wanted;
} expectations[] = {
    {YYSYMBOL_ACCEPT, "a key or the name of a block"},
    {YYSYMBOL_BYTES, "`=` or `{`"},
    {YYSYMBOL_NEWLINE, "the end of the line"},
    {YYSYMBOL_DATE, "a value (a blank cell is written `-`)"},
    {YYSYMBOL_OR, "`)`"},
    {YYSYMBOL_TO, "`to` and the second event"},
};

static const char *wanted_among(const yysymbol_kind_t *symbols, int count) {
    for (size_t row = 0; row < COUNT_OF(expectations); row++) {
        for (int i = 0; i < count; i++) {
            if (symbols[i] == expectations[row].symbol) {
                return expectations[row].wanted;
            }
        }
    }
    return NULL;
}

static int yyreport_syntax_error(const yypcontext_t *context, void *scanner, Reader *reader) {
    (void)scanner;
    yysymbol_kind_t symbols[YYNTOKENS];
    const int count = yypcontext_expected_tokens(context, symbols, YYNTOKENS);
    reader_unexpected(reader, wanted_among(symbols, count));
    return 0;
}

/* Reached only when the parser's stack cannot grow. */
static void yyerror(const Span *span, void *scanner, Reader *reader, const char *message) {
    (void)scanner;
    reader_mistake(reader, "limit", *span, "%s", message);
}
