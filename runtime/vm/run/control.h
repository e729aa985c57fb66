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

static ALWAYS_INLINE const Entry *site_entry(Vm *vm, const Word *pc) {
    const CallSite *site = pc[1].site;
    vm->pc = pc;
    if (LIKELY(site->scope == vm->frame->routine && !site->computed && site->entry != NULL)) {
        return site->entry;
    }
    return vm_link(vm, pc);
}

static ALWAYS_INLINE Value argument_value(Vm *vm, const CallSite *site, size_t index,
                                          const Binding *staged) {
    const Argument *argument = &site->arguments[index];
    if (LIKELY(argument->mode <= ARGUMENT_MOVE && (argument->slot->tag & TAG_DATUM))) {
        return argument->mode == ARGUMENT_MOVE ? value_take(argument->slot)
                                               : value_copy(argument->slot);
    }
    return vm_pass(vm, site, index, staged);
}

/* All arguments are read before any parameter is bound, since a parameter may be one of them. They
 * wait in the bindings that the parameters are about to use. */
static ALWAYS_INLINE const Word *run_call(Vm *vm, const Word *pc) {
    const Entry *entry = site_entry(vm, pc);
    const CallSite *site = pc[1].site;
    const size_t parameters = site->has_arguments ? entry->parameter_count : 0;
    const size_t arguments = site->argument_count;
    frame_reserve(vm, site->live_registers + parameters);
    Binding *staged = vm->binding_top + site->live_registers;
    for (size_t index = 0; index < arguments; index++) {
        value_initialize(&staged[index].saved, argument_value(vm, site, index, staged));
    }
    frame_push(vm, pc, site->kind, entry->unit, site->live_registers);
    for (size_t index = 0; index < parameters; index++) {
        Value *slot = entry->parameters[index];
        const Value value =
            index < arguments ? value_peek(&staged[index].saved) : value_undefined();
        staged[index].slot = slot;
        value_initialize(&staged[index].saved, value_peek(slot));
        value_initialize(slot, value);
    }
    vm->binding_top = staged + parameters;
    return entry->code;
}

/* A JUMP follows, which is where the frame returns to; and after that the frame's own code. */
static ALWAYS_INLINE const Word *run_frame(Vm *vm, const Word *pc) {
    const size_t registers = pc[1].site->live_registers;
    vm->pc = pc;
    frame_reserve(vm, registers);
    frame_push(vm, pc, FRAME_BLOCK, vm->frame->unit, registers);
    return pc + CALL_LENGTH + 2;
}

static ALWAYS_INLINE const Word *run_transfer(Vm *vm, const Word *pc) {
    vm_transfer(vm, site_entry(vm, pc));
    return vm->pc;
}

static ALWAYS_INLINE const Word *run_evaluate(Vm *vm, const Word *pc) {
    CallSite *site = pc[1].site;
    vm->pc = pc;
    const Entry *entry = site->entry;
    if (entry == NULL || !value_identical(site->name, site->seen)) {
        entry = vm_link_fragment(vm, site);
    }
    frame_reserve(vm, site->live_registers);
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
    frame_pop(vm);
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
    frame_pop(vm);
    vm_store(call[1].site->result, result);
    return call + CALL_LENGTH;
}

#endif
