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

/* Compares two results of subscript_key. */
int subscript_compare(const Value *left, const Value *right);

/* 1 or -1, from the second argument of $ORDER or $QUERY. Anything else is an error. */
int subscript_direction(Vm *vm, const Value *value);

#endif
