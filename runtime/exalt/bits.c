/* Logic, shifts, and integers of many words. */
#include "runtime/base/library.h"
#include "runtime/exalt/number.h"

#include <gmp.h>

enum {
    WORD_BITS = 64
};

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

typedef void WideOperation(mpz_ptr result, mpz_srcptr left, mpz_srcptr right);

typedef struct Gmp {
    __typeof__(mpz_init) *open;
    __typeof__(mpz_clear) *close;
    __typeof__(mpz_import) *from_words;
    __typeof__(mpz_export) *to_words;
    __typeof__(mpz_com) *invert;
    __typeof__(mpz_sizeinbase) *digits;
    WideOperation *operate;
} Gmp;

/* In two's complement, a negative number's words are those of its inverse, inverted. */
static void read_wide(const Gmp *gmp, mpz_ptr number, const int64_t *words, size_t count,
                      int64_t *spare) {
    const int64_t sign = words[0] < 0 ? -1 : 0;
    for (size_t index = 0; index < count; index++) {
        spare[index] = words[index] ^ sign;
    }
    gmp->from_words(number, count, 1, sizeof *spare, 0, 0, spare);
    if (sign != 0) {
        gmp->invert(number, number);
    }
}

static bool write_wide(const Gmp *gmp, mpz_ptr number, int64_t *words, size_t count) {
    const int64_t sign = mpz_sgn(number) < 0 ? -1 : 0;
    if (sign != 0) {
        gmp->invert(number, number);
    }
    const size_t bits = gmp->digits(number, 2);
    if (bits >= count * WORD_BITS) {
        return false;
    }
    memset(words, 0, count * sizeof *words);
    gmp->to_words(words + count - (bits + WORD_BITS - 1) / WORD_BITS, NULL, 1, sizeof *words, 0, 0,
                  number);
    for (size_t index = 0; index < count; index++) {
        words[index] ^= sign;
    }
    return true;
}

static Gmp load_gmp(Vm *vm, const char *operation) {
    Gmp gmp = {0};
    const LibrarySymbol symbols[] = {
        LIBRARY_SYMBOL(gmp.open, mpz_init),         LIBRARY_SYMBOL(gmp.close, mpz_clear),
        LIBRARY_SYMBOL(gmp.from_words, mpz_import), LIBRARY_SYMBOL(gmp.to_words, mpz_export),
        LIBRARY_SYMBOL(gmp.invert, mpz_com),        LIBRARY_SYMBOL(gmp.digits, mpz_sizeinbase),
        {(void *)&gmp.operate, operation}};
    const char *problem = library_load("libgmp.so.10", symbols, COUNT_OF(symbols));
    if (problem != NULL) {
        EXALT_ERROR(vm, "long integers need the GMP library: %s", problem);
    }
    return gmp;
}

/* The result's shape: the rows of either, each as long as the longer. */
static Shape wide_shape(Vm *vm, const char *name, Value *const *in, const Array *const *sides) {
    Shape rows[2] = {sides[0]->shape, sides[1]->shape};
    const size_t lengths[] = {rows[0].lengths[--rows[0].rank], rows[1].lengths[--rows[1].rank]};
    if (sides[0]->datum.kind != KIND_INTEGER || sides[1]->datum.kind != KIND_INTEGER ||
        lengths[0] == 0 || lengths[1] == 0 ||
        (rows[0].rank != 0 && rows[1].rank != 0 && !shape_equal(&rows[0], &rows[1]))) {
        exalt_reject(vm, name, in, 2, NULL);
    }
    Shape shape = rows[rows[0].rank == 0];
    shape_add(vm, &shape, (int64_t)lengths[lengths[0] < lengths[1]]);
    return shape;
}

static Value wide(Vm *vm, const char *name, const char *operation, bool divides, Value *const *in) {
    const size_t mark = exalt_mark(vm);
    const Array *sides[] = {array_from(vm, *in[0]), array_from(vm, *in[1])};
    const Shape shape = wide_shape(vm, name, in, sides);
    const size_t length = shape.lengths[shape.rank - 1];
    const Gmp gmp = load_gmp(vm, operation);
    Array *result = array_new(vm, KIND_INTEGER, &shape);
    for (size_t row = 0; row * length < result->count; row++) {
        int64_t *words = array_integers(result) + row * length;
        mpz_t numbers[2];
        for (size_t side = 0; side < 2; side++) {
            const Shape *own = &sides[side]->shape;
            const size_t count = own->lengths[own->rank - 1];
            gmp.open(numbers[side]);
            read_wide(&gmp, numbers[side],
                      array_integers(sides[side]) + (own->rank == 1 ? 0 : row * count), count,
                      words);
        }
        const bool is_defined = !divides || mpz_sgn(numbers[1]) != 0;
        if (is_defined) {
            gmp.operate(numbers[0], numbers[0], numbers[1]);
        }
        const bool fits = write_wide(&gmp, numbers[0], words, length);
        gmp.close(numbers[0]);
        gmp.close(numbers[1]);
        if (!is_defined) {
            EXALT_ERROR(vm, "division by zero");
        }
        if (!fits) {
            vm_raise(vm, "FXO", "the result of %s is too large for %zu word(s)", name, length);
        }
    }
    const bool is_scalar = array_of(*in[0]) == NULL && array_of(*in[1]) == NULL;
    return is_scalar ? exalt_settle(vm, mark, array_get(result, 0))
                     : array_finish(vm, mark, result);
}

NATIVE(exalt_wide_add) {
    return wide(vm, "&ADD", "__gmpz_add", false, in);
}

NATIVE(exalt_wide_subtract) {
    return wide(vm, "&SUB", "__gmpz_sub", false, in);
}

NATIVE(exalt_wide_multiply) {
    return wide(vm, "&MUL", "__gmpz_mul", false, in);
}

NATIVE(exalt_wide_divide) {
    return wide(vm, "&DIV", "__gmpz_tdiv_q", true, in);
}
