/* What an operation's function needs from the machine.
 *
 *     NATIVE(int32_negate) {
 *         return value_integer(wrap(-in[0]->integer));
 *     }
 *
 * `in` holds `count` borrowed operands, in the order of the operation's row. The result is stored
 * afterwards, so its destination may be one of them. A void operation returns value_undefined(). */
#ifndef PATOIS_VM_NATIVE_H
#define PATOIS_VM_NATIVE_H

#include "runtime/base/limits.h"
#include "runtime/base/output.h"
#include "runtime/value/string.h"

typedef struct Vm Vm;
typedef Value Native(Vm *vm, Value *const *in, size_t count);

#define NATIVE(name)                                                                               \
    Native name;                                                                                   \
    Value name(UNUSED Vm *vm, UNUSED Value *const *in, UNUSED size_t count)

/* Errors that the machine itself detects. Each dialect has its own code for them. */
typedef enum Fault {
    FAULT_UNDEFINED_VARIABLE,
    FAULT_NO_MODULE,
    FAULT_NO_ENTRY,
    FAULT_NEGATIVE_OFFSET,
    FAULT_CALL_INTO_FRAME,
    FAULT_TRANSFER_INTO_FRAME,
    FAULT_NO_PARAMETERS,
    FAULT_TOO_MANY_ARGUMENTS,
    FAULT_VALUE_UNWANTED,
    FAULT_VALUE_MISSING,
    FAULT_STACK_OVERFLOW,
    FAULT_STRING_TOO_LONG,
    FAULT_OUTPUT,
    FAULT_COUNT
} Fault;

/* The part of a Vm that every operation may use. It is the Vm's first member. */
typedef struct VmCommon {
    void *state;    /* the dialect's own */
    Output output;  /* standard output */
    Buffer scratch; /* see vm_scratch */
} VmCommon;

static inline void *vm_state(const Vm *vm) {
    return ((const VmCommon *)vm)->state;
}

static inline Output *vm_output(Vm *vm) {
    return &((VmCommon *)vm)->output;
}

/* An empty buffer that an error does not leak. There is one, so the next call empties it again. */
static inline Buffer *vm_scratch(Vm *vm) {
    Buffer *scratch = &((VmCommon *)vm)->scratch;
    scratch->length = 0;
    return scratch;
}

/* Raising an error unwinds the C stack. Whatever the function owns must be released first, or
 * held with vm_hold. The code and the message are copied. */
_Noreturn void vm_raise(Vm *vm, const char *code, const char *format, ...) PRINTF_LIKE(3, 4);
_Noreturn void vm_fault(Vm *vm, Fault fault, const char *format, ...) PRINTF_LIKE(3, 4);
_Noreturn void vm_halt(Vm *vm, int status);

/* Keeps a value that an error must release. vm_unhold gives back the one held last. */
void vm_hold(Vm *vm, Value value);
Value vm_unhold(Vm *vm);

/* Writes to standard output, and raises an error if that fails. */
void vm_write(Vm *vm, Text text);
void vm_flush(Vm *vm);

static inline void vm_check_length(Vm *vm, size_t length) {
    if (UNLIKELY(length > LIMIT_STRING_LENGTH)) {
        vm_fault(vm, FAULT_STRING_TOO_LONG, "a string cannot be longer than %d bytes",
                 LIMIT_STRING_LENGTH);
    }
}

/* A named variable. Its slot never moves; binding swaps what the slot holds. */
typedef struct Symbol {
    Value slot;
    Text name;
} Symbol;

/* Creates it, undefined, on first use. */
Symbol *vm_symbol(Vm *vm, Text name);

/* The symbol of an `r` or `w` operand that is a variable. */
static inline Symbol *symbol_of(Value *slot) {
    return (Symbol *)slot;
}

/* What an `r` or `w` operand holds, with the usual error if it is an undefined variable. */
Value *vm_read(Vm *vm, Value *slot);

#endif
