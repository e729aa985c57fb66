/* From M's syntax tree to IR.
 *
 * A routine is one function with an entry for each line. $TEST is the flag. Whatever is known only
 * at run time, XECUTE and every kind of indirection, is an `evaluate` of one of goal.h's goals.
 *
 * Functions that make statements append them to a block, `out`; so do those that need temporaries
 * before they can give an expression. */
#ifndef PATOIS_MUMPS_LOWER_H
#define PATOIS_MUMPS_LOWER_H

#include "frontends/mumps/goal.h"
#include "frontends/mumps/syntax.h"
#include "ir/builder.h"
#include "runtime/base/limits.h"
#include "runtime/base/table.h"

/* A run of lines, from `first` up to `end`, at one level of dots and below. */
typedef struct Block {
    size_t first;
    size_t end;
    int32_t level;
} Block;

typedef struct Lowering {
    IrBuilder ir;
    Compilation *compilation;
    const Syntax *routine;
    Table labels;         /* the first LINE that has each */
    uint32_t *frames;     /* for each line, the number of its block, or 0 */
    VECTOR(Block) aside;  /* blocks that are called, and follow the routine's last line */
    const Syntax *line;   /* that is being lowered */
    Block below;          /* the block under it */
    bool below_is_inline; /* whether that stands in the place of its DO */
    IrNode *parameters;   /* that stand for lifted literals */
    bool in_loop;
    size_t depth;        /* of the scopes and inline blocks around this point */
    bool short_circuits; /* as GT.M does */
} Lowering;

#define APPLY(operation, ...) IR_APPLY(&lowering->ir, operation, __VA_ARGS__)

static inline IrNode *apply_alone(Lowering *lowering, Operation operation) {
    return ir_operation(&lowering->ir, operation, NULL, 0);
}

static inline IrNode *integer(Lowering *lowering, int64_t number) {
    return ir_integer(&lowering->ir, number);
}

static inline IrNode *string(Lowering *lowering, Text text) {
    return ir_string(&lowering->ir, text);
}

static inline void emit(Lowering *lowering, IrNode *out, IrNode *statement) {
    ir_append(&lowering->ir, out, statement);
}

/* routine.c */

/* The argumentless DO of the current line. */
void lower_block_call(Lowering *lowering, IrNode *out);

/* Whether GOTO can reach this label of the routine without leaving the current block. */
bool is_label_at_hand(const Lowering *lowering, Text label);

/* command.c */

/* The commands of the current line, from this child on. */
void lower_commands(Lowering *lowering, IrNode *out, size_t first);

/* Runs a text as arguments of the command. */
IrNode *evaluate_arguments(Lowering *lowering, MumpsCommand command, IrNode *text);

/* Each lowers one argument, or with NULL the command without any. */
typedef void LowerArgument(Lowering *lowering, IrNode *out, MumpsCommand command,
                           const Syntax *argument);

LowerArgument lower_do, lower_goto, lower_quit, lower_xecute, lower_job; /* flow.c */
LowerArgument lower_zgoto, lower_zprint, lower_zbreak, lower_zstep;
LowerArgument lower_set, lower_merge, lower_kill, lower_new; /* assignment.c */
LowerArgument lower_lock, lower_tstart;                      /* sharing.c */
LowerArgument lower_read, lower_write, lower_device_command; /* device.c */
LowerArgument lower_zshow, lower_zwrite;

/* Appends a keyword and a value to the operation for each parameter. The list may be NULL. */
void append_parameters(Lowering *lowering, IrNode *operation, MumpsCommand command,
                       const Syntax *parameters);

/* Appends each of the NAMES as a string. The list may be NULL. */
IrNode *append_names(Lowering *lowering, IrNode *operation, const Syntax *names);

/* loop.c. The body is already lowered. */
void lower_for(Lowering *lowering, IrNode *out, const Syntax *argument, IrNode *body);

/* flow.c */

IrNode *lower_call(Lowering *lowering, IrCallKind kind, const Syntax *call);

/* Appends the label, offset and routine to an operation or a target. */
IrNode *append_entry(Lowering *lowering, IrNode *parent, const Syntax *entry);

/* A NAME or an INDIRECTION, as a string. */
IrNode *lower_name(Lowering *lowering, GoalKind goal, const Syntax *name);
IrNode *lower_routine_name(Lowering *lowering, const Syntax *routine);

/* expression.c */

/* Gives NULL for NULL. */
IrNode *lower_value(Lowering *lowering, const Syntax *expression);
IrNode *lower_number(Lowering *lowering, const Syntax *expression);
IrNode *lower_truth(Lowering *lowering, const Syntax *expression);
IrNode *lower_pattern(Lowering *lowering, const Syntax *pattern);
IrNode *as_text(Lowering *lowering, IrNode *value);

/* Appends the value of each child from `first` on, and returns the operation. */
IrNode *append_values(Lowering *lowering, IrNode *operation, const Syntax *list, size_t first);

/* Compiles the value of an INDIRECTION's atom. */
IrNode *lower_indirection(Lowering *lowering, GoalKind goal, const Syntax *indirection);

/* Evaluates it now, and gives a constant or a temporary that can be used any number of times. */
IrNode *hold(Lowering *lowering, IrNode *out, IrNode *value);

/* The block's statements and then the value; or the value alone if there are none. */
IrNode *after(Lowering *lowering, IrNode *block, IrNode *value);

/* These raise an error, and can stand as a statement or as a value. */
IrNode *lower_error(Lowering *lowering, const Syntax *error);
IrNode *raise_error(Lowering *lowering, const char *code, const char *message);
IrNode *raise_unsupported(Lowering *lowering, const char *prefix, const char *name);

/* function.c */
IrNode *lower_function(Lowering *lowering, const Syntax *call);
IrNode *lower_special(Lowering *lowering, const Syntax *special);
IrNode *lower_text_argument(Lowering *lowering, const Syntax *entry);

/* lift.c */

/* The parameter that stands for this literal, or NULL. */
IrNode *lifted_parameter(Lowering *lowering, const Syntax *literal);

/* All of them, or NULL if there are none. */
IrNode *lifted_parameters(Lowering *lowering);

#endif
