/* The lexer in grammars/exalt/lexer.re. A Lexer can be copied, to look ahead or to go back. */
#ifndef PATOIS_EXALT_LEXER_H
#define PATOIS_EXALT_LEXER_H

#include "frontends/exalt/syntax.h"
#include "grammars/exalt/parser.h"

/* The kind of &'WORD', until the parser's state has said which separator it is. */
enum {
    TOKEN_STAND_IN = -1
};

/* The detail of a TOKEN_ILLEGAL. */
typedef enum Misspelling {
    MISSPELLING_NONE,
    MISSPELLING_LESS_EQUAL,
    MISSPELLING_GREATER_EQUAL,
    MISSPELLING_NOT_EQUAL,
    MISSPELLING_POWER,
    MISSPELLING_OPERATOR,
    MISSPELLING_STRING,
    MISSPELLING_PERCENT
} Misspelling;

typedef struct ExaltLexer {
    const char *cursor;
    const char *limit;
    const char *line_start;
    const char *token_start;
    uint32_t line;
    bool has_column_rule;
    bool at_statement; /* keywords and statement numbers are known only here */
    bool continues;    /* the last token was a separator */
    int brackets;      /* open ( and [ */
    int braces;
    int recent[2]; /* the kinds of the last token and the one before */
} ExaltLexer;

/* Starts at a statement on this line of the source. */
ExaltLexer exalt_lexer(const Source *source, uint32_t line, bool has_column_rule);
Token exalt_lex(ExaltLexer *lexer);

/* Whether the column rule makes this line a comment. */
bool exalt_is_comment(Text line);

#endif
