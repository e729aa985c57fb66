/* Arb's complex balls, in a form that lets a formula be written as one expression.
 *
 * A ball is a midpoint with a rigorous radius. A formula is evaluated at rising precision until its
 * ball is narrow enough to fix a REAL, so cancellation costs time and never accuracy. */
#ifndef PATOIS_EXALT_BALL_H
#define PATOIS_EXALT_BALL_H

#include "runtime/exalt/number.h"

#include <acb_dirichlet.h>
#include <acb_elliptic.h>
#include <acb_hypgeom.h>
#include <acb_mat.h>
#include <acb_modular.h>

/* clang-format off */
#define ARB_FUNCTIONS(USE)                                                                         \
    USE(_acb_vec_init) USE(_acb_vec_clear) USE(acb_set) USE(acb_set_d_d) USE(acb_const_pi)         \
    USE(acb_is_finite) USE(acb_is_int) USE(acb_is_zero) USE(acb_is_one) USE(acb_is_real)           \
    USE(acb_rel_accuracy_bits) USE(arb_rel_accuracy_bits) USE(arb_contains_zero) USE(arf_get_d)    \
    USE(mag_cmp_2exp_si) USE(arf_abs_bound_lt_2exp_si) USE(flint_cleanup)                          \
    USE(acb_add) USE(acb_sub) USE(acb_mul) USE(acb_div) USE(acb_pow) USE(acb_sqrt) USE(acb_exp)    \
    USE(acb_log) USE(acb_sin) USE(acb_asin) USE(acb_tanh) USE(acb_cosh) USE(acb_sin_pi)            \
    USE(acb_cos_pi) USE(acb_exp_pi_i) USE(acb_gamma) USE(acb_rgamma) USE(acb_lgamma) USE(acb_zeta) \
    USE(acb_hypgeom_erf) USE(acb_hypgeom_erfc) USE(acb_hypgeom_si) USE(acb_hypgeom_ci)             \
    USE(acb_hypgeom_ei) USE(acb_hypgeom_bessel_j) USE(acb_hypgeom_bessel_y)                        \
    USE(acb_hypgeom_bessel_i) USE(acb_hypgeom_gamma_upper) USE(acb_hypgeom_m) USE(acb_hypgeom_u)   \
    USE(acb_hypgeom_pfq) USE(acb_elliptic_k) USE(acb_elliptic_e) USE(acb_elliptic_f)               \
    USE(acb_elliptic_e_inc) USE(acb_elliptic_pi_inc) USE(acb_modular_theta_jet)                    \
    USE(acb_mat_init) USE(acb_mat_clear) USE(acb_mat_inv) USE(acb_union)                           \
    USE(__flint_set_memory_functions)
/* clang-format on */

typedef struct Arb {
#define USE(name) __typeof__(name) *call_##name;
    ARB_FUNCTIONS(USE)
#undef USE
} Arb;

const Arb *arb_library(Vm *vm);

typedef acb_srcptr Ball;

/* One evaluation. Its balls are freed together when it ends. */
typedef struct Evaluation {
    const Arb *arb;
    slong precision;
    const void *context;
    Ball arguments; /* `count` of them, side by side */
    size_t count;
    bool is_real; /* no argument is COMPLEX */
    VECTOR(struct BallRun) runs;
} Evaluation;

/* This many zeros, side by side. */
acb_ptr ball_new(Evaluation *work, size_t count);
Ball ball_number(Evaluation *work, double real, double imaginary);
Ball ball_pi(Evaluation *work);
double complex ball_midpoint(const Arb *arb, Ball ball);

Ball ball_unary(Evaluation *work, void (*function)(acb_ptr, acb_srcptr, slong), Ball x);
Ball ball_binary(Evaluation *work, void (*function)(acb_ptr, acb_srcptr, acb_srcptr, slong), Ball x,
                 Ball y);

/* These take the evaluation from a variable named `work`. */
#define ARB(name) (work->arb->call_##name)
#define OF(name, x) ball_unary(work, ARB(name), (x))
#define OF2(name, x, y) ball_binary(work, ARB(name), (x), (y))
#define NUMBER(real) ball_number(work, (real), 0)
#define ADD(x, y) OF2(acb_add, x, y)
#define SUB(x, y) OF2(acb_sub, x, y)
#define MUL(x, y) OF2(acb_mul, x, y)
#define DIV(x, y) OF2(acb_div, x, y)
#define HALF(x) MUL(x, NUMBER(0.5))

typedef struct Formula {
    const char *name; /* for messages */
    Ball (*evaluate)(Evaluation *work, Ball x);
    bool is_complex; /* even of real arguments */
    const void *context;
} Formula;

/* A value that is not real, of arguments that are, is ERR. */
Numeric ball_evaluate(Vm *vm, const Formula *formula, const Numeric *arguments, size_t count);

/* For a Mapping whose data is a Formula. */
Scalar ball_each;

#endif
