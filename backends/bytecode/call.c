/* Whatever makes or ends a frame. */
#include "backends/bytecode/compiler.h"

enum {
    TARGET_PARTS = 3
};

static CallSite *new_site(Compiler *compiler, FrameKind kind, Value *result) {
    CallSite *site = ARENA_NEW(&compiler->unit->arena, CallSite);
    site->kind = kind;
    site->result = result;
    site->live_registers = compiler->next_register;
    VECTOR_PUSH(&compiler->unit->sites, site);
    return site;
}

static void emit_site(Compiler *compiler, Opcode opcode, CallSite *site) {
    emit(compiler, (Word){.opcode = (uint8_t)opcode});
    VECTOR_PUSH(&compiler->unit->code, (Word){.site = site});
}

static FrameKind frame_kind(const IrNode *node) {
    static const FrameKind kinds[IR_CALL_KIND_COUNT] = {
        [IR_CALL_PROCEDURE] = FRAME_PROCEDURE, [IR_CALL_FUNCTION] = FRAME_FUNCTION,
        [IR_CALL_BLOCK] = FRAME_BLOCK,         [IR_CALL_EXECUTE] = FRAME_EXECUTE,
        [IR_CALL_INLINE] = FRAME_INLINE,
    };
    return kinds[node->number];
}

/* `call` is the node that holds the target, and any arguments after it. */
static void compile_target(Compiler *compiler, const IrNode *call, CallSite *site) {
    Value **const slots[TARGET_PARTS] = {&site->name, &site->offset, &site->module};
    for (size_t index = 0; index < TARGET_PARTS; index++) {
        const IrNode *part = call->children[0]->children[index];
        if (!ir_is_none(part)) {
            const Operand operand =
                compile_held_operand(compiler, part, call->children, call->count);
            *slots[index] = operand.slot;
            site->computed = site->computed || operand.kind != OPERAND_CONSTANT;
        }
    }
    if (site->computed) {
        site->seen = caches_new(compiler, TARGET_PARTS);
    }
}

static Argument compile_argument(Compiler *compiler, const IrNode *list, size_t index) {
    const IrNode *node = list->children[index];
    if (node->kind == IR_REFERENCE) {
        const IrNode *referent = node->children[0];
        return (Argument){.slot = compile_operand(compiler, referent).slot,
                          .mode = referent->kind == IR_VARIABLE ? ARGUMENT_REFERENCE
                                                                : ARGUMENT_NAMED_REFERENCE};
    }
    const Operand operand =
        compile_held_operand(compiler, node, list->children + index + 1, list->count - index - 1);
    return (Argument){.slot = operand.slot,
                      .mode = operand.kind == OPERAND_SPENT ? ARGUMENT_MOVE : ARGUMENT_COPY};
}

static void compile_arguments(Compiler *compiler, const IrNode *list, CallSite *site) {
    site->has_arguments = true;
    site->argument_count = list->count;
    site->arguments = ARENA_ARRAY(&compiler->unit->arena, Argument, list->count);
    for (size_t index = 0; index < list->count; index++) {
        site->arguments[index] = compile_argument(compiler, list, index);
    }
}

void compile_call(Compiler *compiler, const IrNode *node, Value *destination) {
    const bool is_transfer = node->kind == IR_TRANSFER;
    CallSite *site =
        new_site(compiler, is_transfer ? FRAME_PROCEDURE : frame_kind(node), destination);
    if (node->kind == IR_EVALUATE) {
        site->name = compile_operand(compiler, node->children[0]).slot;
        site->goal = arena_copy(&compiler->unit->arena, node->text);
        site->seen = caches_new(compiler, 1);
        emit_site(compiler, OPCODE_EVALUATE, site);
    } else {
        compile_target(compiler, node, site);
        if (!is_transfer && !ir_is_none(node->children[1])) {
            compile_arguments(compiler, node->children[1], site);
        }
        emit_site(compiler, is_transfer ? OPCODE_TRANSFER : OPCODE_CALL, site);
    }
    compiler->next_register = site->live_registers;
}

/*     frame; jump after; body; return; after: */
void compile_frame(Compiler *compiler, const IrNode *node) {
    CallSite *site = new_site(compiler, FRAME_BLOCK, &compiler->vm->discard);
    const Label after = label_new(compiler);
    emit_site(compiler, OPCODE_FRAME, site);
    emit_jump(compiler, after);
    compiler->next_register = 0;
    compile_statement(compiler, node->children[0]);
    compiler->position = VECTOR_LAST(&compiler->unit->landmarks).position;
    emit(compiler, (Word){.opcode = OPCODE_RETURN});
    compiler->next_register = site->live_registers;
    label_place(compiler, after);
}

void compile_return(Compiler *compiler, const IrNode *node) {
    if (ir_is_none(node->children[0])) {
        emit(compiler, (Word){.opcode = OPCODE_RETURN});
        return;
    }
    const uint32_t registers = compiler->next_register;
    const Operand operand = compile_operand(compiler, node->children[0]);
    emit(compiler, (Word){.opcode = OPCODE_RETURN_VALUE, .sense = operand.kind == OPERAND_SPENT});
    emit_slot(compiler, operand.slot);
    compiler->next_register = registers;
}
