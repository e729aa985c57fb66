/* Subscripts and their order: the empty string, then numbers by value, then other strings by their
 * bytes. A string that is a number's canonical text is the same subscript as that number. */
#ifndef PATOIS_MUMPS_VALUES_SUBSCRIPT_H
#define PATOIS_MUMPS_VALUES_SUBSCRIPT_H

#include "runtime/mumps/values/number.h"

/* Whether it starts with '-', '.' or a digit, which are neighbours in ASCII, or with the '/' that
 * lies between them. An empty string's first byte is zero. */
static inline bool may_be_numeral(const Value *string) {
    return (unsigned char)(string_text(string).bytes[0] - '-') <= '9' - '-';
}

Value subscript_key_of_string(const Value *string);

/* The one form of a subscript: a number if it can be. The result is borrowed from *value. */
static inline Value subscript_key(const Value *value) {
    return value_is_string(value) && may_be_numeral(value) ? subscript_key_of_string(value)
                                                           : value_peek(value);
}

/* Whether the subscript is its own key, and equal to another only if their words are. */
static inline bool subscript_is_simple(const Value *value) {
    return value->tag == VALUE_INTEGER ||
           (value->tag == VALUE_SHORT_STRING && !may_be_numeral(value));
}

static inline bool subscript_is_empty(const Value *value) {
    return value->words.head == VALUE_SHORT_STRING;
}

/* Unused bytes are zero, so the bytes and then the length, read as big-endian words, are in byte
 * order. */
static inline int subscript_compare_short(const Value *left, const Value *right) {
    uint64_t first = __builtin_bswap64(left->words.head >> 16);
    uint64_t second = __builtin_bswap64(right->words.head >> 16);
    if (first == second) {
        first = __builtin_bswap64(left->words.body);
        second = __builtin_bswap64(right->words.body);
    }
    if (first == second) {
        return left->short_string.length - right->short_string.length;
    }
    return first < second ? -1 : 1;
}

int subscript_compare_mixed(const Value *left, const Value *right);

/* Compares two results of subscript_key. */
static ALWAYS_INLINE int subscript_compare(const Value *left, const Value *right) {
    if (left->tag == VALUE_INTEGER && right->tag == VALUE_INTEGER) {
        return (left->integer > right->integer) - (left->integer < right->integer);
    }
    if (left->tag == VALUE_SHORT_STRING && right->tag == VALUE_SHORT_STRING) {
        return subscript_compare_short(left, right);
    }
    return subscript_compare_mixed(left, right);
}

int subscript_direction_of_any(Vm *vm, const Value *value);

/* 1 or -1, from the second argument of $ORDER or $QUERY. Anything else is an error. */
static inline int subscript_direction(Vm *vm, const Value *value) {
    return value->tag == VALUE_INTEGER && value->integer == 1
               ? 1
               : subscript_direction_of_any(vm, value);
}

#endif
