/* Making IR. Wherever a child is expected, NULL stands for none. Text is borrowed, and must
 * outlive the tree. */
#ifndef PATOIS_IR_BUILDER_H
#define PATOIS_IR_BUILDER_H

#include "ir/ir.h"

typedef struct IrBuilder {
    Arena *arena;
    Position position; /* given to each new node */
    int64_t temporary_count;
} IrBuilder;

/* A pointer and a count for one or more children: ir_node(builder, IR_NOT, IR_LIST(x)). */
#define IR_LIST(...) (IrNode *[]){__VA_ARGS__}, sizeof((IrNode *[]){__VA_ARGS__}) / sizeof(IrNode *)

/* IR_APPLY(builder, OP_INT32_ADD, left, right) */
#define IR_APPLY(builder, operation, ...) ir_operation((builder), (operation), IR_LIST(__VA_ARGS__))
#define IR_SEQUENCE(builder, ...) ir_node((builder), IR_BLOCK, IR_LIST(__VA_ARGS__))

IrNode *ir_node(IrBuilder *builder, IrKind kind, IrNode *const *children, size_t count);
IrNode *ir_operation(IrBuilder *builder, Operation operation, IrNode *const *operands,
                     size_t count);

/* Adds a last child, in amortised constant time, and returns the parent. */
IrNode *ir_append(IrBuilder *builder, IrNode *parent, IrNode *child);

/* The type that a node has unless a front end sharpens it. */
IrType ir_natural_type(const IrNode *node);

IrNode *ir_none(IrBuilder *builder);
IrNode *ir_integer(IrBuilder *builder, int64_t integer);
IrNode *ir_real(IrBuilder *builder, double real);
IrNode *ir_logical(IrBuilder *builder, bool truth);
IrNode *ir_string(IrBuilder *builder, Text text);
IrNode *ir_variable(IrBuilder *builder, Text name);

/* A temporary with a fresh number. Use the node itself wherever the temporary is meant. */
IrNode *ir_temporary(IrBuilder *builder, IrType type);
IrNode *ir_let(IrBuilder *builder, IrNode *temporary, IrNode *value);
IrNode *ir_assign(IrBuilder *builder, IrNode *place, IrNode *value);

/* An empty block, to append to. */
IrNode *ir_block(IrBuilder *builder);
IrNode *ir_not(IrBuilder *builder, IrNode *condition);
IrNode *ir_if(IrBuilder *builder, IrNode *condition, IrNode *then, IrNode *otherwise);
IrNode *ir_loop(IrBuilder *builder, IrNode *enter, IrNode *body, IrNode *again);
IrNode *ir_return(IrBuilder *builder, IrNode *value);

/* A break or a continue. */
IrNode *ir_leave(IrBuilder *builder, IrKind kind, int64_t loops);

/* A module, comment, label or jump. */
IrNode *ir_named(IrBuilder *builder, IrKind kind, Text name);

IrNode *ir_function(IrBuilder *builder, Text name, IrNode *parameters, IrNode *body);
IrNode *ir_entry(IrBuilder *builder, Text name, int64_t frame, IrNode *parameters);
IrNode *ir_target(IrBuilder *builder, IrNode *name, IrNode *offset, IrNode *module);
IrNode *ir_call(IrBuilder *builder, IrCallKind kind, IrNode *target, IrNode *arguments);
IrNode *ir_evaluate(IrBuilder *builder, IrCallKind kind, Text goal, IrNode *text);
IrNode *ir_raise(IrBuilder *builder, const char *code, Text message);

#endif
