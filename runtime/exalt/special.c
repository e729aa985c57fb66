/* The special functions. Those that Arb lacks are written in terms of those that it has. */
#include "runtime/exalt/ball.h"

#define FORMULA(name) static Ball formula_##name(Evaluation *work, Ball x)
#define DIRECT(name, function)                                                                     \
    FORMULA(name) {                                                                                \
        return OF(function, x);                                                                    \
    }

DIRECT(gamma, acb_gamma)
DIRECT(si, acb_hypgeom_si)
DIRECT(ci, acb_hypgeom_ci)
DIRECT(ei, acb_hypgeom_ei)
DIRECT(erf, acb_hypgeom_erf)
DIRECT(erfc, acb_hypgeom_erfc)
DIRECT(zeta, acb_zeta)

FORMULA(factorial) {
    return OF(acb_gamma, ADD(x, NUMBER(1)));
}

FORMULA(binomial) {
    return MUL(formula_factorial(work, x), MUL(OF(acb_rgamma, ADD(x + 1, NUMBER(1))),
                                               OF(acb_rgamma, ADD(SUB(x, x + 1), NUMBER(1)))));
}

/* The analytic function is not real left of zero, even where gamma is positive. */
FORMULA(log_gamma) {
    const bool is_negative = work->is_real && creal(ball_midpoint(work->arb, x)) < 0;
    return is_negative ? OF(acb_log, OF(acb_gamma, x)) : OF(acb_lgamma, x);
}

FORMULA(upper_gamma) {
    acb_ptr result = ball_new(work, 1);
    ARB(acb_hypgeom_gamma_upper)(result, x, x + 1, 0, work->precision);
    return result;
}

FORMULA(bessel_j) {
    return OF2(acb_hypgeom_bessel_j, x, x + 1);
}

FORMULA(bessel_i) {
    return OF2(acb_hypgeom_bessel_i, x, x + 1);
}

static Ball times_i(Evaluation *work, Ball z) {
    return MUL(ball_number(work, 0, 1), z);
}

FORMULA(hankel) {
    return ADD(formula_bessel_j(work, x), times_i(work, OF2(acb_hypgeom_bessel_y, x, x + 1)));
}

/* J and Y are continued from e^z turned back, by half turns, to near the positive axis. */
FORMULA(hankel_exp) {
    Ball turns = NUMBER(round(cimag(ball_midpoint(work->arb, x + 1)) / M_PI));
    Ball near = OF(acb_exp, SUB(x + 1, times_i(work, MUL(turns, ball_pi(work)))));
    Ball angle = MUL(turns, x);
    Ball ratio = ARB(acb_is_int)(x)
                     ? MUL(turns, OF(acb_cos_pi, angle))
                     : DIV(MUL(OF(acb_sin_pi, angle), OF(acb_cos_pi, x)), OF(acb_sin_pi, x));
    Ball phase = OF(acb_exp_pi_i, angle);
    return ADD(MUL(SUB(phase, ADD(ratio, ratio)), OF2(acb_hypgeom_bessel_j, x, near)),
               times_i(work, DIV(OF2(acb_hypgeom_bessel_y, x, near), phase)));
}

/* Of sign * z^2/4, with each lower parameter's gamma divided out: 1F2(1; b, c), or without c 0F1(;
 * b). */
static Ball regularised(Evaluation *work, Ball b, Ball c, double sign, Ball z) {
    acb_ptr lower = ball_new(work, 2);
    acb_ptr result = ball_new(work, 1);
    ARB(acb_set)(lower, b);
    ARB(acb_set)(lower + 1, c == NULL ? b : c);
    ARB(acb_hypgeom_pfq)
    (result, NUMBER(1), c != NULL, lower, 1 + (c != NULL), MUL(MUL(z, z), NUMBER(sign / 4)), 1,
     work->precision);
    return result;
}

/* As a 0F1, which has no branch cut for a whole order. */
FORMULA(spherical_j) {
    return MUL(MUL(HALF(OF(acb_sqrt, ball_pi(work))), OF2(acb_pow, HALF(x + 1), x)),
               regularised(work, ADD(x, NUMBER(1.5)), NULL, -1, x + 1));
}

/* Unlike Arb's, this power is zero at zero for every positive exponent. */
static Ball power(Evaluation *work, Ball base, Ball exponent) {
    const bool vanishes = ARB(acb_is_zero)(base) && creal(ball_midpoint(work->arb, exponent)) > 0;
    return vanishes ? base : OF2(acb_pow, base, exponent);
}

static Ball struve(Evaluation *work, Ball x, double sign) {
    return MUL(power(work, HALF(x + 1), ADD(x, NUMBER(1))),
               regularised(work, NUMBER(1.5), ADD(x, NUMBER(1.5)), sign, x + 1));
}

FORMULA(struve_h) {
    return struve(work, x, -1);
}

FORMULA(struve_l) {
    return struve(work, x, 1);
}

/* Both are made of an even series and an odd one, with these weights. */
static Ball anger_weber(Evaluation *work, Ball x, Ball even_weight, Ball odd_weight) {
    Ball half = HALF(x);
    Ball even = regularised(work, SUB(NUMBER(1), half), ADD(NUMBER(1), half), -1, x + 1);
    Ball odd = regularised(work, SUB(NUMBER(1.5), half), ADD(NUMBER(1.5), half), -1, x + 1);
    return ADD(MUL(even_weight, even), MUL(odd_weight, MUL(HALF(x + 1), odd)));
}

FORMULA(anger) {
    return ARB(acb_is_int)(x)
               ? formula_bessel_j(work, x)
               : anger_weber(work, x, OF(acb_cos_pi, HALF(x)), OF(acb_sin_pi, HALF(x)));
}

FORMULA(weber) {
    return anger_weber(work, x, OF(acb_sin_pi, HALF(x)), SUB(NUMBER(0), OF(acb_cos_pi, HALF(x))));
}

static Ball kummer(Evaluation *work, Ball a, Ball b, Ball z, bool is_second) {
    acb_ptr result = ball_new(work, 1);
    if (is_second) {
        ARB(acb_hypgeom_u)(result, a, b, z, work->precision);
    } else {
        ARB(acb_hypgeom_m)(result, a, b, z, 0, work->precision);
    }
    return result;
}

FORMULA(kummer_m) {
    return kummer(work, x, x + 1, x + 2, false);
}

FORMULA(kummer_u) {
    return kummer(work, x, x + 1, x + 2, true);
}

static Ball whittaker(Evaluation *work, Ball x, bool is_second) {
    Ball exponent = ADD(x + 1, NUMBER(0.5));
    return MUL(DIV(power(work, x + 2, exponent), OF(acb_exp, HALF(x + 2))),
               kummer(work, SUB(exponent, x), ADD(exponent, exponent), x + 2, is_second));
}

FORMULA(whittaker_m) {
    return whittaker(work, x, false);
}

FORMULA(whittaker_w) {
    return whittaker(work, x, true);
}

typedef struct Special {
    const char *key;
    size_t count;
    Formula formula;
} Special;

#define ROW(key, count, name, is_complex)                                                          \
    {                                                                                              \
#key, count, {                                                                             \
            name, formula_##key, is_complex, NULL                                                  \
        }                                                                                          \
    }

static const Special specials[] = {ROW(gamma, 1, "_GAMMA", false),
                                   ROW(factorial, 1, "!", false),
                                   ROW(binomial, 2, "!", false),
                                   ROW(log_gamma, 1, "_LGAMA", false),
                                   ROW(upper_gamma, 2, "_GAMMA", false),
                                   ROW(bessel_j, 2, "_J", false),
                                   ROW(bessel_i, 2, "_I", false),
                                   ROW(spherical_j, 2, "_JJ", false),
                                   ROW(hankel, 2, "_HAN", true),
                                   ROW(hankel_exp, 2, "_HEXP", true),
                                   ROW(si, 1, "_SI", false),
                                   ROW(ci, 1, "_CI", false),
                                   ROW(ei, 1, "_EI", false),
                                   ROW(struve_h, 2, "_H", false),
                                   ROW(struve_l, 2, "_L", false),
                                   ROW(anger, 2, "_ANJ", false),
                                   ROW(weber, 2, "_WBE", false),
                                   ROW(erf, 1, "_ERF", false),
                                   ROW(erfc, 1, "_ERFC", false),
                                   ROW(zeta, 1, "_ZETA", false),
                                   ROW(kummer_m, 3, "_M", false),
                                   ROW(kummer_u, 3, "_U", false),
                                   ROW(whittaker_m, 3, "_M", false),
                                   ROW(whittaker_w, 3, "_W", false)};

static const Formula *formula_named(Vm *vm, Text key, size_t count) {
    for (size_t index = 0; index < COUNT_OF(specials); index++) {
        if (specials[index].count == count && text_is(key, specials[index].key)) {
            return &specials[index].formula;
        }
    }
    EXALT_ERROR(vm, "there is no special function '%.*s' of %zu argument(s)", TEXT_ARGUMENTS(key),
                count);
}

Numeric exalt_special(Vm *vm, const char *name, const Numeric *arguments, size_t count) {
    return ball_evaluate(vm, formula_named(vm, text_from(name), count), arguments, count);
}

NATIVE(exalt_math_special) {
    const Formula *formula =
        formula_named(vm, value_is_string(in[0]) ? string_text(in[0]) : TEXT(""), count - 1);
    const Mapping mapping = {formula->name, ball_each,
                             formula->is_complex ? KIND_COMPLEX : KIND_REAL, formula, NULL};
    return exalt_map(vm, &mapping, in + 1, count - 1);
}

static Ball series(Evaluation *work, Ball upper, size_t p, Ball lower, size_t q, Ball z) {
    acb_ptr result = ball_new(work, 1);
    ARB(acb_hypgeom_pfq)(result, upper, (slong)p, lower, (slong)q, z, 0, work->precision);
    return result;
}

/* A sum of series in 1/z, for q+1 upper parameters and z outside the unit circle. Its terms have
 * poles where two upper parameters differ by an integer, so each is nudged by far less than a REAL
 * can show. */
static Ball continued(Evaluation *work, Ball x, size_t q) {
    Ball lower = x + q + 1;
    Ball z = lower + q;
    acb_ptr a = ball_new(work, q + 1);
    for (size_t j = 0; j <= q; j++) {
        ARB(acb_set)(a + j, ADD(x + j, NUMBER(0x1p-100 * (double)(j + 1))));
    }
    Ball sum = NUMBER(0);
    for (size_t j = 0; j <= q; j++) {
        acb_ptr above = ball_new(work, q + 1);
        acb_ptr below = ball_new(work, q);
        Ball next = ADD(a + j, NUMBER(1));
        Ball term = OF2(acb_pow, SUB(NUMBER(0), z), SUB(NUMBER(0), a + j));
        ARB(acb_set)(above + q, a + j);
        for (size_t k = 0; k < q; k++) {
            Ball other = a + k + (k >= j);
            ARB(acb_set)(above + k, SUB(next, lower + k));
            ARB(acb_set)(below + k, SUB(next, other));
            term = MUL(term,
                       MUL(MUL(OF(acb_gamma, SUB(other, a + j)), OF(acb_rgamma, other)),
                           MUL(OF(acb_gamma, lower + k), OF(acb_rgamma, SUB(lower + k, a + j)))));
        }
        sum = ADD(sum, MUL(term, series(work, above, q + 1, below, q, DIV(NUMBER(1), z))));
    }
    return sum;
}

/* Levin's u transform of the first order+1 partial sums. */
static Ball accelerated(Evaluation *work, Ball x, size_t q, size_t order) {
    Ball term = NUMBER(1);
    Ball binomial = term;
    Ball sum = NUMBER(0);
    Ball above = sum;
    Ball below = sum;
    for (size_t index = 0; index <= order; index++) {
        const double n = (double)index;
        Ball weight =
            DIV(MUL(binomial, OF2(acb_pow, NUMBER(n + 1), NUMBER((double)order - 2))), term);
        sum = ADD(sum, term);
        above = ADD(above, MUL(weight, sum));
        below = ADD(below, weight);
        binomial = DIV(MUL(binomial, NUMBER(n - (double)order)), NUMBER(n + 1));
        for (size_t k = 0; k <= q; k++) {
            term = DIV(MUL(term, ADD(x + k, NUMBER(n))),
                       k < q ? ADD(x + q + 1 + k, NUMBER(n)) : NUMBER(n + 1));
        }
        term = MUL(term, x + 2 * q + 1);
    }
    return DIV(above, below);
}

/* On the unit circle the series is too slow for Arb to sum. There is no proven bound on the error
 * here: the ball is one that holds two extrapolations of very different orders. */
static Ball on_circle(Evaluation *work, Ball x, size_t q) {
    enum {
        BITS_PER_TERM = 8,
        HIGHEST_ORDER = 512
    };
    double excess = creal(ball_midpoint(work->arb, x));
    for (size_t k = 1; k <= q; k++) {
        excess += creal(ball_midpoint(work->arb, SUB(x + k, x + q + k)));
    }
    if (ARB(acb_is_one)(x + 2 * q + 1) && excess >= 0) {
        return DIV(NUMBER(1), NUMBER(0));
    }
    const size_t affordable = (size_t)work->precision / BITS_PER_TERM;
    const size_t order = affordable < HIGHEST_ORDER ? affordable : HIGHEST_ORDER;
    return OF2(acb_union, accelerated(work, x, q, order), accelerated(work, x, q, order / 2));
}

FORMULA(hypergeometric) {
    const size_t p = *(const size_t *)work->context;
    const size_t q = work->count - 1 - p;
    bool ends = false;
    for (size_t index = 0; index < p; index++) {
        ends |= ARB(acb_is_int)(x + index) && creal(ball_midpoint(work->arb, x + index)) <= 0;
    }
    const double distance = cabs(ball_midpoint(work->arb, x + p + q)) - 1;
    if (p == q + 1 && p > 2 && !ends && distance > -1e-6) {
        return distance > 1e-6 ? continued(work, x, q) : on_circle(work, x, q);
    }
    return series(work, x, p, x + p, q, x + p + q);
}

NATIVE(exalt_math_hypergeometric) {
    const size_t upper = (size_t)exalt_whole(vm, *in[0], "a count");
    if (count < 2 || upper > count - 2) {
        exalt_reject(vm, "_F", in + 1, count - 1, NULL);
    }
    const Formula formula = {"_F", formula_hypergeometric, false, &upper};
    return exalt_map(vm, &(Mapping){"_F", ball_each, KIND_REAL, &formula, NULL}, in + 1, count - 1);
}
