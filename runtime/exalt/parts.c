/* Signs, rounding, and the parts of complex numbers and quaternions. */
#include "runtime/exalt/number.h"

static Numeric negated(Vm *vm, Numeric x) {
    return numeric_subtract(vm, numeric_integer(0), x);
}

static Numeric magnitude(Vm *vm, Numeric x) {
    if (x.kind == KIND_INTEGER) {
        return x.integer < 0 ? negated(vm, x) : x;
    }
    return numeric_real(x.kind == KIND_REAL ? fabs(x.parts[0]) : numeric_modulus(x));
}

static Numeric quaternion(double w, double x, double y, double z) {
    return (Numeric){KIND_QUATERNION, 0, {w, x, y, z}};
}

FAST_UNARY(number_negate, "-", INTEGER, QUATERNION) {
    return negated(vm, x);
}

UNARY(number_keep, "+", INTEGER, QUATERNION) {
    return x;
}

FAST_UNARY(number_abs, "_ABS", INTEGER, QUATERNION) {
    return magnitude(vm, x);
}

UNARY(number_signum, "_SGN", INTEGER, REAL) {
    return numeric_integer((x.parts[0] > 0) - (x.parts[0] < 0));
}

UNARY(number_positive, "_POS", INTEGER, REAL) {
    return numeric_integer(x.parts[0] < 0 ? -1 : 1);
}

BINARY(number_with_sign, "_SIGN", INTEGER, QUATERNION) {
    if (b.kind > KIND_REAL) {
        EXALT_ERROR(vm, "_SIGN cannot take %s and %s", kind_name(a.kind), kind_name(b.kind));
    }
    return b.parts[0] < 0 ? negated(vm, magnitude(vm, a)) : magnitude(vm, a);
}

static Numeric rounded(Vm *vm, Numeric x, double (*rounding)(double)) {
    return x.kind == KIND_INTEGER ? x : numeric_integer(numeric_truncate(vm, rounding(x.parts[0])));
}

FAST_UNARY(number_truncate, "_INT", INTEGER, REAL) {
    return rounded(vm, x, trunc);
}

FAST_UNARY(number_floor, "_PINT", INTEGER, REAL) {
    return rounded(vm, x, floor);
}

FAST_UNARY(number_round, "_ROUND", INTEGER, REAL) {
    return rounded(vm, x, round);
}

UNARY(number_fraction, "_FRAC", INTEGER, REAL) {
    return x.kind == KIND_INTEGER ? numeric_integer(0)
                                  : numeric_real(x.parts[0] - floor(x.parts[0]));
}

/* Half the gap to the next REAL outwards is a tie, which changes x only if its last bit is odd. */
UNARY(number_spacing, "_DELTA", INTEGER, REAL) {
    if (x.kind == KIND_INTEGER) {
        return numeric_integer(1);
    }
    const double size = fabs(x.parts[0]);
    const double half = size < 0x1p-1021 ? 0x1p-1074 : scalbn(1, ilogb(size) - 53);
    return numeric_real(size + half != size ? half : nextafter(half, INFINITY));
}

UNARY(number_degrees, "&DEG", REAL, QUATERNION) {
    for (size_t part = 0; part < 4; part++) {
        x.parts[part] = (double)(x.parts[part] * (M_PIl / 180));
    }
    return numeric_widen(x, KIND_REAL);
}

UNARY(number_times_i, "&I", COMPLEX, QUATERNION) {
    return numeric_multiply(vm, x, numeric_complex(CMPLX(0, 1)));
}

UNARY(number_times_j, "&J", QUATERNION, QUATERNION) {
    return numeric_multiply(vm, x, quaternion(0, 0, 1, 0));
}

UNARY(number_times_k, "&K", QUATERNION, QUATERNION) {
    return numeric_multiply(vm, x, quaternion(0, 0, 0, 1));
}

UNARY(number_conjugate, "postfix *", INTEGER, QUATERNION) {
    return (Numeric){x.kind, x.integer, {x.parts[0], -x.parts[1], -x.parts[2], -x.parts[3]}};
}

UNARY(number_cycle, "postfix +", QUATERNION, QUATERNION) {
    return quaternion(x.parts[0], x.parts[3], x.parts[1], x.parts[2]);
}

UNARY(number_reflect, "postfix ~", INTEGER, QUATERNION) {
    return (Numeric){x.kind, x.integer, {x.parts[0], -x.parts[1], x.parts[3], x.parts[2]}};
}

UNARY(number_vector, "_QIM", INTEGER, QUATERNION) {
    return (Numeric){x.kind, 0, {0, x.parts[1], x.parts[2], x.parts[3]}};
}

/* The part that the unit in in[0] names. The other operands must be numbers. */
static size_t part_named(Vm *vm, const Mapping *mapping, Value *const *in, size_t count) {
    static const char units[] = {'1', 'I', 'J', 'K'};
    const char *unit = in[0]->tag == VALUE_SHORT_STRING
                           ? memchr(units, in[0]->short_string.bytes[0], sizeof units)
                           : NULL;
    if (unit == NULL || !exalt_is_number(*in[1]) || !exalt_is_number(*in[count - 1])) {
        exalt_reject(vm, mapping->name, in + 1, count - 1, NULL);
    }
    return (size_t)(unit - units);
}

ELEMENTWISE(part_get, "a function of a number's parts", REAL) {
    const size_t part = part_named(vm, mapping, in, count);
    return value_real(numeric_of(*in[1]).parts[part]);
}

ELEMENTWISE(part_abs, "a function of a number's parts", INTEGER) {
    const size_t part = part_named(vm, mapping, in, count);
    Numeric x = numeric_of(*in[1]);
    if (x.kind == KIND_INTEGER && part == 0) {
        return numeric_box(magnitude(vm, x));
    }
    x.parts[part] = fabs(x.parts[part]);
    return numeric_box(x);
}

ELEMENTWISE(part_modulo, "a function of a number's parts", INTEGER) {
    const size_t part = part_named(vm, mapping, in, count);
    const Numeric divisor = numeric_of(*in[2]);
    Numeric x = numeric_widen(numeric_of(*in[1]), divisor.kind);
    x.parts[part] = numeric_modulo(vm, numeric_real(x.parts[part]), divisor).parts[0];
    return numeric_box(x);
}
