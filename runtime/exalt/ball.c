#include "runtime/exalt/ball.h"

#include "runtime/base/library.h"

#include <fenv.h>
#include <float.h>
#include <stdlib.h>

#if __FLINT_VERSION >= 3
#define ARB_FILE "libflint.so"
#else
#define ARB_FILE "libflint-arb.so.2"
#endif

enum {
    FIRST_PRECISION = 128,
    ENOUGH_BITS = DBL_MANT_DIG + 12,
    /* A ball round zero with a radius below 2 to this power holds no other REAL. */
    NEGLIGIBLE = DBL_MIN_EXP - DBL_MANT_DIG - 2
};

struct BallRun {
    acb_ptr balls;
    size_t count;
};

const Arb *arb_library(Vm *vm) {
    static Arb arb;
    static bool is_loaded;
    if (is_loaded) {
        return &arb;
    }
    const LibrarySymbol symbols[] = {
#define USE(name) LIBRARY_SYMBOL(arb.call_##name, name),
        ARB_FUNCTIONS(USE)
#undef USE
    };
    const char *problem = library_load(ARB_FILE, symbols, COUNT_OF(symbols));
    if (problem != NULL) {
        EXALT_ERROR(vm, "this needs the Arb library: %s", problem);
    }
    /* With its own allocator, it would abort when memory runs out. */
    arb.call___flint_set_memory_functions(memory_allocate, memory_allocate_zeroed, memory_resize,
                                          memory_free);
    exalt_prepare_gmp(vm);
    /* It caches constants and spare integers until told to free them. */
    atexit(arb.call_flint_cleanup);
    is_loaded = true;
    return &arb;
}

acb_ptr ball_new(Evaluation *work, size_t count) {
    VECTOR_PUSH(&work->runs, (struct BallRun){ARB(_acb_vec_init)((slong)count + 1), count + 1});
    return VECTOR_LAST(&work->runs).balls;
}

Ball ball_number(Evaluation *work, double real, double imaginary) {
    acb_ptr ball = ball_new(work, 1);
    ARB(acb_set_d_d)(ball, real, imaginary);
    return ball;
}

Ball ball_pi(Evaluation *work) {
    acb_ptr ball = ball_new(work, 1);
    ARB(acb_const_pi)(ball, work->precision);
    return ball;
}

Ball ball_unary(Evaluation *work, void (*function)(acb_ptr, acb_srcptr, slong), Ball x) {
    acb_ptr ball = ball_new(work, 1);
    function(ball, x, work->precision);
    return ball;
}

Ball ball_binary(Evaluation *work, void (*function)(acb_ptr, acb_srcptr, acb_srcptr, slong), Ball x,
                 Ball y) {
    acb_ptr ball = ball_new(work, 1);
    function(ball, x, y, work->precision);
    return ball;
}

static double midpoint(const Arb *arb, const arb_struct *part) {
    return arb->call_arb_contains_zero(part) ? 0
                                             : arb->call_arf_get_d(arb_midref(part), ARF_RND_NEAR);
}

double complex ball_midpoint(const Arb *arb, Ball ball) {
    return CMPLX(midpoint(arb, acb_realref(ball)), midpoint(arb, acb_imagref(ball)));
}

/* Whether it is fixed to a REAL's precision, or lies within 2^floor of zero. */
static bool is_narrow(const Arb *arb, Ball ball, slong floor) {
    return arb->call_acb_is_finite(ball) &&
           (arb->call_acb_rel_accuracy_bits(ball) >= ENOUGH_BITS ||
            (arb->call_mag_cmp_2exp_si(arb_radref(acb_realref(ball)), floor) < 0 &&
             arb->call_mag_cmp_2exp_si(arb_radref(acb_imagref(ball)), floor) < 0));
}

typedef struct Attempt {
    bool is_settled;
    bool is_real;
    bool is_zero;
    double complex value;
} Attempt;

static Attempt attempt(Evaluation *work, const Formula *formula, const Numeric *arguments) {
    const Arb *arb = work->arb;
    acb_ptr balls = ball_new(work, work->count);
    for (size_t index = 0; index < work->count; index++) {
        const double complex z = numeric_to_plane(arguments[index]);
        ARB(acb_set_d_d)(balls + index, creal(z), cimag(z));
    }
    work->arguments = balls;
    Ball ball = formula->evaluate(work, balls);
    Attempt result = {.is_settled = is_narrow(arb, ball, NEGLIGIBLE)};
    if (result.is_settled) {
        result.is_real = ARB(arb_contains_zero)(acb_imagref(ball));
        result.is_zero = result.is_real && ARB(arb_contains_zero)(acb_realref(ball));
        result.value = ball_midpoint(arb, ball);
    }
    for (size_t index = 0; index < work->runs.count; index++) {
        ARB(_acb_vec_clear)(work->runs.items[index].balls, (slong)work->runs.items[index].count);
    }
    VECTOR_FREE(&work->runs);
    return result;
}

Numeric ball_evaluate(Vm *vm, const Formula *formula, const Numeric *arguments, size_t count) {
    Evaluation work = {
        .arb = arb_library(vm), .context = formula->context, .count = count, .is_real = true};
    for (size_t index = 0; index < count; index++) {
        work.is_real &= arguments[index].kind <= KIND_REAL;
        if (arguments[index].kind == KIND_QUATERNION && count > 1) {
            EXALT_ERROR(vm, "%s cannot take a QUATERNION among several arguments", formula->name);
        }
    }
    /* Arb estimates in doubles, whose underflows are not the program's. */
    const int underflowed = fetestexcept(FE_UNDERFLOW);
    Attempt result = {0};
    for (work.precision = FIRST_PRECISION;
         !result.is_settled && work.precision <= EXALT_LIMIT_PRECISION; work.precision *= 4) {
        result = attempt(&work, formula, arguments);
    }
    const bool is_tiny = !result.is_zero && cabs(result.value) < DBL_MIN;
    feclearexcept(FE_UNDERFLOW);
    feraiseexcept(is_tiny && result.is_settled ? FE_UNDERFLOW : underflowed);
    if (!result.is_settled) {
        EXALT_ERROR(vm, "%s has no value here, or none that %d bits of precision can find",
                    formula->name, EXALT_LIMIT_PRECISION);
    }
    if (!work.is_real || formula->is_complex) {
        return numeric_from_plane(result.value, arguments[0]);
    }
    if (!result.is_real) {
        EXALT_ERROR(vm, "%s has no REAL value here; a COMPLEX argument gives the COMPLEX one",
                    formula->name);
    }
    return numeric_real(creal(result.value));
}

Value ball_each(Vm *vm, const Mapping *mapping, Value *const *in, size_t count) {
    const size_t mark = exalt_mark(vm);
    Numeric *arguments = exalt_workspace(vm, count, sizeof(Numeric));
    for (size_t index = 0; index < count; index++) {
        if (!exalt_is_number(*in[index])) {
            exalt_reject(vm, mapping->name, in, count, NULL);
        }
        arguments[index] = numeric_of(*in[index]);
    }
    return exalt_settle(
        vm, mark,
        numeric_value(vm, mapping->name, ball_evaluate(vm, mapping->data, arguments, count)));
}

/* An element is settled when it is narrow, or negligible beside the largest. */
static bool round_inverse(const Arb *arb, const acb_mat_struct *balls, double *out, size_t parts,
                          slong precision) {
    enum {
        ZERO_PRECISION = 512,
        ZERO_GAP = 300
    };
    const size_t count = (size_t)(acb_mat_nrows(balls) * acb_mat_ncols(balls));
    double largest = DBL_MIN;
    for (size_t index = 0; index < count; index++) {
        const double complex z = ball_midpoint(arb, balls->entries + index);
        memcpy(out + index * parts, &z, parts * sizeof(double));
        largest = fmax(largest, fmin(cabs(z), DBL_MAX));
    }
    const slong floor = precision < ZERO_PRECISION ? NEGLIGIBLE : ilogb(largest) - ZERO_GAP;
    bool is_settled = true;
    for (size_t index = 0; is_settled && index < count; index++) {
        Ball ball = balls->entries + index;
        is_settled = is_narrow(arb, ball, ball_midpoint(arb, ball) == 0 ? floor : NEGLIGIBLE);
    }
    return is_settled;
}

bool exalt_invert_exactly(Vm *vm, Array *inverse, const Array *matrix, size_t offset) {
    enum {
        /* A matrix that this many bits cannot invert has a condition number above 10^600. */
        LAST_PRECISION = 2048
    };
    const Arb *arb = arb_library(vm);
    const size_t order = matrix->shape.lengths[matrix->shape.rank - 1];
    const size_t parts = matrix->datum.kind == KIND_COMPLEX ? 2 : 1;
    acb_mat_t source;
    acb_mat_t result;
    arb->call_acb_mat_init(source, (slong)order, (slong)order);
    arb->call_acb_mat_init(result, (slong)order, (slong)order);
    for (size_t index = 0; index < order * order; index++) {
        const double *element = array_reals(matrix) + (offset + index) * parts;
        arb->call_acb_set_d_d(source->entries + index, element[0], parts == 2 ? element[1] : 0);
    }
    bool is_settled = false;
    for (slong precision = FIRST_PRECISION; !is_settled && precision <= LAST_PRECISION;
         precision *= 4) {
        is_settled =
            arb->call_acb_mat_inv(result, source, precision) &&
            round_inverse(arb, result, array_reals(inverse) + offset * parts, parts, precision);
    }
    arb->call_acb_mat_clear(source);
    arb->call_acb_mat_clear(result);
    return is_settled;
}
