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

int subscript_compare_mixed(const Value *left, const Value *right) {
    if (value_is_string(left) != value_is_string(right)) {
        return rank_of(left) - rank_of(right);
    }
    return value_is_string(left) ? text_compare(string_text(left), string_text(right))
                                 : number_compare(value_peek(left), value_peek(right));
}

int subscript_direction_of_any(Vm *vm, const Value *value) {
    const Value number = mumps_number(vm, value);
    if (UNLIKELY(number.tag != VALUE_INTEGER || (number.integer != 1 && number.integer != -1))) {
        vm_raise(vm, "ZORDER2", "the direction must be 1 or -1");
    }
    return (int)number.integer;
}
