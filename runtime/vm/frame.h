/* Frames and the binding stack.
 *
 * A call pushes one Frame, and above the frame's `binding_mark` one Binding for each register that
 * the caller still needs and for each parameter. `bind` pushes more. Ending the frame undoes them
 * all, newest first. So the current value of every variable and register is always in its slot.
 *
 * An inline frame restores only the registers: its other bindings pass to the frame below. */
#ifndef PATOIS_VM_FRAME_H
#define PATOIS_VM_FRAME_H

#include "runtime/vm/machine.h"

/* Raises an error if the frames are used up, or the bindings cannot grow by this many. */
void vm_make_room(Vm *vm, size_t bindings);

static ALWAYS_INLINE bool bindings_have_room(const Vm *vm, size_t count) {
    return vm->binding_top + count <= vm->binding_end;
}

static ALWAYS_INLINE void frame_reserve(Vm *vm, size_t bindings) {
    if (UNLIKELY(vm->frame == vm->last_frame || !bindings_have_room(vm, bindings))) {
        vm_make_room(vm, bindings);
    }
}

static ALWAYS_INLINE void binding_take_over(Binding *binding, Value *slot) {
    binding->slot = slot;
    value_initialize(&binding->saved, value_take(slot));
}

/* Pushes a frame for which there is room, and puts the first `registers` registers aside. */
static ALWAYS_INLINE void frame_push(Vm *vm, const Word *call, FrameKind kind, Unit *unit,
                                     size_t registers) {
    Frame *below = vm->frame;
    Binding *top = vm->binding_top;
    below[1] = (Frame){
        .call = call,
        .unit = unit,
        .routine = unit->is_fragment ? below->routine : unit,
        .binding_mark = (uint32_t)(top - vm->bindings),
        .level = below->level + (kind != FRAME_INLINE),
        .kind = (uint8_t)kind,
        .saved_flag = vm->flag,
    };
    vm->frame = below + 1;
    for (size_t index = 0; index < registers; index++) {
        binding_take_over(top++, &vm->registers[index]);
    }
    vm->binding_top = top;
}

static ALWAYS_INLINE void bindings_unwind(Vm *vm, size_t mark) {
    const Binding *const bottom = vm->bindings + mark;
    for (Binding *top = vm->binding_top; top != bottom;) {
        vm->binding_top = --top;
        value_replace(top->slot, value_peek(&top->saved));
    }
}

/* Ends the innermost frame, which is not inline. */
static ALWAYS_INLINE void frame_pop(Vm *vm) {
    Frame *frame = vm->frame;
    bindings_unwind(vm, frame->binding_mark);
    if (frame->kind == FRAME_FUNCTION || frame->kind == FRAME_BLOCK) {
        vm->flag = frame->saved_flag;
    }
    vm->frame = frame - 1;
}

/* The innermost frame that is not inline. */
static inline Frame *frame_host(const Vm *vm) {
    Frame *frame = vm->frame;
    while (frame->kind == FRAME_INLINE) {
        frame--;
    }
    return frame;
}

/* Every case of a return, with `result` NULL if it has none. Gives the next instruction. */
const Word *vm_return(Vm *vm, const Word *pc, Value *result);

/* The value that an argument passes, when that is not a plain copy or move. `staged` are the
 * values of the site's arguments before it, which an error must release. */
Value vm_pass(Vm *vm, const CallSite *site, size_t index, const Binding *staged);

#endif
