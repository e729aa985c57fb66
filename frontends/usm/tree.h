/* USM's syntax tree, the builders that the grammar calls, and the passes over it. */
#ifndef PATOIS_FRONTENDS_USM_TREE_H
#define PATOIS_FRONTENDS_USM_TREE_H

#include "frontends/source/parser.h"

#define USM_KINDS(KIND)                                                                            \
    KIND(PROGRAM, "program")       /* (block, list of comments) */                                 \
    KIND(COMMENT, "comment")       /* text: with its apostrophe */                                 \
    KIND(BLOCK, "block")           /* statements */                                                \
    KIND(LIST, "list")             /* as its parent says */                                        \
    KIND(PHRASE, "phrase")         /* values, then calls */                                        \
    KIND(CALL, "call")             /* text: the method, without its period. Outputs */             \
    KIND(IF, "if")                 /* (list of conditions, block) */                               \
    KIND(WHILE, "while")           /* (condition, block) */                                        \
    KIND(REPEAT, "repeat")         /* (list of bounds, variable or NULL, block) */                 \
    KIND(SELECT, "select")         /* (value, list of cases) */                                    \
    KIND(CASE, "case")             /* (list of values or NULL, block) */                           \
    KIND(FUNCTION, "function")     /* text: its name. (list of variables, block, return) */        \
    KIND(BREAK, "break")           /* detail: how many loops it leaves */                          \
    KIND(RETURN, "return")         /* values */                                                    \
    KIND(COMPARISON, "comparison") /* text: the relation. (value, value) */                        \
    KIND(NUMBER, "number")         /* detail: its value */                                         \
    KIND(STRING, "string")         /* text: as written */                                          \
    KIND(VARIABLE, "variable")     /* text: its name */                                            \
    KIND(FIELD, "field")           /* text: the variable. (number, variable, or NULL to count) */  \
    KIND(RECORD, "record")         /* text: the file. The same child */

enum {
#define KIND(identifier, name) USM_##identifier,
    USM_KINDS(KIND)
#undef KIND
};

enum {
    /* Inputs of a function, and outputs of a call. Each may need a register. */
    USM_MOST_NAMES = 200,
    /* Levels of indent. Each takes up to four levels of the tree, whose height is limited. */
    USM_NESTING = 200
};

/* The errors that a front end can find, numbered as the language's manual has them up to 14. */
typedef enum UsmSyntaxError {
    USM_WRONG_INDENT = 4,
    USM_RETURN_ERROR,
    USM_SYNTAX_OF_DEFINE,
    USM_SYNTAX_OF_SELECT,
    USM_SYNTAX_OF_CASE,
    USM_SYNTAX_OF_REPEAT,
    USM_SYNTAX_OF_WHILE,
    USM_SYNTAX_OF_IF,
    USM_SYNTAX_OF_METHOD,
    USM_BREAK_ERROR,
    USM_SYNTAX_ERROR = 16
} UsmSyntaxError;

void usm_report(Compilation *compilation, UsmSyntaxError error, Position position,
                const char *format, ...) PRINTF_LIKE(4, 5);

extern const Grammar usm_grammar;

/* With `first` as its child and its position, or empty if that is NULL. */
Syntax *usm_list(Parser *parser, int kind, Syntax *first);
Syntax *usm_method(Parser *parser, int kind, Token method, Syntax *const *children, size_t count);
Syntax *usm_part(Parser *parser, int kind, Token token);

/* `then` is a block, or the break or return that ends the line. */
Syntax *usm_if(Parser *parser, Syntax *conditions, Syntax *then);
Syntax *usm_case(Parser *parser, Syntax *labels, Syntax *body);
Syntax *usm_break_further(Syntax *statement);

/* The block of an if, a loop or a case. */
static inline const Syntax *usm_body(const Syntax *structure) {
    return structure->children[structure->count - 1];
}

static inline bool usm_is_interactive(const Compilation *compilation) {
    return text_is(compilation->goal, GOAL_INTERACTIVE);
}

Syntax *usm_parse(Compilation *compilation);

/* Reports what the grammar cannot: exits with nothing to leave, and names defined twice. */
void usm_validate(Compilation *compilation, const Syntax *program);
void usm_check(Compilation *compilation, const Syntax *program);
IrNode *usm_lower(Compilation *compilation, const Syntax *program);
void usm_format(Compilation *compilation, const Syntax *program, Spelling spelling, Buffer *out);
void usm_list_words(Buffer *out);

#endif
