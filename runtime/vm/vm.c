/* A machine's life, its variables and its standard output. */
#include "runtime/vm/machine.h"

#include <unistd.h>

const Word vm_exit_code[CALL_LENGTH + 1] = {
    {.opcode = OPCODE_EXIT}, {.opcode = OPCODE_EXIT}, {.opcode = OPCODE_EXIT}};

Vm *vm_new(const Language *language, Host host) {
    Vm *vm = memory_allocate_zeroed(1, sizeof *vm);
    vm->common.output = output_open(STDOUT_FILENO);
    vm->language = language;
    vm->host = host;
    vm->pc = vm_exit_code;
    /* Both are sized for the limit, and cost only the pages that are touched. */
    vm->registers = memory_allocate_zeroed(LIMIT_REGISTERS, sizeof(Value));
    vm->frames = memory_allocate((LIMIT_CALL_DEPTH + 1) * sizeof(Frame));
    vm->frames[0] = (Frame){0};
    vm->frame = vm->frames;
    vm->last_frame = vm->frames + LIMIT_CALL_DEPTH;
    vm->bindings = memory_allocate(sizeof(Binding));
    vm->binding_top = vm->bindings;
    vm->binding_end = vm->bindings + 1;
    return vm;
}

static void release_values(Vm *vm) {
    while (vm->frame != vm->frames) {
        vm_pop_frame(vm);
    }
    while (vm->binding_top != vm->bindings) {
        value_release((--vm->binding_top)->saved);
    }
    for (size_t index = 0; index < vm->symbols.count; index++) {
        value_release(value_take(&vm->symbols.items[index]->slot));
    }
    for (size_t index = 0; index < vm->registers_used; index++) {
        value_release(vm->registers[index]);
    }
    while (vm->held.count != 0) {
        value_release(vm_unhold(vm));
    }
    value_release(vm->discard);
    value_release(vm->deferred);
}

void vm_free(Vm *vm) {
    release_values(vm);
    vm_free_fragments(vm);
    for (size_t index = 0; index < vm->units.count; index++) {
        unit_free(vm->units.items[index]);
    }
    output_close(&vm->common.output);
    buffer_free(&vm->common.scratch);
    buffer_free(&vm->error.code);
    buffer_free(&vm->error.message);
    VECTOR_FREE(&vm->units);
    VECTOR_FREE(&vm->symbols);
    VECTOR_FREE(&vm->held);
    table_free(&vm->modules);
    table_free(&vm->symbol_table);
    arena_free(&vm->arena);
    memory_free(vm->bindings);
    memory_free(vm->frames);
    memory_free(vm->registers);
    memory_free(vm);
}

Symbol *vm_symbol(Vm *vm, Text name) {
    Symbol *symbol = table_get(&vm->symbol_table, name);
    if (symbol == NULL) {
        symbol = ARENA_NEW(&vm->arena, Symbol);
        symbol->name = arena_copy(&vm->arena, name);
        table_put(&vm->symbol_table, symbol->name, symbol);
        VECTOR_PUSH(&vm->symbols, symbol);
    }
    return symbol;
}

bool vm_is_undefined_variable(const Vm *vm, Value *slot) {
    const bool is_register =
        (uintptr_t)slot - (uintptr_t)vm->registers < LIMIT_REGISTERS * sizeof(Value);
    return variable_value(slot)->tag == VALUE_UNDEFINED && !is_register && slot != &vm->none;
}

void vm_fault_undefined(Vm *vm, Value *slot) {
    vm_fault(vm, FAULT_UNDEFINED_VARIABLE, "the variable %.*s has no value",
             TEXT_ARGUMENTS(symbol_of(slot)->name));
}

Value *vm_read(Vm *vm, Value *slot) {
    Value *value = variable_value(slot);
    if (UNLIKELY(value->tag == VALUE_UNDEFINED) && vm_is_undefined_variable(vm, slot)) {
        if (vm->stand_in.tag == VALUE_UNDEFINED) {
            vm_fault_undefined(vm, slot);
        }
        return &vm->stand_in;
    }
    return value;
}

void vm_hold(Vm *vm, Value value) {
    VECTOR_PUSH(&vm->held, value);
}

Value vm_unhold(Vm *vm) {
    return vm->held.items[--vm->held.count];
}

static _Noreturn void fail_output(Vm *vm) {
    const int error = vm->common.output.error;
    vm_fault(vm, FAULT_OUTPUT, "cannot write to standard output: %s",
             error != 0 ? strerror(error) : "what came before it could not be committed");
}

void vm_write(Vm *vm, Text text) {
    if (UNLIKELY(!output_write(&vm->common.output, text))) {
        fail_output(vm);
    }
}

void vm_flush(Vm *vm) {
    if (!output_flush(&vm->common.output)) {
        fail_output(vm);
    }
}
