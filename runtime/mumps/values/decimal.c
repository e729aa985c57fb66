/* The operations on numbers. */
#include "runtime/mumps/values/loop.h"
#include "runtime/mumps/values/private.h"

#include <sys/random.h>
#include <time.h>
#include <unistd.h>

NATIVE(decimal_number) {
    return mumps_number(vm, in[0]);
}

NATIVE(decimal_integer) {
    return value_integer(mumps_integer(vm, in[0]));
}

NATIVE(decimal_truth) {
    return value_integer(mumps_truth(vm, in[0]));
}

NATIVE(decimal_negate) {
    return number_negate(mumps_number(vm, in[0]));
}

NATIVE(decimal_add) {
    return number_add(vm, mumps_number(vm, in[0]), mumps_number(vm, in[1]));
}

NATIVE(decimal_subtract) {
    return number_add(vm, mumps_number(vm, in[0]), number_negate(mumps_number(vm, in[1])));
}

NATIVE(decimal_multiply) {
    return number_multiply(vm, mumps_number(vm, in[0]), mumps_number(vm, in[1]));
}

NATIVE(decimal_divide) {
    return number_divide(vm, mumps_number(vm, in[0]), mumps_number(vm, in[1]));
}

NATIVE(decimal_quotient) {
    return number_quotient(vm, mumps_number(vm, in[0]), mumps_number(vm, in[1]));
}

NATIVE(decimal_modulo) {
    return number_modulo(vm, mumps_number(vm, in[0]), mumps_number(vm, in[1]));
}

NATIVE(decimal_power) {
    return number_power(vm, mumps_number(vm, in[0]), mumps_number(vm, in[1]));
}

static int compare_operands(Vm *vm, Value *const *in) {
    return number_compare(mumps_number(vm, in[0]), mumps_number(vm, in[1]));
}

NATIVE(decimal_less) {
    return value_integer(compare_operands(vm, in) < 0);
}

NATIVE(decimal_less_equal) {
    return value_integer(compare_operands(vm, in) <= 0);
}

NATIVE(decimal_greater) {
    return value_integer(compare_operands(vm, in) > 0);
}

NATIVE(decimal_greater_equal) {
    return value_integer(compare_operands(vm, in) >= 0);
}

/* $RANDOM */

static uint64_t random_seed(void) {
    uint64_t seed;
    if (getrandom(&seed, sizeof seed, GRND_NONBLOCK) != (ssize_t)sizeof seed) {
        seed = (uint64_t)time(NULL) << 32 ^ (uint64_t)getpid();
    }
    return seed;
}

/* Steele, Lea and Flood's SplitMix64. */
static uint64_t random_word(MumpsValues *values) {
    if (UNLIKELY(values->random == 0)) {
        values->random = random_seed();
    }
    uint64_t word = values->random += 0x9E3779B97F4A7C15U;
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9U;
    word = (word ^ word >> 27) * 0x94D049BB133111EBU;
    return word ^ word >> 31;
}

NATIVE(decimal_random) {
    const int64_t range = mumps_integer(vm, in[0]);
    if (range < 1) {
        vm_raise(vm, "M3", "$RANDOM needs an argument of 1 or more");
    }
    /* Drawing again, instead of folding the excess back, keeps the results equally likely. */
    const uint64_t mask = UINT64_MAX >> __builtin_clzll((uint64_t)(range - 1) | 1);
    int64_t drawn;
    do {
        drawn = (int64_t)(random_word(values_of(vm)) & mask);
    } while (drawn >= range);
    return value_integer(drawn);
}

/* FOR */

void loop_counter_undefined(Vm *vm, Text name) {
    vm_raise(vm, "M15", "the FOR variable %.*s has no value", TEXT_ARGUMENTS(name));
}

NATIVE(decimal_count) {
    const Value start = value_peek(in[1]);
    const bool within = loop_is_within(start, in[2], in[3]);
    value_replace(variable_value(in[0]), start);
    return value_integer(within);
}

static Value advance(Vm *vm, Value *slot, const Value *step, const Value *limit) {
    Value *counter = variable_value(slot);
    if (counter->tag == VALUE_UNDEFINED) {
        loop_counter_undefined(vm, symbol_of(slot)->name);
    }
    const Value next = loop_next(vm, mumps_number(vm, counter), step, limit);
    if (next.tag == VALUE_UNDEFINED) {
        return value_integer(false);
    }
    value_replace(counter, next);
    return value_integer(true);
}

NATIVE(decimal_advance) {
    return advance(vm, in[0], in[1], in[2]);
}

NATIVE(decimal_step) {
    return advance(vm, in[0], in[1], NULL);
}
