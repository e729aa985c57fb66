/* Numbers, and the four operations on them. */
#include "runtime/exalt/collections.h"
#include "runtime/exalt/number.h"

typedef struct Hypercomplex {
    Datum datum;
    double parts[4];
} Hypercomplex;

static const ObjectClass hypercomplex_class = {"number", NULL};

Numeric numeric_of(Value value) {
    if (value.tag != VALUE_OBJECT) {
        return value.tag == VALUE_REAL ? numeric_real(value.real) : numeric_integer(value.integer);
    }
    const Hypercomplex *number = (const Hypercomplex *)value.object;
    Numeric x = {.kind = number->datum.kind};
    memcpy(x.parts, number->parts, sizeof x.parts);
    return x;
}

static ALWAYS_INLINE Value box_parts(Kind kind, const double parts[4]) {
    Hypercomplex *number = memory_allocate(sizeof *number);
    *number = (Hypercomplex){{{{1}, &hypercomplex_class}, kind, 0, 0},
                             {parts[0], parts[1], parts[2], parts[3]}};
    return value_object(&number->datum.object);
}

Value numeric_box(Numeric x) {
    if (x.kind <= KIND_REAL) {
        return x.kind == KIND_REAL ? value_real(x.parts[0]) : value_integer(x.integer);
    }
    return box_parts(x.kind, x.parts);
}

Value numeric_value(Vm *vm, const char *name, Numeric x) {
    bool is_undefined = false;
    for (size_t part = 0; part < (x.kind <= KIND_REAL ? 1 : 4); part++) {
        if (isinf(x.parts[part])) {
            vm_raise(vm, "FLO", "the result of %s is too large for a REAL", name);
        }
        is_undefined |= isnan(x.parts[part]);
    }
    if (is_undefined) {
        EXALT_ERROR(vm, "%s has no %s value here", name, kind_name(x.kind));
    }
    return numeric_box(x);
}

double numeric_modulus(Numeric x) {
    const double plane = hypot(x.parts[0], x.parts[1]);
    return x.kind == KIND_QUATERNION ? hypot(plane, hypot(x.parts[2], x.parts[3])) : plane;
}

int64_t numeric_truncate(Vm *vm, double real) {
    if (!(real >= -0x1p63 && real < 0x1p63)) {
        vm_raise(vm, "FXO", "%.15g is too large for an INTEGER", real);
    }
    return (int64_t)real;
}

static _Noreturn void overflow(Vm *vm, Numeric a, char symbol, Numeric b) {
    vm_raise(vm, "FXO", "%lld%c%lld is too large for an INTEGER", (long long)a.integer, symbol,
             (long long)b.integer);
}

static bool are_integers(Numeric a, Numeric b) {
    return a.kind == KIND_INTEGER && b.kind == KIND_INTEGER;
}

Numeric numeric_add(Vm *vm, Numeric a, Numeric b) {
    int64_t sum = 0;
    if (are_integers(a, b)) {
        if (__builtin_add_overflow(a.integer, b.integer, &sum)) {
            overflow(vm, a, '+', b);
        }
        return numeric_integer(sum);
    }
    for (size_t part = 0; part < 4; part++) {
        a.parts[part] += b.parts[part];
    }
    return numeric_widen(a, b.kind);
}

Numeric numeric_subtract(Vm *vm, Numeric a, Numeric b) {
    int64_t difference = 0;
    if (are_integers(a, b)) {
        if (__builtin_sub_overflow(a.integer, b.integer, &difference)) {
            overflow(vm, a, '-', b);
        }
        return numeric_integer(difference);
    }
    for (size_t part = 0; part < 4; part++) {
        a.parts[part] -= b.parts[part];
    }
    return numeric_widen(a, b.kind);
}

Numeric numeric_multiply(Vm *vm, Numeric a, Numeric b) {
    const double *p = a.parts;
    const double *q = b.parts;
    int64_t product = 0;
    switch (kind_common(a.kind, b.kind)) {
    case KIND_INTEGER:
        if (__builtin_mul_overflow(a.integer, b.integer, &product)) {
            overflow(vm, a, '*', b);
        }
        return numeric_integer(product);
    case KIND_REAL:
        return numeric_real(p[0] * q[0]);
    case KIND_COMPLEX:
        return numeric_complex(numeric_as_complex(a) * numeric_as_complex(b));
    default:
        return (Numeric){KIND_QUATERNION,
                         0,
                         {p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3],
                          p[0] * q[1] + p[1] * q[0] + p[2] * q[3] - p[3] * q[2],
                          p[0] * q[2] - p[1] * q[3] + p[2] * q[0] + p[3] * q[1],
                          p[0] * q[3] + p[1] * q[2] - p[2] * q[1] + p[3] * q[0]}};
    }
}

static void check_divisor(Vm *vm, Numeric divisor) {
    if (numeric_is_zero(divisor)) {
        EXALT_ERROR(vm, "division by zero");
    }
}

/* a times the inverse of b, with b scaled by a power of two so that its square cannot overflow. */
static Numeric divide_quaternions(Vm *vm, Numeric a, Numeric b) {
    const int scale = ilogb(
        fmax(fmax(fabs(b.parts[0]), fabs(b.parts[1])), fmax(fabs(b.parts[2]), fabs(b.parts[3]))));
    double norm = 0;
    for (size_t part = 0; part < 4; part++) {
        b.parts[part] = scalbn(part == 0 ? b.parts[0] : -b.parts[part], -scale);
        norm += b.parts[part] * b.parts[part];
    }
    Numeric quotient = numeric_multiply(vm, numeric_widen(a, KIND_QUATERNION), b);
    for (size_t part = 0; part < 4; part++) {
        quotient.parts[part] = scalbn(quotient.parts[part] / norm, -scale);
    }
    return quotient;
}

Numeric numeric_divide(Vm *vm, Numeric a, Numeric b) {
    check_divisor(vm, b);
    switch (kind_common(a.kind, b.kind)) {
    case KIND_INTEGER:
        if (a.integer == INT64_MIN && b.integer == -1) {
            overflow(vm, a, '/', b);
        }
        return numeric_integer(a.integer / b.integer);
    case KIND_REAL:
        return numeric_real(a.parts[0] / b.parts[0]);
    case KIND_COMPLEX:
        return numeric_complex(numeric_as_complex(a) / numeric_as_complex(b));
    default:
        return divide_quaternions(vm, a, b);
    }
}

Numeric numeric_modulo(Vm *vm, Numeric a, Numeric b) {
    check_divisor(vm, b);
    if (b.kind > KIND_REAL) {
        EXALT_ERROR(vm, "a modulus must be INTEGER or REAL, not %s", kind_name(b.kind));
    }
    if (are_integers(a, b)) {
        return numeric_integer(integer_modulo(a.integer, b.integer));
    }
    a.parts[0] = real_modulo(a.parts[0], b.parts[0]);
    return numeric_widen(a, KIND_REAL);
}

double complex numeric_to_plane(Numeric x) {
    if (x.kind == KIND_QUATERNION) {
        x.parts[1] = hypot(x.parts[1], hypot(x.parts[2], x.parts[3]));
    }
    return numeric_as_complex(x);
}

Numeric numeric_from_plane(double complex z, Numeric x) {
    Numeric result = numeric_widen(numeric_complex(z), x.kind);
    const double length = cimag(numeric_to_plane(x));
    for (size_t part = 1; x.kind == KIND_QUATERNION && length != 0 && part < 4; part++) {
        result.parts[part] = x.parts[part] / length * cimag(z);
    }
    return result;
}

Value exalt_each_number(Vm *vm, const Mapping *mapping, Value *const *in, size_t count) {
    const Arithmetic *arithmetic = mapping->data;
    for (size_t index = 0; index < count; index++) {
        const Kind kind = kind_of(*in[index]);
        if (kind < KIND_INTEGER || kind > arithmetic->widest) {
            exalt_reject(vm, mapping->name, in, count, NULL);
        }
    }
    const Numeric first = numeric_of(*in[0]);
    return numeric_value(vm, mapping->name,
                         count == 1 ? arithmetic->unary(vm, first)
                                    : arithmetic->binary(vm, first, numeric_of(*in[1])));
}

static ALWAYS_INLINE double complex complex_of(const Value *number) {
    if (number->tag != VALUE_OBJECT) {
        return number->tag == VALUE_REAL ? number->real : (double)number->integer;
    }
    const double *parts = ((const Hypercomplex *)number->object)->parts;
    return CMPLX(parts[0], parts[1]);
}

/* A short way for COMPLEX scalars. Undefined for others, or if there is an error to explain. */
static Value operate_on_complex(char symbol, Value *const *in) {
    if (kind_common(kind_of(value_peek(in[0])), kind_of(value_peek(in[1]))) != KIND_COMPLEX) {
        return value_undefined();
    }
    const double complex a = complex_of(in[0]);
    const double complex b = complex_of(in[1]);
    const double complex z = symbol == '+'   ? a + b
                             : symbol == '-' ? a - b
                             : symbol == '*' ? a * b
                                             : a / b;
    return isfinite(creal(z)) && isfinite(cimag(z))
               ? box_parts(KIND_COMPLEX, (double[4]){creal(z), cimag(z)})
               : value_undefined();
}

static Value operate(Vm *vm, const Mapping *mapping, Value *const *in) {
    const char symbol = mapping->name[0];
    if (in[0]->tag != VALUE_OBJECT && in[1]->tag != VALUE_OBJECT) {
        return exalt_each_number(vm, mapping, in, 2);
    }
    if (in[1]->tag == VALUE_INTEGER && kind_of(*in[0]) == KIND_ADDRESS &&
        array_of(*in[0]) == NULL && (symbol == '+' || symbol == '-')) {
        const Arithmetic *arithmetic = mapping->data;
        return address_moved(
            vm, *in[0], arithmetic->binary(vm, numeric_integer(0), numeric_of(*in[1])).integer);
    }
    const bool are_scalars =
        array_of(value_peek(in[0])) == NULL && array_of(value_peek(in[1])) == NULL;
    const Value result = are_scalars
                             ? operate_on_complex(symbol, in)
                             : exalt_vectorised(vm, (Text){(char[]){'a', 'b', symbol}, 3}, in, 2);
    return exalt_is_given(&result) ? result : exalt_map(vm, mapping, in, 2);
}

#define OPERATOR(name, spelling)                                                                   \
    NATIVE(exalt_number_##name) {                                                                  \
        static const Arithmetic arithmetic = {KIND_QUATERNION, .binary = numeric_##name};          \
        static const Mapping mapping = {spelling, exalt_each_number, KIND_INTEGER, &arithmetic,    \
                                        &kernels_number_##name};                                   \
        return operate(vm, &mapping, in);                                                          \
    }

OPERATOR(add, "+")
OPERATOR(subtract, "-")
OPERATOR(multiply, "*")
OPERATOR(divide, "/")

BINARY(number_remainder, "the remainder of /", INTEGER, INTEGER) {
    check_divisor(vm, b);
    return numeric_integer(b.integer == -1 ? 0 : a.integer % b.integer);
}

FAST_BINARY(number_modulo, "_MOD", INTEGER, QUATERNION) {
    return numeric_modulo(vm, a, b);
}

BINARY(number_excess, "_DIMI", INTEGER, REAL) {
    const bool exceeds = exalt_order(numeric_box(a), numeric_box(b)) > 0;
    return exceeds ? numeric_subtract(vm, a, b)
                   : numeric_widen(numeric_integer(0), kind_common(a.kind, b.kind));
}
