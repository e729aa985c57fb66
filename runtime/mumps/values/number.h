/* M's numbers, and the conversions between numbers and text.
 *
 * A number has 18 significant digits and exactly one form. An integer of up to 18 digits is a
 * VALUE_INTEGER. Any other is a VALUE_DECIMAL, whose mantissa does not end in zero. So two numbers
 * are equal exactly when their words are, and neither form holds a count. */
#ifndef PATOIS_MUMPS_VALUES_NUMBER_H
#define PATOIS_MUMPS_VALUES_NUMBER_H

#include "runtime/vm/native.h"

enum {
    NUMBER_DIGITS = 18,
    /* GT.M's range: 1E47 is an overflow, and whatever is below 1E-43 becomes zero. */
    NUMBER_OVERFLOW_POWER = 47,
    NUMBER_SMALLEST_POWER = -43,
    NUMBER_TEXT_SIZE = 64
};

/* The least integer that has too many digits. */
#define NUMBER_INTEGER_LIMIT INT64_C(1000000000000000000)

/* Room for any number as text. */
typedef struct NumberText {
    char bytes[NUMBER_TEXT_SIZE];
} NumberText;

/* mantissa * 10^exponent in its one form, truncated to 18 digits. Raises M92 if it is too large. */
Value number_make(Vm *vm, int64_t mantissa, int exponent);

/* The number with which the text begins, or zero. Raises M92 if it is too large. */
Value number_parse(Vm *vm, Text text);

/* Whether the text is exactly how some number is written. If so, stores that number. */
bool number_parse_canonical(Text text, Value *number);

/* The canonical text. It lies within `space`. */
Text number_text(Value number, NumberText *space);

/* Toward zero, and limited to 18 digits. */
int64_t number_truncate(Value number);

/* These take and give numbers. */
int number_compare(Value left, Value right);
Value number_add(Vm *vm, Value left, Value right);
Value number_multiply(Vm *vm, Value left, Value right);
Value number_divide(Vm *vm, Value left, Value right);
Value number_quotient(Vm *vm, Value left, Value right);
Value number_modulo(Vm *vm, Value left, Value right);
Value number_power(Vm *vm, Value base, Value exponent);

/* To this many decimals, with halves going away from zero. */
Value number_round(Vm *vm, Value number, int64_t decimals);

static inline Value number_negate(Value number) {
    return value_from_words(number.words.head, 0 - number.words.body);
}

/* M's interpretations of any string or number. */

/* The result lies within *value or `space`, and lasts as long as both do. */
static inline Text mumps_text(const Value *value, NumberText *space) {
    return LIKELY(value_is_string(value)) ? string_text(value)
                                          : number_text(value_peek(value), space);
}

static inline Value mumps_number(Vm *vm, const Value *value) {
    return value_is_string(value) ? number_parse(vm, string_text(value)) : value_peek(value);
}

static inline int64_t mumps_integer(Vm *vm, const Value *value) {
    return LIKELY(value->tag == VALUE_INTEGER) ? value->integer
                                               : number_truncate(mumps_number(vm, value));
}

static inline bool mumps_truth(Vm *vm, const Value *value) {
    return mumps_number(vm, value).integer != 0;
}

/* A new count of the value as a string. */
static inline Value mumps_to_string(const Value *value) {
    NumberText space;
    return value_is_string(value) ? value_copy(value) : string_from_text(mumps_text(value, &space));
}

#endif
