/* A dialect's whole syntax as data: the rules that Lemon made of parser.y, numbered as the real
 * parser numbers them, and the spellings that lexer.re gives to their tokens. */
#ifndef PATOIS_TOOLS_GRAMMAR_MODEL_H
#define PATOIS_TOOLS_GRAMMAR_MODEL_H

#include "tools/dialect.h"
#include "tools/grammar/lexicon.h"

/* The files of grammars/<dialect>/, which the build compiles in. */
typedef struct GrammarFiles {
    const char *dialect;
    const Text *parser;
    const Text *lexer;
    const Text *hints;
} GrammarFiles;

/* Ends with a row whose dialect is NULL. */
extern const GrammarFiles grammar_files[];

typedef struct GrammarSymbol {
    Text name;
    bool is_token;
    const Expression *spelling; /* NULL unless the lexer has a rule for this token */
    VECTOR(size_t) rules;       /* those that define a nonterminal */
} GrammarSymbol;

/* One place on a rule's right side: a symbol, or with Lemon's A|B any of several tokens. */
typedef struct RuleItem {
    const size_t *symbols;
    size_t count;
} RuleItem;

typedef struct GrammarRule {
    size_t left;
    VECTOR(RuleItem) items;
} GrammarRule;

typedef struct GrammarModel {
    const Dialect *dialect;
    VECTOR(GrammarSymbol) symbols; /* tokens first, numbered as the parser numbers them */
    VECTOR(GrammarRule) rules;
    VECTOR(size_t) nonterminals; /* in the order of parser.y */
    VECTOR(Text) precedences;    /* its %left, %right and %nonassoc lines, loosest first */
    Lexicon lexicon;
    Lexicon hints; /* for generating programs; see tools/grammar/spell.h */
    Arena arena;
} GrammarModel;

/* False after printing an error. Close it either way. */
bool model_open(GrammarModel *model, const Dialect *dialect);
void model_close(GrammarModel *model);

/* The number of symbols, if there is none of this name. */
size_t model_find_symbol(const GrammarModel *model, Text name);

#endif
