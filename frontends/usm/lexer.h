/* The state of grammars/usm/lexer.re, and what its actions call. */
#ifndef PATOIS_FRONTENDS_USM_LEXER_H
#define PATOIS_FRONTENDS_USM_LEXER_H

#include "frontends/source/syntax.h"
#include "grammars/usm/parser.h"

/* The detail of an INVALID token. */
typedef enum Flaw {
    FLAW_CHARACTER,
    FLAW_NUMBER,
    FLAW_RANGE,
    FLAW_ESCAPE,
    FLAW_METHOD
} Flaw;

typedef struct Lexer {
    const char *start; /* of the token */
    const char *cursor;
    const char *end;
    const char *line_start;
    uint32_t line;
    int condition;
    bool finished;
    /* These two are only ever set, so the caller clears them before each line. */
    uint32_t indent; /* a tab counts as one space */
    Token comment;
} Lexer;

Lexer usm_lexer_open(const Source *source);

/* Every line ends with NEWLINE, even the last; after that one, `finished` is set. */
Token usm_lex(Lexer *lexer);

/* The bytes that a STRING token stands for. */
Text usm_string_value(Arena *arena, Text written);

Token usm_token(const Lexer *lexer, int kind, int32_t detail);
Token usm_invalid(const Lexer *lexer, Flaw flaw);

/* A token that ends in a number, whose value becomes its detail. */
Token usm_numbered(const Lexer *lexer, int kind);
Token usm_end_line(Lexer *lexer);
Token usm_end_text(Lexer *lexer);
void usm_note_blanks(Lexer *lexer);

#endif
