/* Wrapping 32-bit arithmetic, counted loops and comparisons. */
#include "runtime/usm/state.h"

static Value wrapped(int64_t exact) {
    return value_integer((int32_t)(uint32_t)exact);
}

int32_t usm_parse_number(Text text) {
    const bool negative = text.length != 0 && text.bytes[0] == '-';
    size_t at = negative || (text.length != 0 && text.bytes[0] == '+');
    uint32_t magnitude = 0;
    for (; at < text.length && text.bytes[at] >= '0' && text.bytes[at] <= '9'; at++) {
        magnitude = magnitude * 10 + (uint32_t)(text.bytes[at] - '0');
    }
    return (int32_t)(negative ? 0 - magnitude : magnitude);
}

NATIVE(usm_number) {
    return value_integer(usm_as_number(in[0]));
}

NATIVE(usm_add) {
    return wrapped((int64_t)usm_as_number(in[0]) + usm_as_number(in[1]));
}

NATIVE(usm_subtract) {
    return wrapped((int64_t)usm_as_number(in[0]) - usm_as_number(in[1]));
}

NATIVE(usm_multiply) {
    return wrapped((int64_t)usm_as_number(in[0]) * usm_as_number(in[1]));
}

static int64_t divisor(Vm *vm, const Value *value) {
    const int32_t number = usm_as_number(value);
    if (number == 0) {
        usm_raise(vm, USM_DIVISION_BY_ZERO, "the second operand is 0");
    }
    return number;
}

NATIVE(usm_divide) {
    return wrapped(usm_as_number(in[0]) / divisor(vm, in[1]));
}

NATIVE(usm_remainder) {
    return wrapped(usm_as_number(in[0]) % divisor(vm, in[1]));
}

NATIVE(usm_and) {
    return value_integer(usm_as_number(in[0]) & usm_as_number(in[1]));
}

NATIVE(usm_or) {
    return value_integer(usm_as_number(in[0]) | usm_as_number(in[1]));
}

NATIVE(usm_xor) {
    return value_integer(usm_as_number(in[0]) ^ usm_as_number(in[1]));
}

NATIVE(usm_nonzero) {
    return value_integer(usm_as_number(in[0]) != 0);
}

static Value count_to(Value *counter, int64_t next, int32_t step, int32_t limit) {
    value_replace(variable_value(counter), wrapped(next));
    return value_integer(step > 0 ? next <= limit : next >= limit);
}

NATIVE(usm_count) {
    const int32_t step = usm_as_number(in[2]);
    if (step == 0) {
        usm_raise(vm, USM_ZERO_STEP, "the step is 0; a '#' alone repeats for ever");
    }
    return count_to(in[0], usm_as_number(in[1]), step, usm_as_number(in[3]));
}

NATIVE(usm_advance) {
    const int32_t step = usm_as_number(in[1]);
    const int64_t next = (int64_t)usm_as_number(vm_read(vm, in[0])) + step;
    return count_to(in[0], next, step, usm_as_number(in[2]));
}

static int compare(const Value *left, const Value *right) {
    if (left->tag == VALUE_INTEGER && right->tag == VALUE_INTEGER) {
        return (left->integer > right->integer) - (left->integer < right->integer);
    }
    return text_compare(USM_TEXT(left), USM_TEXT(right));
}

NATIVE(usm_equal) {
    return value_integer(compare(in[0], in[1]) == 0);
}

NATIVE(usm_not_equal) {
    return value_integer(compare(in[0], in[1]) != 0);
}

NATIVE(usm_less) {
    return value_integer(compare(in[0], in[1]) < 0);
}

NATIVE(usm_less_equal) {
    return value_integer(compare(in[0], in[1]) <= 0);
}

NATIVE(usm_greater) {
    return value_integer(compare(in[0], in[1]) > 0);
}

NATIVE(usm_greater_equal) {
    return value_integer(compare(in[0], in[1]) >= 0);
}
