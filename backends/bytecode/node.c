/* Each kind of node, for its value or its effect. A statement is an expression whose destination is
 * the machine's `discard`. */
#include "backends/bytecode/compiler.h"

static bool is_discard(const Compiler *compiler, const Value *destination) {
    return destination == &compiler->vm->discard;
}

static Value *constant_slot(Compiler *compiler, const IrNode *node) {
    return ir_is_none(node) ? &compiler->vm->none
                            : constant_new(compiler, bytecode_constant(compiler->vm, node));
}

static void compile_let(Compiler *compiler, const IrNode *node) {
    compile_into(compiler, node->children[1], register_peek(compiler));
    temporary_declare(compiler, node->children[0]);
}

static void compile_bind(Compiler *compiler, const IrNode *node) {
    for (size_t index = 0; index < node->count; index++) {
        if (index % UINT16_MAX == 0) {
            const size_t left = node->count - index;
            emit(compiler, (Word){.opcode = OPCODE_BIND,
                                  .count = (uint16_t)(left < UINT16_MAX ? left : UINT16_MAX)});
        }
        emit_slot(compiler, place_slot(compiler, node->children[index]));
    }
}

void compile_block(Compiler *compiler, const IrNode *node, Value *destination, size_t outer) {
    const uint32_t registers =
        compiler->next_register - (uint32_t)(compiler->temporaries.count - outer);
    for (size_t index = 0; index + 1 < node->count; index++) {
        compile_statement(compiler, node->children[index]);
        temporaries_retire(compiler, outer, node->children + index + 1, node->count - index - 1);
    }
    if (node->count != 0) {
        compile_into(compiler, node->children[node->count - 1], destination);
    }
    compiler->next_register = registers;
    compiler->temporaries.count = outer;
}

static bool is_jump(const IrNode *node) {
    return node->kind == IR_JUMP || node->kind == IR_BREAK || node->kind == IR_CONTINUE;
}

static Label jump_label(Compiler *compiler, const IrNode *node) {
    if (node->kind == IR_JUMP) {
        return label_named(compiler, node->text);
    }
    const LoopLabels *loop = &compiler->loops.items[compiler->loops.count - (size_t)node->number];
    return node->kind == IR_BREAK ? loop->exit : loop->again;
}

static const IrNode *without_braces(const IrNode *node) {
    while (node->kind == IR_BLOCK && node->count == 1) {
        node = node->children[0];
    }
    return node;
}

static void compile_if(Compiler *compiler, const IrNode *node, Value *destination) {
    const IrNode *condition = node->children[0];
    const IrNode *then = without_braces(node->children[1]);
    const IrNode *otherwise = node->children[2];
    const bool has_else = !ir_is_none(otherwise) || !is_discard(compiler, destination);
    if (!has_else && is_jump(then) && !ir_is_operation(condition, OP_FLAG_SET)) {
        compile_branch(compiler, condition, true, jump_label(compiler, then));
        return;
    }
    const Label skip = label_new(compiler);
    compile_branch(compiler, condition, false, skip);
    compile_into(compiler, node->children[1], destination);
    if (!has_else) {
        label_place(compiler, skip);
        return;
    }
    const Label end = label_new(compiler);
    emit_jump(compiler, end);
    label_place(compiler, skip);
    compile_into(compiler, otherwise, destination);
    label_place(compiler, end);
}

/* The test is at the bottom, so that a turn takes one branch. */
static void compile_loop(Compiler *compiler, const IrNode *node) {
    const IrNode *enter = node->children[0];
    const IrNode *again = ir_is_none(node->children[2]) ? enter : node->children[2];
    const Label top = label_new(compiler);
    const LoopLabels labels = {.again = label_new(compiler), .exit = label_new(compiler)};
    VECTOR_PUSH(&compiler->loops, labels);
    if (!ir_is_none(enter) && again == enter) {
        emit_jump(compiler, labels.again);
    } else if (!ir_is_none(enter)) {
        compile_branch(compiler, enter, false, labels.exit);
    }
    label_place(compiler, top);
    compile_statement(compiler, node->children[1]);
    label_place(compiler, labels.again);
    if (ir_is_none(again)) {
        emit_jump(compiler, top);
    } else {
        compile_branch(compiler, again, true, top);
    }
    label_place(compiler, labels.exit);
    compiler->loops.count--;
}

static void compile_try(Compiler *compiler, const IrNode *node, Value *destination) {
    Unit *unit = compiler->unit;
    const Label end = label_new(compiler);
    Handler handler = {.start = (uint32_t)unit->code.count};
    compile_into(compiler, node->children[0], destination);
    handler.end = (uint32_t)unit->code.count;
    emit_jump(compiler, end);
    handler.handler = (uint32_t)unit->code.count;
    VECTOR_PUSH(&unit->handlers, handler);
    compile_into(compiler, node->children[1], destination);
    label_place(compiler, end);
}

static void compile_truth(Compiler *compiler, const IrNode *node, Value *destination) {
    const bool is_logical = node->type == TYPE_LOGICAL;
    if (node->kind == IR_NOT && !is_logical && can_yield_test(compiler, node->children[0])) {
        compile_negated_test(compiler, node->children[0], destination);
        return;
    }
    const Label fails = label_new(compiler);
    const Label end = label_new(compiler);
    compile_branch(compiler, node, false, fails);
    emit_move(compiler, destination,
              constant_new(compiler, is_logical ? value_logical(true) : value_integer(1)));
    emit_jump(compiler, end);
    label_place(compiler, fails);
    emit_move(compiler, destination,
              constant_new(compiler, is_logical ? value_logical(false) : value_integer(0)));
    label_place(compiler, end);
}

static void compile_effect(Compiler *compiler, const IrNode *node) {
    switch (node->kind) {
    case IR_ENTRY:
        compile_entry(compiler, node);
        break;
    case IR_LET:
        compile_let(compiler, node);
        break;
    case IR_ASSIGN:
        compile_into(compiler, node->children[1], place_slot(compiler, node->children[0]));
        break;
    case IR_BIND:
        compile_bind(compiler, node);
        break;
    case IR_LOOP:
        compile_loop(compiler, node);
        break;
    case IR_BREAK:
    case IR_CONTINUE:
    case IR_JUMP:
        emit_jump(compiler, jump_label(compiler, node));
        break;
    case IR_LABEL:
        label_place(compiler, label_named(compiler, node->text));
        break;
    case IR_FRAME:
        compile_frame(compiler, node);
        break;
    case IR_RETURN:
        compile_return(compiler, node);
        break;
    default:
        break;
    }
}

static void compile_compound(Compiler *compiler, const IrNode *node, Value *destination) {
    switch (node->kind) {
    case IR_NOT:
    case IR_AND:
    case IR_OR:
        compile_truth(compiler, node, destination);
        break;
    case IR_BLOCK:
        compile_block(compiler, node, destination, compiler->temporaries.count);
        break;
    case IR_IF:
        compile_if(compiler, node, destination);
        break;
    case IR_TRY:
        compile_try(compiler, node, destination);
        break;
    case IR_CALL:
    case IR_TRANSFER:
    case IR_EVALUATE:
        compile_call(compiler, node, destination);
        break;
    default:
        compile_effect(compiler, node);
        break;
    }
}

Operand compile_node(Compiler *compiler, const IrNode *node, Value *destination) {
    if (ir_is_constant(node)) {
        return (Operand){constant_slot(compiler, node), OPERAND_CONSTANT};
    }
    if (ir_is_place(node)) {
        return (Operand){place_slot(compiler, node), OPERAND_PLACE};
    }
    Operand result = {destination, OPERAND_SPENT};
    const Position outer = compiler_enter(compiler, node);
    if (node->kind == IR_OPERATION) {
        result = compile_operation(compiler, node, destination);
    } else {
        compile_compound(compiler, node, destination);
    }
    /* What follows an entry without a position of its own belongs to that entry's line. */
    if (node->kind != IR_ENTRY) {
        compiler->position = outer;
    }
    return result;
}

void compile_into(Compiler *compiler, const IrNode *node, Value *destination) {
    const Operand operand = compile_node(compiler, node, destination);
    /* Reading a variable is an error if it is undefined, so it is never left out. */
    const bool is_needed = node->kind == IR_VARIABLE ||
                           (operand.slot != destination && !is_discard(compiler, destination));
    if (is_needed) {
        const Position outer = compiler->position;
        if (node->kind == IR_VARIABLE) {
            compiler_enter(compiler, node);
        }
        emit_move(compiler, destination, operand.slot);
        compiler->position = outer;
    }
}

void compile_statement(Compiler *compiler, const IrNode *node) {
    compile_into(compiler, node, &compiler->vm->discard);
}

Operand compile_operand(Compiler *compiler, const IrNode *node) {
    const bool is_leaf = ir_is_constant(node) || ir_is_place(node);
    const Operand operand = compile_node(compiler, node, is_leaf ? NULL : register_peek(compiler));
    if (operand.kind == OPERAND_SPENT) {
        register_take(compiler);
    }
    return operand;
}
