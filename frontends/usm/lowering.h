/* Lowering USM's stack to expressions.
 *
 * The program's stack is the run-time stack with the *pending* values on top of it. A pending value
 * is an expression that has not been emitted: `a b .* 1 .+ x` builds one, and emits only
 * (assign x (int32.add (int32.multiply a b) 1)).
 *
 * Invariant: evaluating the pending values from the bottom up, now, gives what the program would
 * have computed. So before a statement is emitted, those that it could disturb are *settled* into
 * temporaries. Where paths meet, either the pending values go to agreed temporaries, or, if the
 * paths differ in depth, they are *spilled* to the run-time stack. */
#ifndef PATOIS_FRONTENDS_USM_LOWERING_H
#define PATOIS_FRONTENDS_USM_LOWERING_H

#include "frontends/usm/outline.h"
#include "ir/builder.h"

typedef struct Pending {
    IrNode *value;
    int height;     /* of the expression */
    bool calls;     /* it calls a function, which may change any variable */
    int64_t newest; /* the highest-numbered temporary in it, or 0 */
} Pending;

/* The state of the stack at the start of a structure, and how its paths meet again. */
typedef struct Join {
    bool fixed;
    bool grounded;
    bool reached;
    Pending *entries; /* `base` untouched values, and then the temporaries of the meeting */
    size_t base;
    size_t entry_depth;
    size_t exit_depth;
} Join;

typedef struct Variable {
    Text name;
    bool assigned; /* on every path to the statement being lowered */
    bool needs_zero;
} Variable;

typedef struct Lowering {
    Arena *arena;
    const Outline *outline;
    IrBuilder builder;
    const Function *function; /* NULL for the program itself */
    IrNode *block;            /* where statements go */
    bool reachable;
    VECTOR(Pending) pending;
    bool grounded;   /* the run-time stack is known to be empty */
    int fixed_depth; /* enclosing structures and functions that rely on nothing being spilled */
    int else_depth;  /* enclosing else arms */
    int label_count;
    VECTOR(Join *) loops;
    Table variables;
    VECTOR(Variable *) variable_order;
    VECTOR(Variable *) assignments; /* those with `assigned` set, oldest first */
    const Syntax **comments;        /* by line; NULL once emitted */
    uint32_t comment_line;          /* the first that has not been looked at */
} Lowering;

/* lower_stack.c */

/* Adds a statement as it is. usm_emit first settles whatever that could disturb. */
void usm_append(Lowering *lowering, IrNode *statement);
void usm_emit(Lowering *lowering, IrNode *statement);
IrNode *usm_temporary(Lowering *lowering, IrNode *value, IrType type);

/* Pushes an expression that holds no call, and no temporary unless it is one. */
void usm_push(Lowering *lowering, IrNode *value);

/* Makes sure that this many values are pending, by popping the run-time stack. */
void usm_need(Lowering *lowering, size_t count);

/* Takes the top values as the last children of `parent`. The result describes them together. */
Pending usm_take(Lowering *lowering, size_t count, IrNode *parent);

/* Pushes an expression made of what usm_take gave. */
void usm_push_result(Lowering *lowering, Pending operands, IrNode *value);

/* Removes the value at this depth, where 1 is the top. Those above it must be settled. */
IrNode *usm_remove(Lowering *lowering, size_t depth);

/* Evaluates now whatever is more than a constant, a temporary or a variable. */
void usm_settle(Lowering *lowering);
void usm_spill(Lowering *lowering);

/* Pushes values that a procedure has just left on the run-time stack. */
void usm_collect(Lowering *lowering, size_t count);

Join usm_join_open(Lowering *lowering, const Syntax *structure);

/* Starts a path from the top of the structure; and ends one at its bottom. */
void usm_join_branch(Lowering *lowering, const Join *join);
void usm_join_arrive(Lowering *lowering, Join *join);
void usm_join_close(Lowering *lowering, const Join *join);

/* lower_phrase.c */

IrNode *usm_int32(Lowering *lowering, int32_t number);
IrNode *usm_lower_value(Lowering *lowering, const Syntax *value);

/* The variable, noted as assigned from here on. */
IrNode *usm_assigned_variable(Lowering *lowering, Text name);
void usm_forget_assignments(Lowering *lowering, size_t kept);

/* Where a function with several results leaves each. No USM variable has such a name. */
IrNode *usm_result_variable(Lowering *lowering, size_t index);

/* Pushes the values among the node's children, and makes the calls. */
void usm_lower_phrase(Lowering *lowering, const Syntax *phrase);

/* Gives the top values to the places that are the node's children. */
void usm_store(Lowering *lowering, const Syntax *places);

/* lower_structure.c */

void usm_lower_statements(Lowering *lowering, const Syntax *block);
void usm_lower_return(Lowering *lowering, const Syntax *statement);

/* Emits the comments that are left, up to and including this line. */
void usm_lower_comments(Lowering *lowering, uint32_t line);

#endif
