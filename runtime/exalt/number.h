/* Numbers of every type in one form, in which arithmetic is written once. */
#ifndef PATOIS_EXALT_NUMBER_H
#define PATOIS_EXALT_NUMBER_H

#include "runtime/exalt/kernels.h"

#include <complex.h>
#include <math.h>

/* glibc leaves this out for clang. */
#ifndef CMPLX
#define CMPLX(real, imaginary) __builtin_complex((double)(real), (double)(imaginary))
#endif

enum {
    WORD_BITS = 64
};

/* `parts` are the coefficients of 1, i, j and k, for an INTEGER too; unused ones are zero. */
typedef struct Numeric {
    Kind kind;
    int64_t integer;
    double parts[4];
} Numeric;

static inline Numeric numeric_integer(int64_t integer) {
    return (Numeric){KIND_INTEGER, integer, {(double)integer}};
}

static inline Numeric numeric_real(double real) {
    return (Numeric){KIND_REAL, 0, {real}};
}

static inline Numeric numeric_complex(double complex z) {
    return (Numeric){KIND_COMPLEX, 0, {creal(z), cimag(z)}};
}

/* Without negative zeros, which EXALT does not show and which must not choose a branch. */
static inline double complex numeric_as_complex(Numeric x) {
    return CMPLX(x.parts[0] + 0.0, x.parts[1] + 0.0);
}

static inline Numeric numeric_widen(Numeric x, Kind kind) {
    x.kind = x.kind < kind ? kind : x.kind;
    return x;
}

static inline bool numeric_is_zero(Numeric x) {
    return x.parts[0] == 0 && x.parts[1] == 0 && x.parts[2] == 0 && x.parts[3] == 0;
}

static inline bool exalt_is_number(Value value) {
    return kind_is_numeric(kind_of(value)) && array_of(value) == NULL;
}

/* Both have the divisor's sign. That is not zero. */
static inline int64_t integer_modulo(int64_t dividend, int64_t divisor) {
    const int64_t remainder = divisor == -1 ? 0 : dividend % divisor;
    return remainder != 0 && (remainder < 0) != (divisor < 0) ? remainder + divisor : remainder;
}

static inline double real_modulo(double dividend, double divisor) {
    const double remainder = fmod(dividend, divisor);
    return remainder != 0 && (remainder < 0) != (divisor < 0) ? remainder + divisor : remainder;
}

static inline double real_power(double base, double exponent) {
    return exponent == 2 ? base * base : pow(base, exponent);
}

/* The value must be a number. */
Numeric numeric_of(Value value);

/* The parts must be finite. */
Value numeric_box(Numeric x);

/* An infinite part is FLO, and one that is not a number ERR. */
Value numeric_value(Vm *vm, const char *name, Numeric x);

double numeric_modulus(Numeric x);

/* Towards zero; FXO if it does not fit. */
int64_t numeric_truncate(Vm *vm, double real);

Numeric numeric_add(Vm *vm, Numeric a, Numeric b);
Numeric numeric_subtract(Vm *vm, Numeric a, Numeric b);
Numeric numeric_multiply(Vm *vm, Numeric a, Numeric b);
Numeric numeric_divide(Vm *vm, Numeric a, Numeric b);
Numeric numeric_modulo(Vm *vm, Numeric a, Numeric b);

/* A quaternion lies in a complex plane, spanned by 1 and its own vector part. These move it to the
 * usual plane, and a result back. Both leave COMPLEX numbers as they are. */
double complex numeric_to_plane(Numeric x);
Numeric numeric_from_plane(double complex z, Numeric x);

/* A function on numbers of kinds up to `widest`. It has one of the two pointers. */
typedef struct Arithmetic {
    Kind widest;
    Numeric (*unary)(Vm *vm, Numeric x);
    Numeric (*binary)(Vm *vm, Numeric a, Numeric b);
} Arithmetic;

/* For a Mapping whose data is an Arithmetic. */
Scalar exalt_each_number;

/* Each defines an operation by the function that follows. The fast ones also have the kernels of
 * their name. */
#define ARITHMETIC(name, spelling, least, widest, kernels, member, ...)                            \
    static Numeric compute_##name(Vm *vm, __VA_ARGS__);                                            \
    NATIVE(exalt_##name) {                                                                         \
        static const Arithmetic arithmetic = {KIND_##widest, .member = compute_##name};            \
        static const Mapping mapping = {spelling, exalt_each_number, KIND_##least, &arithmetic,    \
                                        kernels};                                                  \
        return exalt_map(vm, &mapping, in, count);                                                 \
    }                                                                                              \
    static Numeric compute_##name(UNUSED Vm *vm, __VA_ARGS__)
#define UNARY(name, spelling, least, widest)                                                       \
    ARITHMETIC(name, spelling, least, widest, NULL, unary, Numeric x)
#define BINARY(name, spelling, least, widest)                                                      \
    ARITHMETIC(name, spelling, least, widest, NULL, binary, Numeric a, Numeric b)
#define FAST_UNARY(name, spelling, least, widest)                                                  \
    ARITHMETIC(name, spelling, least, widest, &kernels_##name, unary, Numeric x)
#define FAST_BINARY(name, spelling, least, widest)                                                 \
    ARITHMETIC(name, spelling, least, widest, &kernels_##name, binary, Numeric a, Numeric b)

/* The operations that others are made of. */
Native exalt_number_add, exalt_number_subtract, exalt_number_multiply, exalt_number_divide,
    exalt_number_power, exalt_number_negate, exalt_number_abs, exalt_number_maximum,
    exalt_number_minimum, exalt_math_sqrt, exalt_bits_and, exalt_bits_or, exalt_bits_xor,
    exalt_compare_equal, exalt_compare_not_equal, exalt_compare_less, exalt_compare_less_equal,
    exalt_compare_greater, exalt_compare_greater_equal, exalt_array_make, exalt_array_inner,
    exalt_math_hypergeometric, exalt_matrix_invert, exalt_mutable_append;

/* A formula as array.fused takes it, on arrays of INTEGER and REAL in vector instructions. The
 * result is undefined if the operands are of other types, or if there is an error to report. */
Value exalt_vectorised(Vm *vm, Text formula, Value *const *in, size_t count);

/* How two arrays multiply as matrices. A vector is a row on the left and a column on the right, and
 * leading dimensions make a stack of `count` matrices, whose stride is 0 if it has just one. */
typedef struct Product {
    size_t rows, inner, columns;
    size_t count, left_stride, right_stride;
    Shape shape;
} Product;

Product exalt_product_of(Vm *vm, const char *name, Value *const *in);

/* A function from the table in special.c, of scalars. */
Numeric exalt_special(Vm *vm, const char *name, const Numeric *arguments, size_t count);

/* Gives GMP our allocator. With its own, it would abort when memory runs out. */
void exalt_prepare_gmp(Vm *vm);

/* The exact inverse of the square matrix at `offset`, rounded; or false if it is singular. */
bool exalt_invert_exactly(Vm *vm, Array *inverse, const Array *matrix, size_t offset);

#endif
