/* The state of a running USM program, its errors, and the conversions that every operation makes.
 * A value is a 32-bit number, held as a VALUE_INTEGER, or a string. */
#ifndef PATOIS_RUNTIME_USM_STATE_H
#define PATOIS_RUNTIME_USM_STATE_H

#include "runtime/usm/usm.h"

/* Like those in runtime/base/limits.h, these stop a runaway program early. */
enum {
    USM_LIMIT_STACK = 1000000,
    USM_LIMIT_STACK_BYTES = 256 * 1024 * 1024,
    USM_LIMIT_RECORDS = 10000000,
    USM_LIMIT_FILE_SIZE = 256 * 1024 * 1024
};

typedef struct Usm {
    UsmSettings settings;
    VECTOR(Value) stack;
    size_t stack_bytes; /* of its long strings */
    struct DataFolder *data;
    struct Terminal *terminal; /* NULL until a procedure needs it */
} Usm;

static inline Usm *usm_state(const Vm *vm) {
    return vm_state(vm);
}

/* Numbered as the language's manual has them, up to 14. The others are syntax errors. */
typedef enum UsmError {
    USM_FILE_NOT_FOUND = 1,
    USM_STACK_OVERFLOW,
    USM_STACK_UNDERFLOW,
    USM_ZERO_STEP = 9,
    USM_DIVISION_BY_ZERO = 15,
    USM_BAD_VALUE = 17,
    USM_FILE_ERROR,
    USM_INPUT_ERROR
} UsmError;

_Noreturn void usm_raise(Vm *vm, UsmError error, const char *format, ...) PRINTF_LIKE(3, 4);

/* Acts on a signal, if one has come. For whatever waits. */
void usm_poll(Vm *vm);

/* Has usm_poll called after this long; 0 cancels that. */
void usm_poll_after(int milliseconds);

void usm_stack_add(Vm *vm, Value value);
void usm_clear_stack(Usm *usm);

int32_t usm_parse_number(Text text);

static inline int32_t usm_as_number(const Value *value) {
    return LIKELY(value->tag == VALUE_INTEGER) ? (int32_t)value->integer
                                               : usm_parse_number(string_text(value));
}

static inline Text usm_as_text(const Value *value, char digits[INTEGER_TEXT_SIZE]) {
    return LIKELY(value_is_string(value)) ? string_text(value)
                                          : text_from_integer(value->integer, digits);
}

/* Valid until the end of the enclosing block. */
#define USM_TEXT(value) usm_as_text((value), (char[INTEGER_TEXT_SIZE]){0})

/* The number of a field or a record, or a count of them; `noun` says which. */
size_t usm_as_index(Vm *vm, const Value *value, const char *noun);

/* Field `number`, counting from 1; empty past the last. */
Text usm_field(Text record, size_t number);

#endif
