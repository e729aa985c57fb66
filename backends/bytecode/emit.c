/* Words, labels, registers and constants. */
#include "backends/bytecode/compiler.h"

enum {
    /* Jumps may form a ring, so a chain of them is followed only this far. */
    LONGEST_JUMP_CHAIN = 8
};

void compiler_exceed(Compiler *compiler, const char *what, int limit) {
    if (!compiler->failed) {
        diagnostics_add(compiler->diagnostics, SEVERITY_ERROR, compiler->position, "limit",
                        "this needs more than %d %s", limit, what);
    }
    compiler->failed = true;
}

Position compiler_enter(Compiler *compiler, const IrNode *node) {
    const Position outer = compiler->position;
    if (node->position.line != 0) {
        compiler->position = node->position;
    }
    return outer;
}

void emit(Compiler *compiler, Word header) {
    Unit *unit = compiler->unit;
    const Position position = compiler->position;
    if (unit->landmarks.count == 0 ||
        VECTOR_LAST(&unit->landmarks).position.line != position.line ||
        VECTOR_LAST(&unit->landmarks).position.column != position.column) {
        VECTOR_PUSH(&unit->landmarks, (Landmark){(uint32_t)unit->code.count, position});
    }
    VECTOR_PUSH(&unit->code, header);
}

void emit_slot(Compiler *compiler, Value *slot) {
    VECTOR_PUSH(&compiler->unit->code, (Word){.slot = slot});
}

void emit_target(Compiler *compiler, Label label) {
    VECTOR_PUSH(&compiler->jumps, (uint32_t)compiler->unit->code.count);
    VECTOR_PUSH(&compiler->unit->code, (Word){.offset = label});
}

void emit_jump(Compiler *compiler, Label label) {
    emit(compiler, (Word){.opcode = OPCODE_JUMP});
    emit_target(compiler, label);
}

void emit_move(Compiler *compiler, Value *destination, Value *source) {
    emit(compiler, (Word){.opcode = OPCODE_MOVE});
    emit_slot(compiler, destination);
    emit_slot(compiler, source);
}

Label label_new(Compiler *compiler) {
    VECTOR_PUSH(&compiler->labels, 0);
    return (Label)(compiler->labels.count - 1);
}

Label label_named(Compiler *compiler, Text name) {
    Label *label = table_get(&compiler->named_labels, name);
    if (label == NULL) {
        label = ARENA_NEW(&compiler->scratch, Label);
        *label = label_new(compiler);
        table_put(&compiler->named_labels, name, label);
    }
    return *label;
}

void label_place(Compiler *compiler, Label label) {
    compiler->labels.items[label] = (uint32_t)compiler->unit->code.count;
}

/* A jump to a jump goes straight to where that one goes. */
static void thread_jump(Word *word) {
    for (int step = 0; step < LONGEST_JUMP_CHAIN && word->target->opcode == OPCODE_JUMP; step++) {
        word->target = word->target[1].target;
    }
}

void labels_resolve(Compiler *compiler) {
    Unit *unit = compiler->unit;
    Word *code = unit->code.items;
    for (size_t index = 0; index < compiler->jumps.count; index++) {
        Word *word = &code[compiler->jumps.items[index]];
        word->target = code + compiler->labels.items[word->offset];
    }
    for (size_t index = 0; compiler->optimise && index < compiler->jumps.count; index++) {
        thread_jump(&code[compiler->jumps.items[index]]);
    }
    for (size_t index = 0; index < unit->entries.count; index++) {
        unit->entries.items[index]->code =
            code + compiler->labels.items[compiler->entry_labels.items[index]];
    }
}

Value *register_peek(Compiler *compiler) {
    if (compiler->next_register >= LIMIT_REGISTERS) {
        compiler_exceed(compiler, "values at one time", LIMIT_REGISTERS);
        return compiler->vm->registers;
    }
    if (compiler->next_register >= compiler->unit->register_count) {
        compiler->unit->register_count = compiler->next_register + 1;
    }
    return &compiler->vm->registers[compiler->next_register];
}

Value *register_take(Compiler *compiler) {
    Value *slot = register_peek(compiler);
    compiler->next_register++;
    return slot;
}

Value *constant_new(Compiler *compiler, Value value) {
    Value *slot = ARENA_NEW(&compiler->unit->arena, Value);
    value_initialize(slot, value);
    if (value.tag & TAG_COUNTED) {
        VECTOR_PUSH(&compiler->unit->constants, slot);
    }
    return slot;
}

Value *caches_new(Compiler *compiler, size_t count) {
    Value *slots = ARENA_ARRAY(&compiler->unit->arena, Value, count);
    for (size_t index = 0; index < count; index++) {
        VECTOR_PUSH(&compiler->unit->constants, &slots[index]);
    }
    return slots;
}
