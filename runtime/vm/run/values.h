/* Instructions of the form VALUE. runtime/vm/instructions.def says which case each one handles. */
#ifndef PATOIS_VM_RUN_VALUES_H
#define PATOIS_VM_RUN_VALUES_H

#include "runtime/vm/machine.h"

#include <float.h>

#define LARGEST_18_DIGITS INT64_C(999999999999999999)

/* Whether the instruction's own operand words can serve as the function's `in`. */
static ALWAYS_INLINE bool operands_are_ready(const Word *pc, size_t count) {
#pragma GCC unroll 4
    for (size_t index = 0; index < count; index++) {
        if (!(pc[2 + index].slot->tag & TAG_DATUM) && !(pc->places >> index & 1U)) {
            return false;
        }
    }
    return true;
}

static ALWAYS_INLINE Value apply(Vm *vm, const Word *pc, size_t count) {
    vm->pc = pc;
    const Value result = LIKELY(operands_are_ready(pc, count))
                             ? vm->host.natives[pc->operation](vm, &pc[2].slot, count)
                             : vm_apply(vm, pc);
    return value_peek(&result);
}

static ALWAYS_INLINE const Word *yield(const Word *pc, size_t count, Value result) {
    vm_store(pc[1].slot, result);
    return pc + 2 + count;
}

static ALWAYS_INLINE const Word *run_native(Vm *vm, const Word *pc) {
    return vm_apply_and_store(vm, pc);
}

#define NATIVE_WITH(count)                                                                         \
    static ALWAYS_INLINE const Word *run_native_##count(Vm *vm, const Word *pc) {                  \
        return yield(pc, count, apply(vm, pc, count));                                             \
    }

NATIVE_WITH(0)
NATIVE_WITH(1)
NATIVE_WITH(2)
NATIVE_WITH(3)
NATIVE_WITH(4)

static ALWAYS_INLINE bool both_are(const Word *pc, ValueTag tag) {
    return LIKELY(pc[2].slot->tag == tag) && LIKELY(pc[3].slot->tag == tag);
}

static ALWAYS_INLINE bool has_18_digits(int64_t integer) {
    return (uint64_t)integer + LARGEST_18_DIGITS <= 2 * (uint64_t)LARGEST_18_DIGITS;
}

static ALWAYS_INLINE bool wrap_32(uint64_t bits, int64_t *result) {
    *result = (int32_t)(uint32_t)bits;
    return true;
}

static ALWAYS_INLINE bool give(int64_t integer, int64_t *result) {
    *result = integer;
    return true;
}

/* Many processors divide 32-bit numbers several times as fast. The divisor is positive. */
static ALWAYS_INLINE bool are_small(int64_t left, int64_t right) {
    return LIKELY(((uint64_t)left | (uint64_t)right) >> 32 == 0);
}

static ALWAYS_INLINE int64_t quotient(int64_t left, int64_t right) {
    return are_small(left, right) ? (uint32_t)left / (uint32_t)right : left / right;
}

static ALWAYS_INLINE int64_t remainder_of(int64_t left, int64_t right) {
    return are_small(left, right) ? (uint32_t)left % (uint32_t)right : left % right;
}

static ALWAYS_INLINE int64_t modulo(int64_t left, int64_t right) {
    const int64_t rest = remainder_of(left, right);
    return rest < 0 ? rest + right : rest;
}

/* `succeeds` computes `result` from `left` and `right`, or declines. */
#define ON_INTEGERS(name, succeeds)                                                                \
    static ALWAYS_INLINE const Word *run_##name(Vm *vm, const Word *pc) {                          \
        if (both_are(pc, VALUE_INTEGER)) {                                                         \
            const int64_t left = pc[2].slot->integer;                                              \
            const int64_t right = pc[3].slot->integer;                                             \
            int64_t result;                                                                        \
            if (LIKELY(succeeds)) {                                                                \
                return yield(pc, 2, value_integer(result));                                        \
            }                                                                                      \
        }                                                                                          \
        return yield(pc, 2, apply(vm, pc, 2));                                                     \
    }

ON_INTEGERS(add18, !__builtin_add_overflow(left, right, &result) && has_18_digits(result))
ON_INTEGERS(subtract18, !__builtin_sub_overflow(left, right, &result) && has_18_digits(result))
ON_INTEGERS(multiply18, !__builtin_mul_overflow(left, right, &result) && has_18_digits(result))
ON_INTEGERS(add32, wrap_32((uint64_t)left + (uint64_t)right, &result))
ON_INTEGERS(subtract32, wrap_32((uint64_t)left - (uint64_t)right, &result))
ON_INTEGERS(multiply32, wrap_32((uint64_t)left *(uint64_t)right, &result))
ON_INTEGERS(add64, !__builtin_add_overflow(left, right, &result))
ON_INTEGERS(subtract64, !__builtin_sub_overflow(left, right, &result))
ON_INTEGERS(multiply64, !__builtin_mul_overflow(left, right, &result))
ON_INTEGERS(quotient, right > 0 && give(quotient(left, right), &result))
ON_INTEGERS(remainder, right > 0 && give(remainder_of(left, right), &result))
ON_INTEGERS(modulo, right > 0 && give(modulo(left, right), &result))
ON_INTEGERS(bit_and, give(left &right, &result))
ON_INTEGERS(bit_or, give(left | right, &result))
ON_INTEGERS(bit_xor, give(left ^ right, &result))

static ALWAYS_INLINE bool is_normal(double real) {
    return __builtin_fabs(real) >= DBL_MIN && __builtin_fabs(real) <= DBL_MAX;
}

/* `exact_zero` says whether a result of zero is the true one, and not an underflow. */
#define ON_REALS(name, operator, exact_zero)                                                       \
    static ALWAYS_INLINE const Word *run_##name(Vm *vm, const Word *pc) {                          \
        if (both_are(pc, VALUE_REAL)) {                                                            \
            const double left = pc[2].slot->real;                                                  \
            const double right = pc[3].slot->real;                                                 \
            const double result = left operator right;                                             \
            if (LIKELY(is_normal(result)) || (result == 0 && (exact_zero))) {                      \
                return yield(pc, 2, value_real(result));                                           \
            }                                                                                      \
        }                                                                                          \
        return yield(pc, 2, apply(vm, pc, 2));                                                     \
    }

ON_REALS(add_real, +, true)
ON_REALS(subtract_real, -, true)
ON_REALS(multiply_real, *, left == 0 || right == 0)
ON_REALS(divide_real, /, left == 0)

static ALWAYS_INLINE const Word *run_to_real(Vm *vm, const Word *pc) {
    const Value *operand = pc[2].slot;
    if (LIKELY(operand->tag == VALUE_INTEGER)) {
        return yield(pc, 1, value_real((double)operand->integer));
    }
    return yield(pc, 1, apply(vm, pc, 1));
}

static ALWAYS_INLINE const Word *run_keep_integer(Vm *vm, const Word *pc) {
    const Value *operand = pc[2].slot;
    if (LIKELY(operand->tag == VALUE_INTEGER)) {
        return yield(pc, 1, value_integer(operand->integer));
    }
    return yield(pc, 1, apply(vm, pc, 1));
}

static ALWAYS_INLINE const Word *run_keep_string(Vm *vm, const Word *pc) {
    const Value *operand = pc[2].slot;
    return yield(pc, 1, LIKELY(value_is_string(operand)) ? value_copy(operand) : apply(vm, pc, 1));
}

static ALWAYS_INLINE const Word *run_concatenate(Vm *vm, const Word *pc) {
    /* Building a text a character or a word at a time, which is most appending. */
    const Value *text = pc[2].slot;
    const Value *suffix = pc[pc->count + 1].slot;
    if (text == pc[1].slot && pc->count == 2 && text->tag == VALUE_STRING &&
        suffix->tag == VALUE_SHORT_STRING) {
        String *string = text->string;
        if (LIKELY(string->counted.references == 1) &&
            LIKELY(string->length + SHORT_STRING_CAPACITY <= string->capacity)) {
            memcpy(string->bytes + string->length, suffix->short_string.bytes,
                   SHORT_STRING_CAPACITY);
            string->length += suffix->short_string.length;
            string->bookmark.key = 0;
            return pc + 4;
        }
    }
    return vm_concatenate(vm, pc);
}

#endif
