#include "runtime/vm/frame.h"

enum {
    FIRST_BINDING_CAPACITY = 1024
};

static void grow_bindings(Vm *vm, size_t extra) {
    const size_t count = (size_t)(vm->binding_top - vm->bindings);
    if (count + extra > LIMIT_BINDINGS) {
        vm_fault(vm, FAULT_STACK_OVERFLOW, "the active calls have put aside more than %d variables",
                 LIMIT_BINDINGS);
    }
    size_t capacity = FIRST_BINDING_CAPACITY;
    while (capacity < count + extra) {
        capacity *= 2;
    }
    vm->bindings = memory_resize(vm->bindings, capacity * sizeof(Binding));
    vm->binding_top = vm->bindings + count;
    vm->binding_end = vm->bindings + capacity;
}

void vm_make_room(Vm *vm, size_t bindings) {
    if (vm->frame == vm->last_frame) {
        vm_fault(vm, FAULT_STACK_OVERFLOW, "calls are nested more than %d deep", LIMIT_CALL_DEPTH);
    }
    if (!bindings_have_room(vm, bindings)) {
        grow_bindings(vm, bindings);
    }
}

void vm_bind(Vm *vm, Value *slot) {
    if (UNLIKELY(!bindings_have_room(vm, 1))) {
        grow_bindings(vm, 1);
    }
    binding_take_over(vm->binding_top++, slot);
}

void vm_defer(Vm *vm, Value value) {
    vm_hold(vm, value);
    vm_bind(vm, &vm->deferred);
    vm->deferred = vm_unhold(vm);
}

static void pop_inline_frame(Vm *vm) {
    const Frame *frame = vm->frame;
    Binding *first = binding_at(vm, frame->binding_mark);
    const size_t registers = frame->call[1].site->live_registers;
    for (size_t index = 0; index < registers; index++) {
        value_replace(first[index].slot, value_peek(&first[index].saved));
    }
    vm->binding_top -= registers;
    if (vm->binding_top != first) {
        memmove(first, first + registers, (size_t)(vm->binding_top - first) * sizeof(Binding));
    }
    vm->frame--;
}

void vm_pop_frame(Vm *vm) {
    const Word *call = vm->frame->call;
    if (vm->frame->kind == FRAME_INLINE) {
        pop_inline_frame(vm);
    } else {
        frame_pop(vm, vm->frame->kind);
    }
    vm->pc = call;
}

void vm_pop_inline_frames(Vm *vm) {
    while (vm->frame->kind == FRAME_INLINE) {
        vm_pop_frame(vm);
    }
}

void vm_transfer(Vm *vm, const Entry *entry) {
    vm_pop_inline_frames(vm);
    vm->frame->unit = entry->unit;
    if (!entry->unit->is_fragment) {
        vm->frame->routine = entry->unit;
    }
    vm->pc = entry->code;
}

static void check_result(Vm *vm, bool has_result) {
    const FrameKind kind = vm->frame->kind;
    if (kind == FRAME_FUNCTION && !has_result) {
        vm_fault(vm, FAULT_VALUE_MISSING, "this was called as a function, and must give a value");
    }
    if (kind != FRAME_FUNCTION && kind != FRAME_INLINE && has_result) {
        vm_fault(vm, FAULT_VALUE_UNWANTED,
                 "this was not called as a function, and cannot give a value");
    }
}

const Word *vm_return(Vm *vm, const Word *pc, Value *result) {
    vm->pc = pc;
    check_result(vm, result != NULL);
    const Value value = result == NULL ? value_undefined() : value_copy(vm_operand(vm, result));
    const Frame frame = *vm->frame;
    vm_pop_frame(vm);
    if (UNLIKELY(frame.watched) && vm->language->returned != NULL) {
        vm_hold(vm, value);
        vm->language->returned(vm, &frame);
        vm_unhold(vm);
    }
    if (UNLIKELY(frame.is_first)) {
        value_replace(&vm->run->result, value);
        return vm_exit_code;
    }
    vm_store(frame.call[1].site->result, value);
    return frame.call + CALL_LENGTH;
}

static Value argument_value(Vm *vm, const Argument *argument) {
    Value *slot = argument->slot;
    if (argument->mode == ARGUMENT_NAMED_REFERENCE && value_is_string(variable_value(slot))) {
        slot = &vm_symbol(vm, string_text(variable_value(slot)))->slot;
    } else if (argument->mode != ARGUMENT_REFERENCE) {
        return argument->mode == ARGUMENT_MOVE && slot->tag != VALUE_CELL
                   ? value_take(slot)
                   : value_copy(vm_read(vm, slot));
    }
    variable_cell(slot);
    return value_copy(slot);
}

/* All arguments are read before any parameter is bound, since a parameter may be one of them. They
 * wait in the bindings that the parameters are about to use. */
const Word *vm_enter(Vm *vm, const Word *pc) {
    vm->pc = pc;
    const CallSite *site = pc[1].site;
    const Entry *entry = vm_link(vm, pc);
    const size_t parameters = parameters_bound(site, entry);
    frame_reserve(vm, site->live_registers + parameters);
    for (size_t index = 0; index < site->argument_count; index++) {
        if (site->arguments[index].mode == ARGUMENT_COPY) {
            vm_operand(vm, site->arguments[index].slot);
        }
    }
    Binding *staged = vm->binding_top + site->live_registers;
    for (size_t index = 0; index < parameters; index++) {
        value_initialize(&staged[index].saved, index < site->argument_count
                                                   ? argument_value(vm, &site->arguments[index])
                                                   : value_undefined());
    }
    frame_push(vm, pc, site->kind, entry->unit, site->live_registers);
    for (size_t index = 0; index < parameters; index++) {
        const Value value = value_peek(&staged[index].saved);
        binding_take_over(&staged[index], entry->parameters[index]);
        value_initialize(entry->parameters[index], value);
    }
    vm->binding_top = staged + parameters;
    return entry->code;
}

const Word *vm_frame_instruction(const Vm *vm, const Frame *frame) {
    return frame == vm->frame ? vm->pc : frame[1].call;
}

Position vm_frame_position(const Vm *vm, const Frame *frame) {
    if (frame->unit == NULL) {
        return (Position){0, 0};
    }
    return unit_position(frame->unit, vm_frame_instruction(vm, frame));
}
