/* Tokens and syntax trees. The shape is common; the kinds are each dialect's own. */
#ifndef PATOIS_SOURCE_SYNTAX_H
#define PATOIS_SOURCE_SYNTAX_H

#include "runtime/base/arena.h"
#include "runtime/base/source.h"

typedef struct Token {
    int kind;       /* a terminal of the Lemon grammar; 0 ends the input */
    int32_t detail; /* whatever else the lexer found out: which keyword, which operator */
    Position position;
    Text text;
} Token;

typedef struct Syntax {
    uint16_t kind;
    uint16_t height; /* 1 for a leaf */
    int32_t detail;
    Position position;
    Text text;
    uint32_t count;
    struct Syntax **children; /* NULL stands for one that was left out */
} Syntax;

#endif
