/* Checkpoints. Inline frames end with their command, so a checkpoint keeps copies of them, and of
 * the registers that they had put aside. Variables are the dialect's to restore. */
#include "runtime/vm/frame.h"

struct Checkpoint {
    Frame *host;
    const Word *pc;
    uint32_t binding_mark; /* of the host's own bindings */
    size_t frame_count;    /* the host and the inline frames above it */
    size_t binding_count;
    size_t register_count;
    Frame *frames;
    Binding *bindings;
    Value *registers;
};

Checkpoint *vm_checkpoint(Vm *vm) {
    Frame *host = frame_host(vm);
    const uint32_t mark = host == vm->frame ? vm_binding_mark(vm) : host[1].binding_mark;
    const size_t binding_count = (size_t)(vm->binding_top - binding_at(vm, mark));
    const size_t frame_count = (size_t)(vm->frame - host) + 1;
    Checkpoint *checkpoint =
        memory_allocate(sizeof *checkpoint + frame_count * sizeof(Frame) +
                        binding_count * sizeof(Binding) + vm->registers_used * sizeof(Value));
    *checkpoint = (Checkpoint){
        .host = host,
        .pc = vm->pc + instruction_length(vm->pc),
        .binding_mark = mark,
        .frame_count = frame_count,
        .binding_count = binding_count,
        .register_count = vm->registers_used,
        .frames = (Frame *)(checkpoint + 1),
    };
    checkpoint->bindings = (Binding *)(checkpoint->frames + frame_count);
    checkpoint->registers = (Value *)(checkpoint->bindings + checkpoint->binding_count);
    for (size_t index = 0; index < frame_count; index++) {
        checkpoint->frames[index] = host[index];
        host[index].unit->pins++;
    }
    for (size_t index = 0; index < checkpoint->binding_count; index++) {
        const Binding *binding = binding_at(vm, mark) + index;
        checkpoint->bindings[index] = (Binding){binding->slot, value_copy(&binding->saved)};
    }
    for (size_t index = 0; index < checkpoint->register_count; index++) {
        checkpoint->registers[index] = value_copy(&vm->registers[index]);
    }
    return checkpoint;
}

void vm_restore(Vm *vm, const Checkpoint *checkpoint) {
    while (vm->frame > checkpoint->host) {
        vm_pop_frame(vm);
    }
    bindings_unwind(vm, checkpoint->binding_mark);
    memcpy(checkpoint->host, checkpoint->frames, checkpoint->frame_count * sizeof(Frame));
    vm->frame = checkpoint->host + checkpoint->frame_count - 1;
    for (size_t index = 0; index < checkpoint->binding_count; index++) {
        const Binding *binding = &checkpoint->bindings[index];
        *vm->binding_top++ = (Binding){binding->slot, value_copy(&binding->saved)};
    }
    for (size_t index = 0; index < checkpoint->register_count; index++) {
        value_replace(&vm->registers[index], value_copy(&checkpoint->registers[index]));
    }
    vm->pc = checkpoint->pc;
}

void vm_checkpoint_free(Checkpoint *checkpoint) {
    if (checkpoint == NULL) {
        return;
    }
    for (size_t index = 0; index < checkpoint->frame_count; index++) {
        checkpoint->frames[index].unit->pins--;
    }
    for (size_t index = 0; index < checkpoint->binding_count; index++) {
        value_release(checkpoint->bindings[index].saved);
    }
    for (size_t index = 0; index < checkpoint->register_count; index++) {
        value_release(checkpoint->registers[index]);
    }
    memory_free(checkpoint);
}
