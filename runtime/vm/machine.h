/* What the machine's own files share. Nothing outside runtime/vm includes this. */
#ifndef PATOIS_VM_MACHINE_H
#define PATOIS_VM_MACHINE_H

#include "runtime/vm/vm.h"

/* The call that made the first frame of the outermost run. Whatever follows it is an EXIT too. */
extern const Word vm_exit_code[CALL_LENGTH + 1];

/* Runs from vm->pc until an EXIT. */
void vm_dispatch(Vm *vm);

/* Stores into a destination, which may be a variable with a cell. */
void vm_store_counted(Value *destination, uint64_t head, uint64_t body);

static ALWAYS_INLINE void vm_store(Value *destination, Value value) {
    if (UNLIKELY(destination->tag & TAG_COUNTED)) {
        vm_store_counted(destination, value.words.head, value.words.body);
    } else {
        value_initialize(destination, value);
    }
}

bool vm_is_undefined_variable(const Vm *vm, Value *slot);
_Noreturn void vm_fault_undefined(Vm *vm, Value *slot);

/* What a `v` operand holds. Only a variable is an error when it is undefined. */
static ALWAYS_INLINE Value *vm_operand(Vm *vm, Value *slot) {
    return LIKELY(slot->tag & TAG_DATUM) ? slot : vm_read(vm, slot);
}

/* A computed name, or a text to evaluate. */
static inline Text name_text(const Value *name, char space[INTEGER_TEXT_SIZE]) {
    if (name->tag == VALUE_INTEGER) {
        return text_from_integer(name->integer, space);
    }
    return value_is_string(name) ? string_text(name) : TEXT("");
}

/* Calls the function of a VALUE or TEST instruction, whatever its operands hold. */
Value vm_apply(Vm *vm, const Word *pc);

/* The general case of a VALUE instruction. Each returns the next instruction. */
const Word *vm_apply_and_store(Vm *vm, const Word *pc);
const Word *vm_concatenate(Vm *vm, const Word *pc);

/* Where a CALL or TRANSFER goes. The site remembers the answer. */
const Entry *vm_link(Vm *vm, const Word *pc);

/* Every case of an EVALUATE. Gives the next instruction. */
const Word *vm_evaluate(Vm *vm, const Word *pc);

/* How many parameters this call binds. */
static inline uint32_t parameters_bound(const CallSite *site, const Entry *entry) {
    const bool binds = site->has_arguments || site->kind == FRAME_FUNCTION;
    return binds ? entry->parameter_count : 0;
}

void vm_check_arguments(Vm *vm, const Entry *entry, size_t count);

/* Makes every site in the unit look up its target again. */
void unit_unlink(Unit *unit);

void vm_unlink_fragments(Vm *vm);
void vm_free_fragments(Vm *vm);

#endif
