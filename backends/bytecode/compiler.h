/* The bytecode compiler: one pass over the tree.
 *
 * Registers form a stack. An expression may use those from `next_register` up, and writes its
 * destination once, last. So the destination can be the first of those registers, or a variable
 * that the expression reads. Registers below `next_register` are live, and calls put them aside. */
#ifndef PATOIS_BACKEND_BYTECODE_COMPILER_H
#define PATOIS_BACKEND_BYTECODE_COMPILER_H

#include "backends/bytecode/bytecode.h"

/* An index into Compiler.labels. */
typedef uint32_t Label;

typedef enum OperandKind {
    OPERAND_CONSTANT,
    OPERAND_PLACE, /* a variable or a temporary */
    OPERAND_SPENT  /* a result, which only its one user reads */
} OperandKind;

typedef struct Operand {
    Value *slot;
    OperandKind kind;
} Operand;

typedef struct Temporary {
    int64_t number;
    Value *slot;
} Temporary;

typedef struct LoopLabels {
    Label again;
    Label exit;
} LoopLabels;

typedef struct Compiler {
    Vm *vm;
    Unit *unit;
    Diagnostics *diagnostics;
    bool optimise;
    bool failed;
    Position position;
    uint32_t next_register;
    VECTOR(uint32_t) labels; /* the offset of each */
    VECTOR(uint32_t) jumps;  /* the offsets of the words that hold a label */
    VECTOR(Label) entry_labels;
    VECTOR(Temporary) temporaries;
    VECTOR(LoopLabels) loops;
    VECTOR(Operand) operands; /* of the instructions that are being put together */
    Table named_labels;       /* of the current function */
    Arena scratch;
} Compiler;

/* emit.c */

void compiler_exceed(Compiler *compiler, const char *what, int limit);

void emit(Compiler *compiler, Word header);
void emit_slot(Compiler *compiler, Value *slot);
void emit_target(Compiler *compiler, Label label);
void emit_jump(Compiler *compiler, Label label);
void emit_move(Compiler *compiler, Value *destination, Value *source);

Label label_new(Compiler *compiler);
Label label_named(Compiler *compiler, Text name);
void label_place(Compiler *compiler, Label label);

/* Turns labels into addresses, once the code will no longer move. */
void labels_resolve(Compiler *compiler);

/* The first free register; and the same, taking it. */
Value *register_peek(Compiler *compiler);
Value *register_take(Compiler *compiler);

/* Slots that last as long as the unit. The first takes the value's count. */
Value *constant_new(Compiler *compiler, Value value);
Value *caches_new(Compiler *compiler, size_t count);

/* Makes the node's position current if it has one, and returns the one before. */
Position compiler_enter(Compiler *compiler, const IrNode *node);

/* node.c */

/* Gives where the value is: `destination` if that took any code, else the place or constant. */
Operand compile_node(Compiler *compiler, const IrNode *node, Value *destination);
void compile_into(Compiler *compiler, const IrNode *node, Value *destination);
void compile_statement(Compiler *compiler, const IrNode *node);

/* The same as compile_node, into a register that it takes. */
Operand compile_operand(Compiler *compiler, const IrNode *node);

/* The temporaries after the first `outer` end with the block. */
void compile_block(Compiler *compiler, const IrNode *node, Value *destination, size_t outer);

/* place.c */

Value *place_slot(Compiler *compiler, const IrNode *place);

/* Declares a temporary, in a register that it takes. */
Value *temporary_declare(Compiler *compiler, const IrNode *temporary);

/* Frees the newest temporaries, past the first `outer`, that the rest of their block does not need.
 * Each register that is freed early is one that calls need not save. */
void temporaries_retire(Compiler *compiler, size_t outer, IrNode *const *rest, size_t rest_count);

/* condition.c */

/* Goes to `target` if the condition equals `sense`, and otherwise falls through. */
void compile_branch(Compiler *compiler, const IrNode *node, bool sense, Label target);

/* constant.c */

/* Undefined if it raises an error, which belongs to the moment when the program reaches it. */
Value fold_operation(Vm *vm, Operation operation, Value *const *in, size_t count);

/* operation.c */

/* An operand whose value is wanted now, though it is read only after `later` are evaluated. */
Operand compile_held_operand(Compiler *compiler, const IrNode *node, IrNode *const *later,
                             size_t later_count);

Operand compile_operation(Compiler *compiler, const IrNode *node, Value *destination);
void compile_test(Compiler *compiler, const IrNode *node, bool sense, Label target, TestUse use);

/* Whether one TEST instruction can give this node's value, or the opposite. */
bool can_yield_test(const Compiler *compiler, const IrNode *node);
void compile_negated_test(Compiler *compiler, const IrNode *node, Value *destination);

/* call.c */

void compile_call(Compiler *compiler, const IrNode *node, Value *destination);
void compile_frame(Compiler *compiler, const IrNode *node);
void compile_return(Compiler *compiler, const IrNode *node);

/* module.c */

void compile_entry(Compiler *compiler, const IrNode *node);

#endif
