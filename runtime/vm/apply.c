/* The general case of an operation: operands that are cells, undefined, or very many. */
#include "runtime/vm/machine.h"

enum {
    OPERANDS_ON_STACK = 32
};

void vm_store_counted(Value *destination, uint64_t head, uint64_t body) {
    value_replace(variable_value(destination), value_from_words(head, body));
}

/* A variable that no longer has members or a second name gives up its cell, so that the fast
 * paths take it again. */
static void drop_needless_cell(Value *slot) {
    Cell *cell = slot->cell;
    if (cell->counted.references == 1 && cell->members == NULL) {
        value_initialize(slot, value_peek(&cell->value));
        memory_free(cell);
    }
}

static Value call_with(Vm *vm, const Word *pc, Value **in) {
    for (size_t index = 0; index < pc->count; index++) {
        Value *slot = pc[2 + index].slot;
        const bool is_place = index < PLACE_OPERANDS && (pc->places >> index & 1U) != 0;
        if (!(slot->tag & TAG_DATUM) && !is_place) {
            if (slot->tag == VALUE_CELL) {
                drop_needless_cell(slot);
            }
            slot = vm_read(vm, slot);
        }
        in[index] = slot;
    }
    return vm->host.natives[pc->operation](vm, in, pc->count);
}

static Value call_with_many(Vm *vm, const Word *pc) {
    static const ObjectClass operands_class = {"operands", NULL};
    struct {
        Object object;
        Value *in[];
    } *operands = object_new(&operands_class, sizeof *operands + pc->count * sizeof(Value *));
    vm_hold(vm, value_object(&operands->object));
    const Value result = call_with(vm, pc, operands->in);
    value_release(vm_unhold(vm));
    return result;
}

Value vm_apply(Vm *vm, const Word *pc) {
    vm->pc = pc;
    if (UNLIKELY(pc->count > OPERANDS_ON_STACK)) {
        return call_with_many(vm, pc);
    }
    Value *in[OPERANDS_ON_STACK];
    return call_with(vm, pc, in);
}

const Word *vm_apply_and_store(Vm *vm, const Word *pc) {
    vm_store(pc[1].slot, vm_apply(vm, pc));
    return pc + 2 + pc->count;
}
