/* The kernels' loops. The compiler makes vector instructions of those that it can. */
#include "runtime/exalt/kernels.h"

#include "runtime/exalt/number.h"

#include <float.h>

typedef unsigned char Logical;
typedef int64_t Integer;
typedef double Real;
typedef double complex Complex;

/* `statement` sets `result` from `a` and `b`, and may set `fails`. */
#define STEPS(Operand, Result, statement, next_a)                                                  \
    int64_t failures = 0;                                                                          \
    Result result = 0;                                                                             \
    for (size_t index = 0; index < count; index++) {                                               \
        const Operand a = (next_a);                                                                \
        UNUSED const Operand b = ((const Operand *)right)[index];                                  \
        bool fails = false;                                                                        \
        statement;                                                                                 \
        ((Result *)out)[index] = result;                                                           \
        failures |= fails;                                                                         \
    }                                                                                              \
    return failures == 0

#define LOOP(name, Operand, Result, statement)                                                     \
    WIDEST_VECTORS static bool name(void *out, const void *left, const void *right,                \
                                    size_t count) {                                                \
        STEPS(Operand, Result, statement, ((const Operand *)left)[index]);                         \
    }                                                                                              \
    UNUSED static bool name##_chained(void *out, const void *left, const void *right,              \
                                      size_t count) {                                              \
        STEPS(Operand, Result, statement, index == 0 ? *(const Operand *)left : (Operand)result);  \
    }

#define SURE(name, Operand, Result, expression)                                                    \
    LOOP(name, Operand, Result, result = (Result)(expression))
#define CHECKED(name, overflows, first, second)                                                    \
    LOOP(name, Integer, Integer, fails = overflows(first, second, &result))
#define FINITE(name, Operand, expression)                                                          \
    LOOP(name, Operand, Real, result = (expression); fails = !is_finite(result))
#define FINITE_COMPLEX(name, expression)                                                           \
    LOOP(name, Complex, Complex, result = (expression);                                            \
         fails = !is_finite(creal(result)) || !is_finite(cimag(result)))
#define DIVISION(name, expression)                                                                 \
    LOOP(name, Integer, Integer, fails = b == 0 || (b == -1 && a == INT64_MIN);                    \
         result = fails ? 0 : (expression))
#define ROUNDING(name, function)                                                                   \
    LOOP(name, Real, Integer, fails = !(fabs(a) < 0x1p63);                                         \
         result = fails ? 0 : (Integer)function(a))

static ALWAYS_INLINE bool is_finite(Real real) {
    return fabs(real) <= DBL_MAX;
}

/* Unlike the compiler's built-in checks, these two have vector forms. */
static ALWAYS_INLINE bool sum_overflows(Integer a, Integer b, Integer *sum) {
    *sum = (Integer)((uint64_t)a + (uint64_t)b);
    return ((a ^ *sum) & (b ^ *sum)) < 0;
}

static ALWAYS_INLINE bool difference_overflows(Integer a, Integer b, Integer *difference) {
    *difference = (Integer)((uint64_t)a - (uint64_t)b);
    return ((a ^ b) & (a ^ *difference)) < 0;
}

/* A negative exponent counts as a failure too. */
static ALWAYS_INLINE bool power_overflows(Integer base, Integer exponent, Integer *power) {
    bool overflows = exponent < 0;
    for (*power = 1; exponent > 0; exponent /= 2) {
        overflows |= exponent % 2 == 1 && __builtin_mul_overflow(*power, base, power);
        overflows |= exponent > 1 && __builtin_mul_overflow(base, base, &base);
    }
    return overflows;
}

/* clang-format off */
CHECKED(add_integers,      sum_overflows, a, b)
CHECKED(subtract_integers, difference_overflows, a, b)
CHECKED(multiply_integers, __builtin_mul_overflow, a, b)
CHECKED(power_integers,    power_overflows, a, b)
CHECKED(negate_integers,   difference_overflows, 0, a)
CHECKED(abs_integers,      __builtin_mul_overflow, a, a < 0 ? -1 : 1)
DIVISION(divide_integers,  a / b)
DIVISION(modulo_integers,  integer_modulo(a, b))
SURE(maximum_integers, Integer, Integer, b > a ? b : a)
SURE(minimum_integers, Integer, Integer, b < a ? b : a)

FINITE(add_reals,      Real, a + b)
FINITE(subtract_reals, Real, a - b)
FINITE(multiply_reals, Real, a * b)
FINITE(divide_reals,   Real, a / b)
FINITE(modulo_reals,   Real, real_modulo(a, b))
FINITE(power_reals,    Real, real_power(a, b))
SURE(negate_reals,  Real, Real, 0 - a)
SURE(abs_reals,     Real, Real, fabs(a))
SURE(maximum_reals, Real, Real, b > a ? b : a)
SURE(minimum_reals, Real, Real, b < a ? b : a)
ROUNDING(truncate_reals, trunc)
ROUNDING(floor_reals,    floor)
ROUNDING(round_reals,    round)

FINITE_COMPLEX(add_complexes,      a + b)
FINITE_COMPLEX(subtract_complexes, a - b)
FINITE_COMPLEX(multiply_complexes, a * b)
FINITE_COMPLEX(divide_complexes,   a / b)
FINITE_COMPLEX(negate_complexes,   0 - a)
FINITE(abs_complexes, Complex, hypot(creal(a), cimag(a)))

SURE(and_logicals, Logical, Logical, a & b)
SURE(or_logicals,  Logical, Logical, a | b)
SURE(xor_logicals, Logical, Logical, a ^ b)
SURE(not_logicals, Logical, Logical, a ^ 1)
SURE(and_integers, Integer, Integer, a & b)
SURE(or_integers,  Integer, Integer, a | b)
SURE(xor_integers, Integer, Integer, a ^ b)
SURE(not_integers, Integer, Integer, ~a)

#define LOGICALS(name)  [KIND_LOGICAL] = {KIND_LOGICAL, name##_logicals, name##_logicals_chained}
#define INTEGERS(name)  [KIND_INTEGER] = {KIND_INTEGER, name##_integers, name##_integers_chained}
#define REALS(name)     [KIND_REAL] = {KIND_REAL, name##_reals, name##_reals_chained}
#define COMPLEXES(name) [KIND_COMPLEX] = {KIND_COMPLEX, name##_complexes, name##_complexes_chained}

const Kernels kernels_number_add      = {{INTEGERS(add), REALS(add), COMPLEXES(add)}};
const Kernels kernels_number_subtract = {{INTEGERS(subtract), REALS(subtract), COMPLEXES(subtract)}};
const Kernels kernels_number_multiply = {{INTEGERS(multiply), REALS(multiply), COMPLEXES(multiply)}};
const Kernels kernels_number_divide   = {{INTEGERS(divide), REALS(divide), COMPLEXES(divide)}};
const Kernels kernels_number_negate   = {{INTEGERS(negate), REALS(negate), COMPLEXES(negate)}};
const Kernels kernels_number_modulo   = {{INTEGERS(modulo), REALS(modulo)}};
const Kernels kernels_number_power    = {{INTEGERS(power), REALS(power)}};
const Kernels kernels_number_maximum  = {{INTEGERS(maximum), REALS(maximum)}};
const Kernels kernels_number_minimum  = {{INTEGERS(minimum), REALS(minimum)}};
const Kernels kernels_number_abs      = {{INTEGERS(abs), REALS(abs),
                                          [KIND_COMPLEX] = {KIND_REAL, abs_complexes, NULL}}};
const Kernels kernels_number_truncate = {{[KIND_REAL] = {KIND_INTEGER, truncate_reals, NULL}}};
const Kernels kernels_number_floor    = {{[KIND_REAL] = {KIND_INTEGER, floor_reals, NULL}}};
const Kernels kernels_number_round    = {{[KIND_REAL] = {KIND_INTEGER, round_reals, NULL}}};
const Kernels kernels_bits_and        = {{LOGICALS(and), INTEGERS(and)}};
const Kernels kernels_bits_or         = {{LOGICALS(or), INTEGERS(or)}};
const Kernels kernels_bits_xor        = {{LOGICALS(xor), INTEGERS(xor)}};
const Kernels kernels_bits_not        = {{LOGICALS(not), INTEGERS(not)}};

#define COMPARISON(name, expression)                                                               \
    SURE(name##_integers, Integer, Logical, expression)                                            \
    SURE(name##_reals, Real, Logical, expression)                                                  \
    const Kernels kernels_compare_##name = {{[KIND_INTEGER] = {KIND_LOGICAL, name##_integers, NULL},     \
                                             [KIND_REAL] = {KIND_LOGICAL, name##_reals, NULL}}};

COMPARISON(equal,         a == b)
COMPARISON(not_equal,     a != b)
COMPARISON(less,          a < b)
COMPARISON(less_equal,    a <= b)
COMPARISON(greater,       a > b)
COMPARISON(greater_equal, a >= b)
/* clang-format on */
