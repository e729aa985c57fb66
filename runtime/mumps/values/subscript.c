#include "runtime/mumps/values/subscript.h"

Value subscript_key_of_string(const Value *string) {
    Value number;
    return number_parse_canonical(string_text(string), &number) ? number : value_peek(string);
}

/* The empty string, numbers, other strings. */
static int rank_of(const Value *key) {
    if (!value_is_string(key)) {
        return 1;
    }
    return subscript_is_empty(key) ? 0 : 2;
}

/* Unused bytes are zero, so the bytes and then the length, read as big-endian words, are in byte
 * order. */
static int compare_short_strings(const Value *left, const Value *right) {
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

int subscript_compare(const Value *left, const Value *right) {
    if (left->tag == VALUE_INTEGER && right->tag == VALUE_INTEGER) {
        return (left->integer > right->integer) - (left->integer < right->integer);
    }
    if (left->tag == VALUE_SHORT_STRING && right->tag == VALUE_SHORT_STRING) {
        return compare_short_strings(left, right);
    }
    if (value_is_string(left) != value_is_string(right)) {
        return rank_of(left) - rank_of(right);
    }
    return value_is_string(left) ? text_compare(string_text(left), string_text(right))
                                 : number_compare(value_peek(left), value_peek(right));
}

int subscript_direction(Vm *vm, const Value *value) {
    const Value number = mumps_number(vm, value);
    if (UNLIKELY(number.tag != VALUE_INTEGER || (number.integer != 1 && number.integer != -1))) {
        vm_raise(vm, "ZORDER2", "the direction must be 1 or -1");
    }
    return (int)number.integer;
}
