/* Decimal arithmetic. Each result is the exact one truncated to 18 digits, except where GT.M, whose
 * results programs have come to depend on, truncates earlier; the comments say where. */
#include "runtime/mumps/values/digits.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

__extension__ typedef unsigned __int128 Wide;

/* Larger integer exponents go the way of fractional ones, which loses fewer digits. */
enum {
    LARGEST_MULTIPLIED_EXPONENT = 999999
};

/* The mantissa with `places` more zeros, if that has at most 18 digits. */
static ALWAYS_INLINE bool widen(int64_t mantissa, int places, int64_t *result) {
    if (places > NUMBER_DIGITS || magnitude_of(mantissa) >= powers_of_ten[NUMBER_DIGITS - places]) {
        return false;
    }
    *result = mantissa * (int64_t)powers_of_ten[places];
    return true;
}

static int compare_integers(int64_t left, int64_t right) {
    return (left > right) - (left < right);
}

/* `coarse` has the larger exponent. If it cannot be widened to the other's, it is larger in size.
 */
static int compare_aligned(Value coarse, Value fine) {
    int64_t widened = 0;
    if (coarse.integer == 0 || widen(coarse.integer, coarse.exponent - fine.exponent, &widened)) {
        return compare_integers(widened, fine.integer);
    }
    return coarse.integer < 0 ? -1 : 1;
}

int number_compare(Value left, Value right) {
    return left.exponent >= right.exponent ? compare_aligned(left, right)
                                           : -compare_aligned(right, left);
}

/* The smaller operand first loses the digits that lie beyond the larger one's eighteenth. */
static NOINLINE Value add_truncating(Vm *vm, Value large, Value small) {
    if (large.integer == 0) {
        return small;
    }
    const int spare = NUMBER_DIGITS - digit_count(magnitude_of(large.integer));
    const int exponent = large.exponent - spare;
    const int lost = exponent - small.exponent;
    const int64_t kept = lost > NUMBER_DIGITS ? 0 : small.integer / (int64_t)powers_of_ten[lost];
    return number_from_parts(vm, large.integer * (int64_t)powers_of_ten[spare] + kept, exponent);
}

Value number_add(Vm *vm, Value left, Value right) {
    if (left.exponent == right.exponent) {
        return number_from_parts(vm, left.integer + right.integer, left.exponent);
    }
    const Value coarse = left.exponent >= right.exponent ? left : right;
    const Value fine = left.exponent >= right.exponent ? right : left;
    int64_t widened = 0;
    if (LIKELY(widen(coarse.integer, coarse.exponent - fine.exponent, &widened))) {
        return number_from_parts(vm, widened + fine.integer, fine.exponent);
    }
    return add_truncating(vm, coarse, fine);
}

Value number_multiply(Vm *vm, Value left, Value right) {
    const int exponent = left.exponent + right.exponent;
    int64_t product;
    if (LIKELY(!__builtin_mul_overflow(left.integer, right.integer, &product))) {
        return number_from_parts(vm, product, exponent);
    }
    const uint64_t first = magnitude_of(left.integer);
    const uint64_t second = magnitude_of(right.integer);
    /* This leaves 18 or 19 digits. */
    const int excess = digit_count(first) + digit_count(second) - NUMBER_DIGITS - 1;
    return number_normalize(vm, (left.integer < 0) != (right.integer < 0),
                            (uint64_t)((Wide)first * second / powers_of_ten[excess]),
                            exponent + excess);
}

static void check_divisor(Vm *vm, Value divisor) {
    if (UNLIKELY(divisor.integer == 0)) {
        vm_raise(vm, "M9", "division by zero");
    }
}

Value number_divide(Vm *vm, Value left, Value right) {
    check_divisor(vm, right);
    const uint64_t dividend = magnitude_of(left.integer);
    const uint64_t divisor = magnitude_of(right.integer);
    /* Scaled so that the quotient has 18 or 19 digits. */
    const int spare = NUMBER_DIGITS - digit_count(dividend);
    const int extra = digit_count(divisor);
    const Wide scaled = (Wide)(dividend * powers_of_ten[spare]) * powers_of_ten[extra];
    return number_normalize(vm, (left.integer < 0) != (right.integer < 0),
                            (uint64_t)(scaled / divisor),
                            left.exponent - right.exponent - spare - extra);
}

static bool are_integers(Value left, Value right) {
    return left.tag == VALUE_INTEGER && right.tag == VALUE_INTEGER;
}

static Value integer_part(Value number) {
    return number.exponent < 0 ? value_integer(number_truncate(number)) : number;
}

Value number_quotient(Vm *vm, Value left, Value right) {
    check_divisor(vm, right);
    return are_integers(left, right) ? value_integer(left.integer / right.integer)
                                     : integer_part(number_divide(vm, left, right));
}

/* left - right * floor(left / right), where each step has 18 digits. */
Value number_modulo(Vm *vm, Value left, Value right) {
    check_divisor(vm, right);
    if (are_integers(left, right)) {
        const int64_t remainder = left.integer % right.integer;
        const bool wrong_sign = remainder != 0 && (remainder < 0) != (right.integer < 0);
        return value_integer(wrong_sign ? remainder + right.integer : remainder);
    }
    const Value quotient = number_divide(vm, left, right);
    Value whole = integer_part(quotient);
    if (quotient.integer < 0 && quotient.exponent < 0) {
        whole = value_integer(whole.integer - 1);
    }
    return number_add(vm, left, number_negate(number_multiply(vm, whole, right)));
}

Value number_round(Vm *vm, Value number, int64_t decimals) {
    const int64_t dropped = -(int64_t)number.exponent - decimals;
    if (dropped <= 0) {
        return value_peek(&number);
    }
    if (dropped > NUMBER_DIGITS) {
        return value_integer(0);
    }
    const uint64_t unit = powers_of_ten[dropped];
    const int64_t rounded = (int64_t)((magnitude_of(number.integer) + unit / 2) / unit);
    return number_from_parts(vm, number.integer < 0 ? -rounded : rounded, (int)-decimals);
}

/* Powers */

static Value power_by_squaring(Vm *vm, Value base, int64_t exponent) {
    Value square = exponent < 0 ? number_divide(vm, value_integer(1), base) : base;
    Value result = value_integer(1);
    for (uint64_t rest = magnitude_of(exponent); rest != 0; rest /= 2) {
        if (rest % 2 != 0) {
            result = number_multiply(vm, result, square);
        }
        if (rest > 1) {
            square = number_multiply(vm, square, square);
        }
    }
    return result;
}

static double to_real(Value number) {
    /* Where both parts are exact as doubles, one division rounds as strtod would. */
    if (magnitude_of(number.integer) >> DBL_MANT_DIG == 0 && number.exponent <= 0 &&
        number.exponent >= -NUMBER_DIGITS) {
        return (double)number.integer / (double)powers_of_ten[-number.exponent];
    }
    char text[NUMBER_TEXT_SIZE];
    (void)snprintf(text, sizeof text, "%lldE%d", (long long)number.integer, (int)number.exponent);
    return strtod(text, NULL);
}

/* Only 15 or 16 digits of a double mean anything. Scaling it by these steps, until nine stand
 * before the point, nearly always gives the other digits as GT.M prints them. */
static Value from_real(Vm *vm, double real) {
    const int64_t half = 1000000000;
    if (isinf(real)) {
        number_overflow(vm);
    }
    int exponent = -NUMBER_DIGITS / 2;
    for (; real >= 1e16; exponent += 5) {
        real *= 1e-5;
    }
    for (; real >= 1e9; exponent++) {
        real *= .1;
    }
    for (; real != 0 && real < 10; exponent -= 5) {
        real *= 1e5;
    }
    for (; real != 0 && real < 1e8; exponent--) {
        real *= 10;
    }
    /* What is within the double's error of a short number is that number: 1.21**.5 is 1.1. */
    if (fabs(real - round(real)) <= real * DBL_EPSILON) {
        real = round(real);
    }
    const double whole = floor(real);
    return number_make(vm, (int64_t)whole * half + (int64_t)((real - whole) * (double)half),
                       exponent);
}

Value number_power(Vm *vm, Value base, Value exponent) {
    if (exponent.tag == VALUE_INTEGER &&
        magnitude_of(exponent.integer) <= LARGEST_MULTIPLIED_EXPONENT) {
        return power_by_squaring(vm, base, exponent.integer);
    }
    if (exponent.integer < 0) {
        check_divisor(vm, base);
    }
    if (base.integer < 0 && exponent.exponent < 0) {
        vm_raise(vm, "M95", "a fractional power of a negative number is not a real number");
    }
    const Value result = from_real(vm, pow(fabs(to_real(base)), to_real(exponent)));
    const bool odd = exponent.tag == VALUE_INTEGER && exponent.integer % 2 != 0;
    return base.integer < 0 && odd ? number_negate(result) : result;
}
