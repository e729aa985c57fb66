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

static ALWAYS_INLINE bool frame_has_room(const Vm *vm, size_t bindings) {
    return vm->frame != vm->last_frame && bindings_have_room(vm, bindings);
}

static ALWAYS_INLINE void frame_reserve(Vm *vm, size_t bindings) {
    if (UNLIKELY(!frame_has_room(vm, bindings))) {
        vm_make_room(vm, bindings);
    }
}

static ALWAYS_INLINE void binding_take_over(Binding *binding, Value *slot) {
    binding->slot = slot;
    value_initialize(&binding->saved, value_take(slot));
}

static ALWAYS_INLINE Binding *binding_at(const Vm *vm, uint32_t mark) {
    return (Binding *)((char *)vm->bindings + mark);
}

/* Puts registers [first, end) aside from `top` on, and gives the new top. */
static ALWAYS_INLINE Binding *save_registers(const Vm *vm, Binding *top, size_t first, size_t end) {
    for (size_t index = first; index < end; index++) {
        binding_take_over(top++, &vm->registers[index]);
    }
    return top;
}

/* Pushes a frame for which there is room. Its bindings start at the present top. */
static ALWAYS_INLINE void frame_begin(Vm *vm, const Word *call, FrameKind kind, Unit *unit,
                                      Unit *routine) {
    Frame *below = vm->frame;
    below[1] = (Frame){
        .call = call,
        .unit = unit,
        .routine = routine,
        .binding_mark = vm_binding_mark(vm),
        .level = below->level + (kind != FRAME_INLINE),
        .kind = (uint8_t)kind,
        .saved_flag = vm->flag,
    };
    vm->frame = below + 1;
}

/* The same, putting the first `registers` registers aside. */
static ALWAYS_INLINE void frame_push(Vm *vm, const Word *call, FrameKind kind, Unit *unit,
                                     size_t registers) {
    frame_begin(vm, call, kind, unit, unit->is_fragment ? vm->frame->routine : unit);
    vm->binding_top = save_registers(vm, vm->binding_top, 0, registers);
}

static ALWAYS_INLINE void bindings_unwind(Vm *vm, uint32_t mark) {
    const Binding *const bottom = binding_at(vm, mark);
    for (Binding *top = vm->binding_top; top != bottom;) {
        vm->binding_top = --top;
        value_replace(top->slot, value_peek(&top->saved));
    }
}

/* Ends the innermost frame, which is of this kind and not inline. */
static ALWAYS_INLINE void frame_pop(Vm *vm, FrameKind kind) {
    bindings_unwind(vm, vm->frame->binding_mark);
    if (kind == FRAME_FUNCTION || kind == FRAME_BLOCK) {
        vm->flag = vm->frame->saved_flag;
    }
    vm->frame--;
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

/* Every case of a call. Gives the next instruction. */
const Word *vm_enter(Vm *vm, const Word *pc);

#endif
