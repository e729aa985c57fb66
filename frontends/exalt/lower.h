/* What the files that lower EXALT share.
 *
 * A subprogram binds all its names, which makes them local. What its callers pass, and whether it
 * assigns to a parameter, shape its code and theirs; so the module is lowered again until none of
 * that changes. */
#ifndef PATOIS_EXALT_LOWER_H
#define PATOIS_EXALT_LOWER_H

#include "frontends/exalt/builtins.h"
#include "ir/builder.h"
#include "runtime/base/table.h"

typedef struct Formal {
    Text name; /* empty for the side that a prefix or postfix operator lacks */
    StaticType type;
    int declared_rank; /* or 0 */
    bool is_passed;    /* some call has fixed its rank */
    bool is_omitted;   /* by some call */
} Formal;

typedef struct Subprogram {
    const Syntax *header; /* NULL for the main program */
    Text name;
    Text entry; /* its function's name, which is unique */
    VECTOR(const Syntax *) lines;
    Formal *formals; /* a left-hand function's first is the value that it receives */
    size_t formal_count;
    StaticType result;
    bool assigns_parameter;
    struct Subprogram *overload; /* another operator of the same name */
} Subprogram;

typedef struct Variable {
    Text name;
    StaticType type;
    const Syntax *declarator; /* the one with its shape and data, or NULL */
    Formal *formal;
    bool has_type;
    bool is_result;
    bool is_inherited; /* from earlier text at the prompt */
    bool is_hidden;    /* made by lowering, and set before it is read */
} Variable;

/* What _CTERM and its like mean here. The order is that of their keys in builtins.def. */
typedef struct Terms {
    Typed current, previous, other, previous_other, next, next_other;
} Terms;

/* A FOR loop, which no jump may enter. */
typedef struct CountedLoop {
    const struct CountedLoop *outer;
} CountedLoop;

typedef struct Jump {
    const Syntax *number;
    const CountedLoop *loop;
} Jump;

/* The subprogram that is being lowered. */
typedef struct Scope {
    Subprogram *subprogram;
    Table names;
    VECTOR(Variable *) variables;
    Table labels;
    VECTOR(Jump) jumps;
    const CountedLoop *loop;
    int depth;
    bool has_gosub;
    IrNode *prologue; /* runs before the parameters that were left out get their values */
} Scope;

struct Lowering {
    Compilation *compilation;
    Diagnostics findings; /* of this pass */
    IrBuilder builder;
    Table builtins; /* by signature */
    bool *used;
    Table subprograms; /* by exalt_subprogram_key */
    IrNode *helpers;   /* functions that stand for operators */
    bool changed;
    uint32_t comment_line; /* those up to here have been kept */
    Scope scope;
    Terms terms;
    /* For the statement with error clauses that is being lowered; else NULL and false. */
    IrNode *failure;
    IrNode *stores;
    bool watches_underflow;
};

/* A function's arguments, an array's subscripts, or an operator's operands and then parameters. */
struct Call {
    const Syntax *where;
    const Builtin *builtin;
    const Syntax **items; /* NULL for one that is left out */
    char *separators;     /* the one before each item, or a space; then NUL */
    size_t count;
};

/* types.c */

static inline StaticType exalt_scalar(StaticKind kind) {
    return (StaticType){.kind = kind};
}

static inline StaticType exalt_unknown(void) {
    return (StaticType){.kind = IS_ANY, .rank = ANY_RANK};
}

static inline bool exalt_is_scalar(StaticType type, StaticKind kind) {
    return type.kind == kind && type.rank == 0;
}

static inline bool exalt_same_type(StaticType left, StaticType right) {
    return left.kind == right.kind && left.rank == right.rank;
}

/* Also records the type in the node. */
Typed exalt_typed(IrNode *node, StaticType type);
StaticType exalt_element_type(StaticType array);
StaticType exalt_either_type(StaticType left, StaticType right);
StaticType exalt_result_type(StaticKind kind, RankRule rank, const Typed *operands, size_t count);
StaticType exalt_implicit_type(Text name);

/* From a declaration's type, or from the first argument of _(type,a). */
StaticType exalt_named_type(Lowering *lowering, const Syntax *type);
IrNode *exalt_kind_name(Lowering *lowering, StaticKind kind);

/* Converts each element as assignment does. The rank stays the value's. */
Typed exalt_convert(Lowering *lowering, Typed value, StaticType type);
Typed exalt_to_scalar(Lowering *lowering, Typed value);
IrNode *exalt_empty_value(Lowering *lowering, StaticType type);

/* expression.c */

/* Gives a value with which lowering can go on. */
Typed exalt_error(Lowering *lowering, const Syntax *where, const char *code, const char *format,
                  ...) PRINTF_LIKE(4, 5);
Text exalt_upper(Lowering *lowering, Text text);
Typed exalt_expression(Lowering *lowering, const Syntax *node);
IrNode *exalt_condition(Lowering *lowering, const Syntax *node);
Typed exalt_integer(Lowering *lowering, int64_t integer);

/* Evaluates it into a new temporary at the end of the block. Constants stay as they are. */
Typed exalt_keep(Lowering *lowering, IrNode *block, Typed value);
Typed exalt_temporary(Lowering *lowering, IrNode *block, StaticType type, IrNode *value);

/* The block with the value last; or just the value, if the block is empty. */
Typed exalt_finish(Lowering *lowering, IrNode *block, Typed value);

/* Lowered values, as syntax again. */
const Syntax *exalt_wrap(Lowering *lowering, const Syntax *where, Typed value);

/* Applies an operator, or a function given by name, as in _REDUC(+,A) and _REDUC(_MAX,A). */
Typed exalt_combine(Lowering *lowering, const Syntax *function, Typed left, Typed right);
Typed exalt_combine_by(Lowering *lowering, const Syntax *where, Operator which, Typed left,
                       Typed right);

/* builtins.c */

void exalt_index_builtins(Lowering *lowering);
Call exalt_call_of(Lowering *lowering, const Syntax *where, const Syntax *arguments, size_t room);
void exalt_add_item(Call *call, char separator, const Syntax *item);

/* NULL if there is no such form. `suffix` is "=" for a left-hand function. */
const Builtin *exalt_find_builtin(Lowering *lowering, const Syntax *name, const Call *call,
                                  const char *suffix);
const Builtin *exalt_find_operator(Lowering *lowering, const Syntax *node);

/* `call` is NULL for a name without arguments; `value` is what a left-hand function receives. */
Typed exalt_builtin(Lowering *lowering, const Syntax *name, Call *call, const Syntax *value);
bool exalt_is_builtin_call(Lowering *lowering, const Syntax *node, const char *name);
Typed exalt_wrong_form(Lowering *lowering, const Call *call);

/* The row's operation, or a faster one for these types, on operands that are already lowered. */
Typed exalt_apply(Lowering *lowering, const Call *call, Typed *operands, size_t count);

/* place.c */

Variable *exalt_find_variable(Lowering *lowering, Text name);
Variable *exalt_variable(Lowering *lowering, Text name);
Typed exalt_load(Lowering *lowering, const Variable *variable);
void exalt_note_store(Lowering *lowering, const Variable *variable);

/* Whether it is a variable, or part of one. */
bool exalt_is_place(Lowering *lowering, const Syntax *node);
Typed exalt_subscript(Lowering *lowering, Typed array, const Call *call);

/* The same place, with its subscripts evaluated once, at the end of the block. */
const Syntax *exalt_pin(Lowering *lowering, IrNode *block, const Syntax *place);
IrNode *exalt_store(Lowering *lowering, const Syntax *target, Typed value);

/* call.c */

Text exalt_subprogram_key(Lowering *lowering, ExaltSyntaxKind kind, Text name);
Subprogram *exalt_find_subprogram(Lowering *lowering, ExaltSyntaxKind kind, Text name);
Typed exalt_call(Lowering *lowering, Subprogram *callee, const Call *call);

/* Of a built-in, a function of the program, or an array. */
Typed exalt_call_named(Lowering *lowering, const Syntax *name, Call *call);
bool exalt_has_sequence(Lowering *lowering, const Call *call);
Typed exalt_spread_builtin(Lowering *lowering, const Syntax *name, const Call *call);

/* declaration.c */

void exalt_declare(Lowering *lowering, const Syntax *node, bool inherited);

/* What a declaration does where it stands: it makes the arrays whose dimensions are computed. */
void exalt_allocate(Lowering *lowering, IrNode *block, const Syntax *declaration);
void exalt_initialize(Lowering *lowering, IrNode *block, const Variable *variable);

/* statement.c */

/* The parts of a counted loop. `limit` and `step` may be NULL. */
typedef struct Counter {
    Typed variable;
    Typed start;
    Typed step;
    IrNode *enter;
    IrNode *again;
} Counter;

Counter exalt_counter(Lowering *lowering, IrNode *block, const Syntax *name, const Syntax *start,
                      const Syntax *limit, const Syntax *step);
IrNode *exalt_body(Lowering *lowering);
IrNode *exalt_alternative(Lowering *lowering, const Syntax *node);

/* assignment.c */

/* LET or INPUT. */
IrNode *exalt_let(Lowering *lowering, const Syntax *statement);

#endif
