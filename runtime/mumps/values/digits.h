/* Powers of ten, for the files that work on a number's digits. */
#ifndef PATOIS_MUMPS_VALUES_DIGITS_H
#define PATOIS_MUMPS_VALUES_DIGITS_H

#include "runtime/mumps/values/number.h"

extern const uint64_t powers_of_ten[NUMBER_DIGITS + 2];

static inline uint64_t magnitude_of(int64_t integer) {
    return integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
}

/* 1233/4096 is just under log10(2), so the estimate from the bit length is right or one short. */
static inline int digit_count(uint64_t magnitude) {
    const int estimate = (64 - __builtin_clzll(magnitude | 1)) * 1233 >> 12;
    return estimate + (magnitude >= powers_of_ten[estimate]);
}

/* As number_make, for a magnitude of up to 20 digits. */
Value number_normalize(Vm *vm, bool negative, uint64_t magnitude, int exponent);

/* The same, without a call for the results that are already in their one form. */
static inline Value number_from_parts(Vm *vm, int64_t mantissa, int exponent) {
    const uint64_t magnitude = magnitude_of(mantissa);
    if (LIKELY(magnitude < NUMBER_INTEGER_LIMIT)) {
        if (exponent == 0) {
            return value_integer(mantissa);
        }
        if (exponent < 0 && exponent >= NUMBER_SMALLEST_POWER && magnitude % 10 != 0) {
            return value_decimal(mantissa, exponent);
        }
    }
    return number_normalize(vm, mantissa < 0, magnitude, exponent);
}

_Noreturn void number_overflow(Vm *vm);

#endif
