/* Integers of many words, computed by GMP. */
#include "runtime/base/library.h"
#include "runtime/exalt/number.h"

#include <gmp.h>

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

static void load_symbols(Vm *vm, const LibrarySymbol *symbols, size_t count) {
    const char *problem = library_load("libgmp.so.10", symbols, count);
    if (problem != NULL) {
        EXALT_ERROR(vm, "this needs the GMP library: %s", problem);
    }
}

static void *resize_limbs(void *block, UNUSED size_t old_size, size_t size) {
    return memory_resize(block, size);
}

void exalt_prepare_gmp(Vm *vm) {
    static __typeof__(mp_set_memory_functions) *set_allocator;
    if (set_allocator == NULL) {
        load_symbols(vm, &(LibrarySymbol)LIBRARY_SYMBOL(set_allocator, mp_set_memory_functions), 1);
        set_allocator(memory_allocate, resize_limbs, NULL);
    }
}

static Gmp load_gmp(Vm *vm, const char *operation) {
    Gmp gmp = {0};
    const LibrarySymbol symbols[] = {
        LIBRARY_SYMBOL(gmp.open, mpz_init),         LIBRARY_SYMBOL(gmp.close, mpz_clear),
        LIBRARY_SYMBOL(gmp.from_words, mpz_import), LIBRARY_SYMBOL(gmp.to_words, mpz_export),
        LIBRARY_SYMBOL(gmp.invert, mpz_com),        LIBRARY_SYMBOL(gmp.digits, mpz_sizeinbase),
        {(void *)&gmp.operate, operation}};
    exalt_prepare_gmp(vm);
    load_symbols(vm, symbols, COUNT_OF(symbols));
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
