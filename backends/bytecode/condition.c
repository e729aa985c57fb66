/* Conditions, as branches. */
#include "backends/bytecode/compiler.h"

/* `decisive` is the value of the first operand that settles the answer: false for `and`. */
static void compile_connective(Compiler *compiler, const IrNode *node, bool sense, Label target) {
    const bool decisive = node->kind == IR_OR;
    const Label settled = sense == decisive ? target : label_new(compiler);
    compile_branch(compiler, node->children[0], decisive, settled);
    compile_branch(compiler, node->children[1], sense, target);
    if (sense != decisive) {
        label_place(compiler, settled);
    }
}

static void compile_block_branch(Compiler *compiler, const IrNode *node, bool sense, Label target) {
    const size_t temporaries = compiler->temporaries.count;
    for (size_t index = 0; index + 1 < node->count; index++) {
        compile_statement(compiler, node->children[index]);
    }
    compile_branch(compiler, node->children[node->count - 1], sense, target);
    compiler->temporaries.count = temporaries;
}

/* (flag.set (less a b)) is one instruction when the branch is taken on false, as an `if` has it. */
static void compile_operation_branch(Compiler *compiler, const IrNode *node, bool sense,
                                     Label target) {
    if (compiler->optimise && node->operation == OP_FLAG_SET && !sense) {
        const IrNode *test = node->children[0];
        bool test_sense = false;
        for (; test->kind == IR_NOT; test = test->children[0]) {
            test_sense = !test_sense;
        }
        if (test->kind == IR_OPERATION) {
            compiler_enter(compiler, test);
            compile_test(compiler, test, test_sense, target, TEST_SETS_FLAG);
            return;
        }
    }
    compile_test(compiler, node, sense, target, TEST_BRANCHES);
}

static void compile_value_branch(Compiler *compiler, const IrNode *node, bool sense, Label target) {
    const Operand operand = compile_operand(compiler, node);
    if (operand.kind != OPERAND_CONSTANT) {
        emit(compiler, (Word){.opcode = OPCODE_BRANCH, .sense = sense});
        emit_target(compiler, target);
        emit_slot(compiler, operand.slot);
    } else if ((operand.slot->integer != 0) == sense) {
        emit_jump(compiler, target);
    }
}

void compile_branch(Compiler *compiler, const IrNode *node, bool sense, Label target) {
    const Position outer = compiler_enter(compiler, node);
    const uint32_t registers = compiler->next_register;
    if (node->kind == IR_NOT) {
        compile_branch(compiler, node->children[0], !sense, target);
    } else if (node->kind == IR_AND || node->kind == IR_OR) {
        compile_connective(compiler, node, sense, target);
    } else if (node->kind == IR_BLOCK && node->count != 0) {
        compile_block_branch(compiler, node, sense, target);
    } else if (node->kind == IR_OPERATION) {
        compile_operation_branch(compiler, node, sense, target);
    } else {
        compile_value_branch(compiler, node, sense, target);
    }
    compiler->next_register = registers;
    compiler->position = outer;
}
