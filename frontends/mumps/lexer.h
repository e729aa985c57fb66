/* The state of grammars/mumps/lexer.re, for one line. */
#ifndef PATOIS_MUMPS_LEXER_H
#define PATOIS_MUMPS_LEXER_H

#include "frontends/mumps/syntax.h"

typedef enum LexerStart {
    START_OPERAND, /* which is also how a line's head starts */
    START_COMMAND,
    START_PATTERN
} LexerStart;

typedef struct Lexer {
    const char *text;           /* what tokens point into */
    const unsigned char *first; /* what is scanned: see lexer_open */
    const unsigned char *start; /* of the token */
    const unsigned char *cursor;
    uint32_t line;
    int condition;
    MumpsCommand command;    /* the latest */
    uint32_t command_column; /* where it starts, or where the next one will */
    bool before_arguments;   /* in a command word or its postconditional */
    bool in_parameters;      /* in the parentheses around device parameters */
    int depth;               /* of parentheses */
    int colons;              /* so far in this argument, outside parentheses */
    int alternations;        /* open in a pattern */
} Lexer;

/* `scanned` has the bytes of `text`, but no line feed among them, and then one after them. For a
 * line of a file it is the text itself. */
Lexer lexer_open(Text text, const char *scanned, uint32_t line, LexerStart start);

/* Gives kind 0 at the end. */
Token lexer_next(Lexer *lexer);

#endif
