/* What must be known of the whole program before any line of it can be understood: its functions,
 * what each does to the stack, and which names are variables. */
#ifndef PATOIS_FRONTENDS_USM_OUTLINE_H
#define PATOIS_FRONTENDS_USM_OUTLINE_H

#include "frontends/usm/tree.h"
#include "runtime/base/table.h"

typedef enum Convention {
    CONVENTION_UNDECIDED, /* no way to return has been found yet */
    CONVENTION_FIXED,     /* it takes only its inputs, and always leaves `results` values */
    CONVENTION_STACK      /* it needs the run-time stack */
} Convention;

typedef struct Function {
    const Syntax *definition;
    Convention convention;
    int results;
    bool queued;
    VECTOR(struct Function *) callers;
} Function;

typedef struct Outline {
    bool interactive;
    VECTOR(Function *) functions; /* in order of their closing lines */
    Table by_name;
    Table assigned; /* the names that something assigns to */
} Outline;

typedef enum MethodKind {
    METHOD_UNKNOWN,
    METHOD_OPERATION,
    METHOD_RELATION, /* its operation is a condition, and its result is -1 or 0 */
    METHOD_NOT,
    METHOD_TRUE,
    METHOD_FALSE,
    METHOD_ASSIGN,
    METHOD_COUNT,
    METHOD_CLEAR,
    METHOD_PROCEDURE,
    METHOD_FUNCTION
} MethodKind;

/* ir/operations/usm.def explains these. */
typedef enum Takes {
    TAKES_OPERANDS,
    TAKES_LINES,
    TAKES_ANSWERS
} Takes;

typedef struct Method {
    MethodKind kind;
    Operation operation;
    int inputs;
    int results;
    Takes takes;
    const Function *function;
} Method;

Outline usm_outline(Compilation *compilation, const Syntax *program);
void usm_outline_free(Outline *outline);

/* What a call means: an operator, else a function, else a procedure of the terminal. */
Method usm_resolve(const Outline *outline, const Syntax *call);

/* METHOD_UNKNOWN if no operator has this name. */
Method usm_operator(Text name);

/* The message for a call of an unknown method. */
Text usm_explain_unknown(Arena *arena, const Outline *outline, Text name);

/* What a structure does to the stack, if that is the same on every path through it. */
typedef struct Balance {
    bool known;
    int needs;  /* how many values that were there before it may use */
    int leaves; /* how many stand in their place afterwards */
} Balance;

enum {
    /* Values that may be kept off the run-time stack at once, each perhaps in a register. */
    USM_MOST_PENDING = 250
};

Balance usm_balance(const Outline *outline, const Syntax *structure);
void usm_choose_conventions(Outline *outline);

#endif
