/* Values that are known at compile time. */
#include "backends/bytecode/compiler.h"

typedef struct Folding {
    Operation operation;
    Value *const *in;
    size_t count;
    Value result;
} Folding;

static void run_folding(Vm *vm, void *context) {
    Folding *folding = context;
    folding->result = vm->host.natives[folding->operation](vm, folding->in, folding->count);
}

Value fold_operation(Vm *vm, Operation operation, Value *const *in, size_t count) {
    Folding folding = {.operation = operation, .in = in, .count = count};
    /* An error trap may be why this text is being compiled. */
    const VmError pending = vm->error;
    vm->error = (VmError){0};
    if (!vm_protect(vm, run_folding, &folding)) {
        buffer_free(&vm->error.code);
        buffer_free(&vm->error.message);
    }
    vm->error = pending;
    return folding.result;
}

static Value apply_to_constant(Vm *vm, const IrNode *node) {
    Value operand = bytecode_constant(vm, node->children[0]);
    const Value result = fold_operation(vm, node->operation, (Value *[]){&operand}, 1);
    value_release(operand);
    return result;
}

Value bytecode_constant(Vm *vm, const IrNode *node) {
    switch (node->kind) {
    case IR_INTEGER:
        return value_integer(node->number);
    case IR_REAL:
        return value_real(node->real);
    case IR_LOGICAL:
        return value_logical(node->number != 0);
    case IR_STRING:
        return string_from_text(node->text);
    case IR_OPERATION:
        return node->count == 1 ? apply_to_constant(vm, node) : value_undefined();
    default:
        return value_undefined();
    }
}
