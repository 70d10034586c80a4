/* The scanner's actions. Each reads the current token, and returns its kind or BAD. */
#ifndef PANELC_GRAMMAR_TOKENS_H
#define PANELC_GRAMMAR_TOKENS_H

#include "reader.h"

int token_bad(Reader *reader, const char *message);
int token_stray(Reader *reader);
int token_parenthesis(Reader *reader);
int token_text(Reader *reader, int kind, Term **term);
int token_number(Reader *reader, Term **term);
int token_interval(Reader *reader, Term **term);
int token_string(Reader *reader, Term **term);
int token_section(Reader *reader, Term **term);
int token_unit(Reader *reader, const char *name, Term **term);

/* These may leave the end of the match to the next token, by moving `reader->end` back. */
int token_word(Reader *reader, Term **term);
int token_unclosed_string(Reader *reader);

/* Items of `bytes { }`, which token_end_bytes() gives to `reader->bytes`. */
void token_byte(Reader *reader, ByteKind kind);
void token_bad_byte(Reader *reader);
void token_unclosed_bytes(Reader *reader);
Node *token_end_bytes(Reader *reader);

#endif
