/* Subscripts and their order: the empty string, then numbers by value, then other strings by their
 * bytes. A string that is a number's canonical text is the same subscript as that number. */
#ifndef PATOIS_MUMPS_VALUES_SUBSCRIPT_H
#define PATOIS_MUMPS_VALUES_SUBSCRIPT_H

#include "runtime/mumps/values/number.h"

/* The one form of a subscript: a number if it can be. The result is borrowed from *value. */
static inline Value subscript_key(const Value *value) {
    if (value_is_string(value)) {
        const Text text = string_text(value);
        Value number;
        /* '-', '.' and the digits are neighbours. An empty string's first byte is zero. */
        if (text.bytes[0] >= '-' && text.bytes[0] <= '9' && number_parse_canonical(text, &number)) {
            return number;
        }
    }
    return value_peek(value);
}

static inline bool subscript_is_empty(const Value *value) {
    return value->words.head == VALUE_SHORT_STRING;
}

/* Compares two results of subscript_key. */
int subscript_compare(const Value *left, const Value *right);

/* 1 or -1, from the second argument of $ORDER or $QUERY. Anything else is an error. */
int subscript_direction(Vm *vm, const Value *value);

#endif
