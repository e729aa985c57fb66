/* A generated Lemon parser, seen from outside. frontends/source/lemon_glue.inc defines one. */
#ifndef PATOIS_SOURCE_GRAMMAR_H
#define PATOIS_SOURCE_GRAMMAR_H

#include "frontends/source/syntax.h"

typedef struct Parser Parser;

/* What the parser's tables say to do, in some state, with some symbol. */
typedef struct GrammarStep {
    enum {
        STEP_SHIFT,
        STEP_REDUCE,
        STEP_ACCEPT,
        STEP_ERROR
    } kind;
    int next;   /* the state after a shift; the rule of a reduction */
    int length; /* of that rule's right side */
} GrammarStep;

typedef struct Grammar {
    int token_count; /* terminals, which come first among the symbols */
    int rule_count;
    const char *const *symbol_names;
    const char *const *rule_names; /* "sum ::= sum PLUS term" */
    size_t engine_size;
    void (*start)(void *engine, Parser *parser);
    void (*feed)(void *engine, const Token *token);
    /* The tables, which can be walked without running any action. */
    GrammarStep (*step)(int state, int token);
    int (*state_after)(int state, int rule);
} Grammar;

#endif
