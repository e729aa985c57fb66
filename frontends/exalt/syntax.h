/* EXALT's syntax tree. The comment on each kind lists its children. */
#ifndef PATOIS_EXALT_SYNTAX_H
#define PATOIS_EXALT_SYNTAX_H

#include "frontends/source/parser.h"

#define EXALT_SYNTAX_KINDS(KIND)                                                                   \
    KIND(LINES, "lines")       /* statements; NULL for an empty line */                            \
    KIND(LIST, "list")         /* anything */                                                      \
    KIND(NUMBERED, "numbered") /* statement or NULL */                                             \
    KIND(LET, "let")           /* targets, operator, value, clauses or NULL */                     \
    KIND(TARGETS, "targets")   /* parts, each of which gets the value */                           \
    KIND(PARTS, "parts")       /* places or targets, among which the value is split */             \
    KIND(CLAUSE, "clause")     /* alternative: an integer, lines, or NULL to go on */              \
    KIND(IF, "if")             /* condition, two alternatives */                                   \
    KIND(TEST, "test")         /* value, three alternatives */                                     \
    KIND(FOR, "for")           /* body or NULL, name, start, limit, step or NULL */                \
    KIND(WHILE, "while")       /* body or NULL, condition */                                       \
    KIND(UNTIL, "until")                                                                           \
    KIND(REPEAT, "repeat") /* integer */                                                           \
    KIND(GOTO, "goto")                                                                             \
    KIND(GOSUB, "gosub")                                                                           \
    KIND(CALL, "call") /* place */                                                                 \
    KIND(RETURN, "return")                                                                         \
    KIND(STOP, "stop")                                                                             \
    KIND(END, "end")                                                                               \
    KIND(PRINT, "print")             /* control string or NULL, items or NULL */                   \
    KIND(INPUT, "input")             /* places, clauses or NULL */                                 \
    KIND(DECLARATION, "declaration") /* type or NULL, declarators */                               \
    KIND(DECLARATOR, "declarator")   /* dimensions or NULL, data or NULL */                        \
    KIND(TYPE, "type")               /* element type, length or NULL */                            \
    KIND(FORMAL, "formal")           /* dimensions or NULL, type or NULL */                        \
    KIND(FUNCTION, "function")       /* type or NULL, name, formals or NULL */                     \
    KIND(LEFT_FUNCTION, "left-function")                                                           \
    KIND(SUBROUTINE, "subroutine")                                                                 \
    KIND(OPERATOR_HEADER, "operator-header") /* a side without an operand is a NULL formal */      \
    KIND(CHAIN, "chain")                     /* operands and operators, until grouped */           \
    KIND(OPERATOR, "operator")               /* see OperatorChild; this one has no operands */     \
    KIND(PREFIX, "prefix")                                                                         \
    KIND(DYADIC, "dyadic")                                                                         \
    KIND(POSTFIX, "postfix")                                                                       \
    KIND(GROUP, "group")         /* expression */                                                  \
    KIND(APPLY, "apply")         /* function or array, arguments */                                \
    KIND(ARGUMENTS, "arguments") /* at least one argument */                                       \
    KIND(ARGUMENT, "argument")   /* value or NULL; detail is the separator before it */            \
    KIND(NAME, "name")                                                                             \
    KIND(BUILTIN, "builtin")                                                                       \
    KIND(INTEGER, "integer")                                                                       \
    KIND(REAL, "real")                                                                             \
    KIND(STRING, "string")                                                                         \
    KIND(VALUE, "value") /* made while lowering: an operand that is already IR */

typedef enum ExaltSyntaxKind {
#define KIND(identifier, name) EXALT_##identifier,
    EXALT_SYNTAX_KINDS(KIND)
#undef KIND
} ExaltSyntaxKind;

/* An operator node's detail. */
typedef enum Operator {
#define OPERATOR(identifier, ...) OPERATOR_##identifier,
#include "frontends/exalt/operators.def"
#undef OPERATOR
    OPERATOR_COUNT
} Operator;

/* Any of these may be NULL. */
typedef enum OperatorChild {
    CHILD_PARAMETERS, /* .(...) */
    CHILD_RESULTS,    /* [...] */
    CHILD_LEFT,
    CHILD_RIGHT
} OperatorChild;

enum {
    PRIORITY_ASSIGNED = -9000,
    SEPARATOR_ALSO = '2' /* ?2: as a separator; the others are their own characters */
};

typedef struct OperatorInfo {
    const char *spelling;
    const char *other_spellings;
    int prefix;
    int dyadic;
    int postfix;
} OperatorInfo;

const OperatorInfo *exalt_operator_info(Operator which);

/* The NAME in &95.NAME. or &:NAME: */
Text exalt_operator_name(const Syntax *node);

/* The grammar's builders. Those without a token take their position from a child. */
Syntax *exalt_list(Parser *parser, ExaltSyntaxKind kind, Syntax *first);
Syntax *exalt_at(Parser *parser, ExaltSyntaxKind kind, const Syntax *where, Syntax *const *children,
                 size_t count);
Syntax *exalt_show(Parser *parser, Syntax *expression);
Syntax *exalt_operator(Parser *parser, Token token, Syntax *parameters);
Syntax *exalt_reading(Parser *parser, ExaltSyntaxKind reading, Token token, Syntax *parameters,
                      Syntax *results);

/* Replaces each chain in the program with a tree, by priority. */
void exalt_group(Compilation *compilation, Syntax *program, const Syntax *earlier);

/* A statement without its number. */
static inline const Syntax *exalt_unnumbered(const Syntax *line) {
    return line != NULL && line->kind == EXALT_NUMBERED ? line->children[0] : line;
}

/* Whether it is a loop without braces, which a REPEAT must close. */
static inline bool exalt_opens_loop(const Syntax *statement) {
    return statement->kind >= EXALT_FOR && statement->kind <= EXALT_UNTIL &&
           statement->children[0] == NULL;
}

static inline bool exalt_is_header(const Syntax *statement) {
    return statement != NULL && statement->kind >= EXALT_FUNCTION &&
           statement->kind <= EXALT_OPERATOR_HEADER;
}

extern const Grammar exalt_grammar;

#endif
