/* Operations: their operands, constant folding, and the choice of instruction. */
#include "backends/bytecode/compiler.h"

enum {
    MOST_UNROLLED_OPERANDS = OPCODE_NATIVE_4 - OPCODE_NATIVE_0
};

static const uint8_t fast_paths[] = {
#define OPERATION(identifier, function, name, operands, result, effect, fast_path, description)    \
    OPCODE_##fast_path,
#include "ir/operations/all.def"
#undef OPERATION
};

/* An operation's operands: Compiler.operands from `first` on. */
typedef struct Application {
    Operation operation;
    size_t first;
    size_t count;
    uint16_t places;
    bool is_constant;
    uint32_t registers; /* that were live before */
} Application;

static Operand copy_to_register(Compiler *compiler, const IrNode *place) {
    compile_into(compiler, place, register_peek(compiler));
    return (Operand){register_take(compiler), OPERAND_SPENT};
}

Operand compile_held_operand(Compiler *compiler, const IrNode *node, IrNode *const *later,
                             size_t later_count) {
    for (size_t index = 0; ir_is_place(node) && index < later_count; index++) {
        if (later[index]->count != 0 && ir_may_change(later[index], node)) {
            return copy_to_register(compiler, node);
        }
    }
    return compile_operand(compiler, node);
}

/* Whether the operation itself may change this place while it is still reading the value. */
static bool disturbs(const IrNode *node, const IrNode *place) {
    const Effect effect = operation_info(node->operation)->effect;
    if (effect == EFFECT_ASSIGNS && place->kind == IR_VARIABLE) {
        return true;
    }
    for (size_t index = 0; effect >= EFFECT_WRITES && index < node->count && index < PLACE_OPERANDS;
         index++) {
        const IrNode *other = node->children[index];
        if (other->kind == place->kind && other->number == place->number &&
            text_equal(other->text, place->text) &&
            operation_operand(node->operation, index) == 'w') {
            return true;
        }
    }
    return false;
}

/* One past the last operand that has any code to run. */
static size_t end_of_compound_operands(const IrNode *node) {
    size_t end = node->count;
    while (end > 0 && node->children[end - 1]->count == 0) {
        end--;
    }
    return end;
}

static void add_operand(Compiler *compiler, Application *application, Operand operand,
                        bool is_place) {
    if (is_place && application->count >= PLACE_OPERANDS) {
        compiler_exceed(compiler, "variables as operands", PLACE_OPERANDS);
    } else if (is_place) {
        application->places |= (uint16_t)(1U << application->count);
    }
    application->is_constant = application->is_constant && operand.kind == OPERAND_CONSTANT;
    application->count++;
    VECTOR_PUSH(&compiler->operands, operand);
}

static Application compile_operands(Compiler *compiler, const IrNode *node) {
    Application application = {.operation = node->operation,
                               .first = compiler->operands.count,
                               .is_constant = true,
                               .registers = compiler->next_register};
    if (operation_has_site(node->operation)) {
        add_operand(compiler, &application, (Operand){caches_new(compiler, 1), OPERAND_CONSTANT},
                    true);
    }
    const size_t end = end_of_compound_operands(node);
    for (size_t index = 0; index < node->count; index++) {
        const IrNode *child = node->children[index];
        const bool is_place =
            ir_is_place(child) && operation_operand(node->operation, index) != 'v';
        Operand operand;
        if (is_place) {
            operand = (Operand){place_slot(compiler, child), OPERAND_PLACE};
        } else if (ir_is_place(child) && disturbs(node, child)) {
            operand = copy_to_register(compiler, child);
        } else {
            operand = compile_held_operand(compiler, child, node->children + index + 1,
                                           index < end ? end - index - 1 : 0);
        }
        add_operand(compiler, &application, operand, is_place);
    }
    if (application.count > UINT16_MAX) {
        compiler_exceed(compiler, "operands", UINT16_MAX);
    }
    return application;
}

static void release_operands(Compiler *compiler, const Application *application) {
    compiler->operands.count = application->first;
    compiler->next_register = application->registers;
}

/* NULL unless it is a pure operation on constants, which has been run now. */
static Value *fold(Compiler *compiler, const Application *application) {
    if (!compiler->optimise || !application->is_constant ||
        operation_info(application->operation)->effect != EFFECT_PURE) {
        return NULL;
    }
    Value **in = ARENA_ARRAY(&compiler->scratch, Value *, application->count);
    for (size_t index = 0; index < application->count; index++) {
        in[index] = compiler->operands.items[application->first + index].slot;
    }
    const Value result =
        fold_operation(compiler->vm, application->operation, in, application->count);
    return result.tag == VALUE_UNDEFINED ? NULL : constant_new(compiler, result);
}

/* Whether a fast path is written for this many operands. */
static bool fits(Opcode opcode, size_t count) {
    switch (opcode) {
    case OPCODE_NATIVE:
    case OPCODE_NATIVE_TEST:
        return false;
    case OPCODE_CONCATENATE:
        return count >= 2;
    case OPCODE_FLAG_GET:
        return count == 0;
    case OPCODE_TO_REAL:
    case OPCODE_KEEP_INTEGER:
    case OPCODE_KEEP_STRING:
    case OPCODE_NONZERO:
        return count == 1;
    case OPCODE_ADVANCE:
        return count == 3;
    default:
        return count == 2;
    }
}

static Opcode choose_opcode(const Compiler *compiler, const Application *application,
                            InstructionForm form) {
    const Opcode fast_path = fast_paths[application->operation];
    if (compiler->optimise && instruction_form(fast_path) == form &&
        fits(fast_path, application->count)) {
        return fast_path;
    }
    if (form == FORM_TEST) {
        return OPCODE_NATIVE_TEST;
    }
    return compiler->optimise && application->count <= MOST_UNROLLED_OPERANDS
               ? (Opcode)(OPCODE_NATIVE_0 + application->count)
               : OPCODE_NATIVE;
}

static void emit_header(Compiler *compiler, const Application *application, unsigned opcode,
                        bool sense) {
    emit(compiler, (Word){.opcode = (uint8_t)opcode,
                          .sense = sense,
                          .operation = (uint16_t)application->operation,
                          .count = (uint16_t)application->count,
                          .places = application->places});
}

static void emit_operands(Compiler *compiler, const Application *application) {
    for (size_t index = 0; index < application->count; index++) {
        emit_slot(compiler, compiler->operands.items[application->first + index].slot);
    }
}

bool can_yield_test(const Compiler *compiler, const IrNode *node) {
    return compiler->optimise && node->kind == IR_OPERATION &&
           operation_info(node->operation)->result == TYPE_TRUTH &&
           instruction_form(fast_paths[node->operation]) == FORM_TEST;
}

static void emit_yielding_test(Compiler *compiler, const Application *application, bool sense,
                               Value *destination) {
    emit_header(compiler, application,
                choose_opcode(compiler, application, FORM_TEST) + TEST_YIELDS, sense);
    emit_slot(compiler, destination);
    emit_operands(compiler, application);
}

void compile_negated_test(Compiler *compiler, const IrNode *node, Value *destination) {
    const Application application = compile_operands(compiler, node);
    emit_yielding_test(compiler, &application, false, destination);
    release_operands(compiler, &application);
}

Operand compile_operation(Compiler *compiler, const IrNode *node, Value *destination) {
    const Application application = compile_operands(compiler, node);
    Value *constant = fold(compiler, &application);
    if (constant == NULL && can_yield_test(compiler, node)) {
        emit_yielding_test(compiler, &application, true, destination);
    } else if (constant == NULL) {
        const bool first_is_spent =
            application.count != 0 &&
            compiler->operands.items[application.first].kind == OPERAND_SPENT;
        emit_header(compiler, &application, choose_opcode(compiler, &application, FORM_VALUE),
                    first_is_spent);
        emit_slot(compiler, destination);
        emit_operands(compiler, &application);
    }
    release_operands(compiler, &application);
    return constant != NULL ? (Operand){constant, OPERAND_CONSTANT}
                            : (Operand){destination, OPERAND_SPENT};
}

void compile_test(Compiler *compiler, const IrNode *node, bool sense, Label target, TestUse use) {
    const Application application = compile_operands(compiler, node);
    const Value *constant = use == TEST_BRANCHES ? fold(compiler, &application) : NULL;
    if (constant == NULL) {
        emit_header(compiler, &application, choose_opcode(compiler, &application, FORM_TEST) + use,
                    sense);
        emit_target(compiler, target);
        emit_operands(compiler, &application);
    } else if ((constant->integer != 0) == sense) {
        emit_jump(compiler, target);
    }
    release_operands(compiler, &application);
}
