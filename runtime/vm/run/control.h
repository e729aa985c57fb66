/* Instructions that move values and control. Like every `run_` function, each is inlined into the
 * dispatch loop, and gives the next instruction. */
#ifndef PATOIS_VM_RUN_CONTROL_H
#define PATOIS_VM_RUN_CONTROL_H

#include "runtime/vm/frame.h"

static ALWAYS_INLINE Value *read_operand(Vm *vm, const Word *pc, Value *slot) {
    if (LIKELY(slot->tag & TAG_DATUM)) {
        return slot;
    }
    vm->pc = pc;
    return vm_read(vm, slot);
}

static ALWAYS_INLINE const Word *run_move(Vm *vm, const Word *pc) {
    vm_store(pc[1].slot, value_copy(read_operand(vm, pc, pc[2].slot)));
    return pc + 3;
}

static ALWAYS_INLINE const Word *run_bind(Vm *vm, const Word *pc) {
    const size_t count = pc->count;
    if (UNLIKELY(!bindings_have_room(vm, count))) {
        vm->pc = pc;
        vm_make_room(vm, count);
    }
    Binding *top = vm->binding_top;
    for (size_t index = 1; index <= count; index++) {
        binding_take_over(top++, pc[index].slot);
    }
    vm->binding_top = top;
    return pc + 1 + count;
}

static ALWAYS_INLINE const Word *run_jump(UNUSED Vm *vm, const Word *pc) {
    return pc[1].target;
}

static ALWAYS_INLINE const Word *run_branch(Vm *vm, const Word *pc) {
    const bool holds = read_operand(vm, pc, pc[2].slot)->integer != 0;
    return holds == pc->sense ? pc[1].target : pc + 3;
}

/* False, having done nothing, if the argument is an undefined variable. */
static ALWAYS_INLINE bool pass(const Vm *vm, const Argument *argument, Binding *binding) {
    Value *slot = argument->slot;
    Value value;
    if (argument->mode == ARGUMENT_REFERENCE) {
        variable_cell(slot);
        value = value_copy(slot);
    } else if (LIKELY(slot->tag & TAG_DATUM)) {
        value = argument->mode == ARGUMENT_MOVE ? value_take(slot) : value_copy(slot);
    } else if (!vm_is_undefined_variable(vm, slot)) {
        value = value_copy(variable_value(slot));
    } else if (UNLIKELY(vm->stand_in.tag != VALUE_UNDEFINED)) {
        value = vm->stand_in;
    } else {
        return false;
    }
    Value *parameter = argument->parameter;
    binding->slot = parameter;
    value_initialize(&binding->saved, value_peek(parameter));
    value_initialize(parameter, value);
    return true;
}

static COLD _Noreturn void fail_to_pass(Vm *vm, const Word *pc, Value *slot, Binding *top) {
    const uint32_t mark = vm_binding_mark(vm);
    vm->binding_top = top;
    bindings_unwind(vm, mark);
    vm->pc = pc;
    vm_fault_undefined(vm, slot);
}

static ALWAYS_INLINE const Word *run_call(Vm *vm, const Word *pc) {
    const CallSite *site = pc[1].site;
    const DirectCall *direct = &site->direct;
    if (UNLIKELY(direct->scope != vm->frame->routine ||
                 !frame_has_room(vm, direct->binding_count))) {
        return vm_enter(vm, pc);
    }
    Binding *top = vm->binding_top;
    const Argument *argument = site->arguments;
    for (size_t left = site->argument_count; left != 0; left--, argument++, top++) {
        if (UNLIKELY(!pass(vm, argument, top))) {
            fail_to_pass(vm, pc, argument->slot, top);
        }
    }
    for (size_t index = 0; UNLIKELY(index < direct->unset_count); index++) {
        binding_take_over(top++, direct->unset[index]);
    }
    top = save_registers(vm, top, direct->first_saved, site->live_registers);
    frame_begin(vm, pc, site->kind, direct->unit, direct->unit);
    vm->binding_top = top;
    return direct->code;
}

/* A JUMP follows, which is where the frame returns to; and after that the frame's own code. */
static ALWAYS_INLINE const Word *run_frame(Vm *vm, const Word *pc) {
    const size_t registers = pc[1].site->live_registers;
    if (UNLIKELY(!frame_has_room(vm, registers))) {
        vm->pc = pc;
        vm_make_room(vm, registers);
    }
    frame_begin(vm, pc, FRAME_BLOCK, vm->frame->unit, vm->frame->routine);
    vm->binding_top = save_registers(vm, vm->binding_top, 0, registers);
    return pc + CALL_LENGTH + 2;
}

static ALWAYS_INLINE const Word *run_transfer(Vm *vm, const Word *pc) {
    vm->pc = pc;
    vm_transfer(vm, vm_link(vm, pc));
    return vm->pc;
}

static ALWAYS_INLINE const Word *run_evaluate(Vm *vm, const Word *pc) {
    const CallSite *site = pc[1].site;
    const Entry *entry = site->entry;
    if (entry == NULL || !value_identical(site->name, site->seen) ||
        !frame_has_room(vm, site->live_registers)) {
        return vm_evaluate(vm, pc);
    }
    frame_push(vm, pc, site->kind, entry->unit, site->live_registers);
    return entry->code;
}

static ALWAYS_INLINE bool returns_plainly(const Frame *frame) {
    return !frame->watched && !frame->is_first;
}

static ALWAYS_INLINE const Word *run_return(Vm *vm, const Word *pc) {
    const Frame *frame = vm->frame;
    if (UNLIKELY(frame->kind == FRAME_FUNCTION || frame->kind == FRAME_INLINE ||
                 !returns_plainly(frame))) {
        return vm_return(vm, pc, NULL);
    }
    const Word *call = frame->call;
    frame_pop(vm, frame->kind);
    return call + CALL_LENGTH;
}

static ALWAYS_INLINE const Word *run_return_value(Vm *vm, const Word *pc) {
    const Frame *frame = vm->frame;
    Value *source = pc[1].slot;
    if (UNLIKELY(frame->kind != FRAME_FUNCTION || !returns_plainly(frame) ||
                 !(source->tag & TAG_DATUM))) {
        return vm_return(vm, pc, source);
    }
    const Word *call = frame->call;
    const Value result = pc->sense ? value_take(source) : value_copy(source);
    frame_pop(vm, FRAME_FUNCTION);
    vm_store(call[1].site->result, result);
    return call + CALL_LENGTH;
}

#endif
