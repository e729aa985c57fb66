/* Powers, logarithms and the elementary functions, from libm. */
#include "runtime/exalt/number.h"

#include <stdio.h>
#include <stdlib.h>

static bool is_whole(Numeric x) {
    return x.kind <= KIND_REAL && x.parts[0] == trunc(x.parts[0]);
}

static Numeric logarithm(Vm *vm, Numeric x) {
    if (numeric_is_zero(x)) {
        EXALT_ERROR(vm, "zero has no logarithm");
    }
    return numeric_from_plane(clog(numeric_to_plane(x)), x);
}

/* By repeated squaring, which keeps small powers of complex numbers exact. */
static Numeric whole_power(Vm *vm, Numeric base, int64_t exponent) {
    const Numeric one = numeric_widen(numeric_integer(1), base.kind);
    Numeric power = one;
    base = exponent < 0 ? numeric_divide(vm, one, base) : base;
    for (uint64_t left = exponent < 0 ? -(uint64_t)exponent : (uint64_t)exponent; left != 0;) {
        power = left % 2 == 1 ? numeric_multiply(vm, power, base) : power;
        left /= 2;
        base = left != 0 ? numeric_multiply(vm, base, base) : base;
    }
    return power;
}

static Numeric power(Vm *vm, Numeric a, Numeric b) {
    const Kind kind = kind_common(a.kind, b.kind);
    if (numeric_is_zero(a) && !numeric_is_zero(b) && b.parts[0] <= 0) {
        EXALT_ERROR(vm, "zero has only positive powers");
    }
    if (kind == KIND_REAL) {
        return numeric_real(real_power(a.parts[0], b.parts[0]));
    }
    if (b.kind == KIND_INTEGER || (is_whole(b) && fabs(b.parts[0]) < 0x1p20)) {
        return whole_power(vm, a, b.kind == KIND_INTEGER ? b.integer : (int64_t)b.parts[0]);
    }
    if (numeric_is_zero(a)) {
        return numeric_widen(numeric_integer(numeric_is_zero(b)), kind);
    }
    if (b.kind == KIND_REAL && b.parts[0] == 0.5) {
        return numeric_from_plane(csqrt(numeric_to_plane(a)), a);
    }
    if (kind == KIND_COMPLEX) {
        return numeric_complex((double complex)cpowl(numeric_as_complex(a), numeric_as_complex(b)));
    }
    const Numeric exponent = numeric_multiply(vm, logarithm(vm, a), b);
    return numeric_from_plane(cexp(numeric_to_plane(exponent)), exponent);
}

FAST_BINARY(number_power, "^", INTEGER, QUATERNION) {
    return power(vm, a, b);
}

/* 1.1#3 should be the REAL nearest to 1100, so it is worked out in decimal. */
static double scaled_in_decimal(double real, long exponent) {
    char text[64];
    snprintf(text, sizeof text, "%.14e", real);
    if (strtod(text, NULL) != real) {
        snprintf(text, sizeof text, "%.16e", real);
    }
    char *mark = strchr(text, 'e');
    snprintf(mark + 1, sizeof text - (size_t)(mark + 1 - text), "%ld",
             strtol(mark + 1, NULL, 10) + exponent);
    return strtod(text, NULL);
}

BINARY(number_scale, "#", REAL, QUATERNION) {
    if (!is_whole(b)) {
        return numeric_multiply(vm, a, power(vm, numeric_real(10), b));
    }
    for (size_t part = 0; part < 4; part++) {
        if (a.parts[part] != 0) {
            a.parts[part] =
                scaled_in_decimal(a.parts[part], (long)fmax(-1000, fmin(1000, b.parts[0])));
        }
    }
    return numeric_widen(a, KIND_REAL);
}

BINARY(number_root, "&RT", REAL, QUATERNION) {
    const Numeric exponent = numeric_divide(vm, numeric_real(1), a);
    const double degree = a.parts[0];
    const double x = b.parts[0];
    if (kind_common(a.kind, b.kind) > KIND_REAL || x == 0) {
        return power(vm, b, exponent);
    }
    const bool keeps_sign = x < 0 && fabs(fmod(degree, 2)) == 1;
    return numeric_real((double)(keeps_sign ? -powl(-x, 1.0L / degree) : powl(x, 1.0L / degree)));
}

BINARY(number_logarithm, "&LOG", REAL, QUATERNION) {
    const Numeric quotient = numeric_divide(vm, logarithm(vm, b), logarithm(vm, a));
    return kind_common(a.kind, b.kind) > KIND_REAL
               ? quotient
               : numeric_real((double)(logl(b.parts[0]) / logl(a.parts[0])));
}

BINARY(number_angle, "&ANG", REAL, REAL) {
    return numeric_real(atan2(a.parts[0] + 0.0, b.parts[0] + 0.0));
}

BINARY(number_hypotenuse, "&ANG", REAL, REAL) {
    return numeric_real(hypot(a.parts[0], b.parts[0]));
}

/* n(n-1)... to `terms` factors, over terms! if `chooses`. It stops once it is too large. */
static Numeric falling_product(double n, double terms, bool chooses) {
    long double product = 1;
    for (int64_t done = 1; (double)done <= terms && product < 0x1p1100L; done++) {
        product = product * (n - terms + (long double)done) / (chooses ? (long double)done : 1);
    }
    return numeric_real((double)roundl(product));
}

UNARY(number_factorial, "!", REAL, QUATERNION) {
    return is_whole(x) && x.parts[0] >= 0 ? falling_product(x.parts[0], x.parts[0], false)
                                          : exalt_special(vm, "factorial", &x, 1);
}

BINARY(number_binomial, "!", REAL, COMPLEX) {
    const double n = a.parts[0];
    const double k = b.parts[0];
    if (!is_whole(a) || !is_whole(b) || n < 0 || n > 0x1p53) {
        return exalt_special(vm, "binomial", (Numeric[]){a, b}, 2);
    }
    return k < 0 || k > n ? numeric_real(0) : falling_product(n, fmin(k, n - k), true);
}

typedef struct Elementary {
    double (*of_real)(double x);
    double complex (*of_complex)(double complex z);
    bool overflows; /* an infinite result is too large, and not a pole */
} Elementary;

static Value each_elementary(Vm *vm, const Mapping *mapping, Value *const *in, size_t count) {
    const Elementary *function = mapping->data;
    if (!exalt_is_number(*in[0])) {
        exalt_reject(vm, mapping->name, in, count, NULL);
    }
    const Numeric x = numeric_of(*in[0]);
    const Numeric result = x.kind <= KIND_REAL
                               ? numeric_real(function->of_real(x.parts[0] + 0.0))
                               : numeric_from_plane(function->of_complex(numeric_to_plane(x)), x);
    if (!function->overflows && !(isfinite(result.parts[0]) && isfinite(result.parts[1]))) {
        const Value text = exalt_hold(vm, exalt_to_string(vm, *in[0]));
        EXALT_ERROR(vm, "%s has no %s value at %.*s", mapping->name, kind_name(result.kind),
                    TEXT_ARGUMENTS(string_text(&text)));
    }
    return numeric_value(vm, mapping->name, result);
}

/* REAL operands, and arrays of INTEGERs, take a short way, unless there is an error to explain. */
static Value elementary(Vm *vm, const Mapping *mapping, Value *const *in) {
    const Elementary *function = mapping->data;
    if (in[0]->tag == VALUE_REAL) {
        const double result = function->of_real(in[0]->real + 0.0);
        return isfinite(result) ? value_real(result) : each_elementary(vm, mapping, in, 1);
    }
    const Array *source = array_of(*in[0]);
    if (source != NULL && (source->datum.kind == KIND_REAL || source->datum.kind == KIND_INTEGER)) {
        const bool is_real = source->datum.kind == KIND_REAL;
        double *results = array_reals(array_new(vm, KIND_REAL, &source->shape));
        bool are_finite = true;
        for (size_t index = 0; index < source->count; index++) {
            results[index] = function->of_real(is_real ? array_reals(source)[index] + 0.0
                                                       : (double)array_integers(source)[index]);
            are_finite &= isfinite(results[index]) != 0;
        }
        if (are_finite) {
            return vm_unhold(vm);
        }
        value_release(vm_unhold(vm));
    }
    return exalt_map(vm, mapping, in, 1);
}

/* On a branch cut, a function has the value that it approaches anticlockwise. libm goes by the sign
 * of zero, so this gives zero that sign. The extra precision is for functions of 1/z. */
static long double complex on_cut(long double complex z) {
    const long double x = creall(z) + 0.0L;
    const long double y = cimagl(z) + 0.0L;
    return __builtin_complex(x == 0 && y < -1 ? -0.0L : x, y == 0 && x > 1 ? -0.0L : y);
}

static long double complex inverse(double complex z) {
    return on_cut(1.0L / z);
}

#define ELEMENTARY(name, spelling, overflows, of_x, of_z)                                          \
    static double real_##name(double x) {                                                          \
        return (double)(of_x);                                                                     \
    }                                                                                              \
    static double complex complex_##name(double complex z) {                                       \
        return (double complex)(of_z);                                                             \
    }                                                                                              \
    NATIVE(exalt_math_##name) {                                                                    \
        static const Elementary function = {real_##name, complex_##name, overflows};               \
        static const Mapping mapping = {spelling, each_elementary, KIND_REAL, &function, NULL};    \
        return elementary(vm, &mapping, in);                                                       \
    }

/* clang-format off */
ELEMENTARY(sqrt,   "_SQR",    false, sqrt(x),          csqrt(z))
ELEMENTARY(cbrt,   "_QBR",    false, cbrtl(x),         z == 0 ? 0 : cpowl(z, 1.0L / 3))
ELEMENTARY(exp,    "_EXP",    true,  exp(x),           cexp(z))
ELEMENTARY(log,    "_LN",     false, log(x),           clog(z))
ELEMENTARY(log10,  "_LOG",    false, log10(x),         clogl(z) / M_LN10l)
ELEMENTARY(sin,    "_SIN",    true,  sin(x),           csin(z))
ELEMENTARY(cos,    "_COS",    true,  cos(x),           ccos(z))
ELEMENTARY(tan,    "_TAN",    false, tan(x),           ctan(z))
ELEMENTARY(cot,    "_COT",    false, 1 / tan(x),       1 / ctan(z))
ELEMENTARY(sec,    "_SEC",    false, 1 / cos(x),       1 / ccosl(z))
ELEMENTARY(csc,    "_CSC",    false, 1 / sin(x),       1 / csinl(z))
ELEMENTARY(asin,   "_ARSIN",  false, asin(x),          casinl(on_cut(z)))
ELEMENTARY(acos,   "_ARCOS",  false, acos(x),          cacosl(on_cut(z)))
ELEMENTARY(atan,   "_ATAN",   false, atan(x),          catanl(on_cut(z)))
ELEMENTARY(acot,   "_ACOT",   false, atanl(1.0L / x),  z == 0 ? M_PI_2 : catanl(inverse(z)))
ELEMENTARY(asec,   "_ASEC",   false, acosl(1.0L / x),  cacosl(inverse(z)))
ELEMENTARY(acsc,   "_ACSC",   false, asinl(1.0L / x),  casinl(inverse(z)))
ELEMENTARY(sinh,   "_SINH",   true,  sinh(x),          csinh(z))
ELEMENTARY(cosh,   "_COSH",   true,  cosh(x),          ccosh(z))
ELEMENTARY(tanh,   "_TANH",   false, tanh(x),          ctanh(z))
ELEMENTARY(coth,   "_COTH",   false, 1 / tanh(x),      1 / ctanh(z))
ELEMENTARY(sech,   "_SECH",   false, 1 / coshl(x),     1 / ccoshl(z))
ELEMENTARY(csch,   "_CSCH",   false, 1 / sinhl(x),     1 / csinhl(z))
ELEMENTARY(asinh,  "_ARSINH", false, asinh(x),         casinhl(on_cut(z)))
ELEMENTARY(acosh,  "_ARCOSH", false, acosh(x),         cacosh(z))
ELEMENTARY(atanh,  "_ATANH",  false, atanh(x),         catanhl(on_cut(z)))
ELEMENTARY(acoth,  "_ACOTH",  false, atanhl(1.0L / x), z == 0 ? I * M_PI_2 : catanhl(inverse(z)))
ELEMENTARY(asech,  "_ASECH",  false, acoshl(1.0L / x), cacoshl(inverse(z)))
ELEMENTARY(acsch,  "_ACSCH",  false, asinhl(1.0L / x), casinhl(inverse(z)))
ELEMENTARY(gd,     "_GD",     false, atan(sinh(x)),    catanl(on_cut(csinhl(z))))
ELEMENTARY(agd,    "_IG",     false, asinh(sin(x) / fabs(cos(x))), catanhl(on_cut(csinl(z))))
ELEMENTARY(normal, "_PHI",    true,  expl(-0.5L * x * x) / sqrtl(2 * M_PIl),
                                     cexpl(-0.5L * z * z) / sqrtl(2 * M_PIl))
/* clang-format on */
