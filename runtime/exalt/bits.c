/* Logic, shifts, and the bits of an INTEGER. */
#include "runtime/exalt/number.h"

/* The result has the type of the operands, which are all LOGICAL or all INTEGER. */
static Value logical_result(Vm *vm, const Mapping *mapping, Value *const *in, size_t count,
                            int64_t bits) {
    if (in[0]->tag != in[count - 1]->tag ||
        (in[0]->tag != VALUE_LOGICAL && in[0]->tag != VALUE_INTEGER)) {
        exalt_reject(vm, mapping->name, in, count, NULL);
    }
    return in[0]->tag == VALUE_LOGICAL ? value_logical((bits & 1) != 0) : value_integer(bits);
}

FAST_ELEMENTWISE(bits_and, "&AND", LOGICAL) {
    return logical_result(vm, mapping, in, count, in[0]->integer & in[1]->integer);
}

FAST_ELEMENTWISE(bits_or, "&OR", LOGICAL) {
    return logical_result(vm, mapping, in, count, in[0]->integer | in[1]->integer);
}

FAST_ELEMENTWISE(bits_xor, "&XOR", LOGICAL) {
    return logical_result(vm, mapping, in, count, in[0]->integer ^ in[1]->integer);
}

FAST_ELEMENTWISE(bits_not, "~", LOGICAL) {
    return logical_result(vm, mapping, in, count, ~in[0]->integer);
}

static Numeric shifted(int64_t bits, int64_t places, bool leftwards) {
    const uint64_t distance = places < 0 ? -(uint64_t)places : (uint64_t)places;
    if (leftwards == (places >= 0)) {
        return numeric_integer(distance >= WORD_BITS ? 0 : (int64_t)((uint64_t)bits << distance));
    }
    return numeric_integer(bits >> (distance >= WORD_BITS ? WORD_BITS - 1 : distance));
}

static Numeric rotated_left(int64_t bits, uint64_t places) {
    return numeric_integer(
        (int64_t)((uint64_t)bits << places % WORD_BITS | (uint64_t)bits >> -places % WORD_BITS));
}

BINARY(bits_shift_left, "&SHL", INTEGER, INTEGER) {
    return shifted(b.integer, a.integer, true);
}

BINARY(bits_shift_right, "&SHR", INTEGER, INTEGER) {
    return shifted(b.integer, a.integer, false);
}

BINARY(bits_rotate_left, "&ROL", INTEGER, INTEGER) {
    return rotated_left(b.integer, (uint64_t)a.integer);
}

BINARY(bits_rotate_right, "&ROR", INTEGER, INTEGER) {
    return rotated_left(b.integer, -(uint64_t)a.integer);
}

NATIVE(exalt_bits_unpack) {
    if (kind_of(*in[0]) != KIND_INTEGER) {
        exalt_reject(vm, "_AL", in, count, NULL);
    }
    const size_t mark = exalt_mark(vm);
    const Array *words = array_from(vm, *in[0]);
    Shape shape = array_of(*in[0]) == NULL ? (Shape){0} : words->shape;
    shape_add(vm, &shape, WORD_BITS);
    Array *bits = array_new(vm, KIND_LOGICAL, &shape);
    for (size_t index = 0; index < bits->count; index++) {
        bits->data[index] =
            (uint64_t)array_integers(words)[index / WORD_BITS] >> ~index % WORD_BITS & 1;
    }
    return array_finish(vm, mark, bits);
}

NATIVE(exalt_bits_pack) {
    const size_t mark = exalt_mark(vm);
    const Array *bits = array_from(vm, *in[0]);
    Shape shape = bits->shape;
    const size_t length = shape.lengths[--shape.rank];
    if (bits->datum.kind != KIND_LOGICAL || length > WORD_BITS) {
        exalt_reject(vm, "_IFL", in, count, "it takes up to 64 LOGICAL values");
    }
    Array *words = array_new(vm, KIND_INTEGER, &shape);
    for (size_t row = 0; row < words->count; row++) {
        uint64_t word = 0;
        for (size_t index = 0; index < length; index++) {
            word = word << 1 | bits->data[row * length + index];
        }
        array_integers(words)[row] = (int64_t)word;
    }
    return array_finish(vm, mark, words);
}
