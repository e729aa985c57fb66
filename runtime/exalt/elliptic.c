/* Elliptic integrals and Jacobi's functions, in each of their notations. */
#include "runtime/exalt/ball.h"

static const char letters[] = {'s', 'c', 'd', 'n'};

typedef struct Elliptic {
    const char *key;
    size_t count; /* of arguments, the modulus aside */
    /* `x` is the last of those; a characteristic stands just before it. */
    Ball (*evaluate)(Evaluation *work, Ball m, Ball x);
} Elliptic;

typedef struct Notation {
    const Elliptic *function;
    Text name;
    char modulus; /* 'k' first, 'K' last, 'm' or 'a' */
    bool takes_u; /* and not an amplitude */
} Notation;

/* The four theta functions of u/2K, each as this many terms of its Taylor series. */
static Ball thetas_at(Evaluation *work, Ball m, Ball u, size_t terms) {
    Ball quarter = OF(acb_elliptic_k, m);
    Ball tau = DIV(MUL(ball_number(work, 0, 1), OF(acb_elliptic_k, SUB(NUMBER(1), m))), quarter);
    acb_ptr jets = ball_new(work, 4 * terms);
    ARB(acb_modular_theta_jet)
    (jets, jets + terms, jets + 2 * terms, jets + 3 * terms, DIV(HALF(u), quarter), tau,
     (slong)terms, work->precision);
    return jets;
}

/* Jacobi's function pq is the ratio of the p-th to the q-th of these, in the order of `letters`.
 * They come from theta functions, but for the two moduli that have no nome. */
static void jacobi_parts(Evaluation *work, Ball m, Ball u, Ball parts[4]) {
    parts[0] = OF(acb_sin, u);
    parts[2] = parts[3] = NUMBER(1);
    if (ARB(acb_is_zero)(m) || ARB(acb_is_zero)(u)) {
        parts[1] = OF(acb_cosh, MUL(ball_number(work, 0, 1), u));
        return;
    }
    if (ARB(acb_is_one)(m)) {
        parts[0] = OF(acb_tanh, u);
        parts[1] = parts[2] = DIV(NUMBER(1), OF(acb_cosh, u));
        return;
    }
    Ball nulls = thetas_at(work, m, NUMBER(0), 1);
    Ball thetas = thetas_at(work, m, u, 1);
    parts[0] = DIV(MUL(nulls + 2, thetas), nulls + 1);
    parts[1] = DIV(MUL(nulls + 3, thetas + 1), nulls + 1);
    parts[2] = DIV(MUL(nulls + 3, thetas + 2), nulls + 2);
    parts[3] = thetas + 3;
}

static Ball part_named(const Ball *parts, char letter) {
    return parts[(const char *)memchr(letters, letter, sizeof letters) - letters];
}

static Ball jacobi(Evaluation *work, Ball m, Ball u) {
    const char *name = ((const Notation *)work->context)->name.bytes;
    Ball parts[4];
    jacobi_parts(work, m, u, parts);
    return DIV(part_named(parts, name[0]), part_named(parts, name[1]));
}

/* Whether m is real and at least 1, so that the amplitude of a real u never passes pi/2. */
static bool is_bounded(Evaluation *work, Ball m) {
    return ARB(acb_is_real)(m) && creal(ball_midpoint(work->arb, SUB(m, NUMBER(1)))) >= 0;
}

/* Unless it is bounded, it grows by pi every 2K. */
static Ball amplitude(Evaluation *work, Ball m, Ball u) {
    Ball turns = NUMBER(0);
    if (!is_bounded(work, m)) {
        Ball period = MUL(OF(acb_elliptic_k, m), NUMBER(2));
        turns = NUMBER(round(creal(ball_midpoint(work->arb, DIV(u, period)))));
        u = SUB(u, MUL(turns, period));
    }
    Ball parts[4];
    jacobi_parts(work, m, u, parts);
    return ADD(MUL(turns, ball_pi(work)), OF(acb_asin, DIV(parts[0], parts[3])));
}

static Ball identity(UNUSED Evaluation *work, UNUSED Ball m, Ball phi) {
    return phi;
}

static Ball complete_first(Evaluation *work, Ball m, UNUSED Ball phi) {
    return OF(acb_elliptic_k, m);
}

static Ball complete_second(Evaluation *work, Ball m, UNUSED Ball phi) {
    return OF(acb_elliptic_e, m);
}

static Ball first(Evaluation *work, Ball m, Ball phi) {
    acb_ptr result = ball_new(work, 1);
    ARB(acb_elliptic_f)(result, phi, m, 0, work->precision);
    return result;
}

static Ball second(Evaluation *work, Ball m, Ball phi) {
    acb_ptr result = ball_new(work, 1);
    ARB(acb_elliptic_e_inc)(result, phi, m, 0, work->precision);
    return result;
}

static Ball third(Evaluation *work, Ball m, Ball phi) {
    const Notation *notation = work->context;
    acb_ptr result = ball_new(work, 1);
    ARB(acb_elliptic_pi_inc)
    (result, work->arguments + (notation->modulus == 'k'), phi, m, 0, work->precision);
    return result;
}

/* At m = 1, K is infinite and the second term vanishes. */
static Ball zeta(Evaluation *work, Ball m, Ball phi) {
    if (ARB(acb_is_one)(m) || ARB(acb_is_zero)(m)) {
        return MUL(m, OF(acb_sin, phi));
    }
    return SUB(second(work, m, phi),
               DIV(MUL(OF(acb_elliptic_e, m), first(work, m, phi)), OF(acb_elliptic_k, m)));
}

static Ball lambda(Evaluation *work, Ball m, Ball phi) {
    Ball quarter = OF(acb_elliptic_k, m);
    Ball complement = SUB(NUMBER(1), m);
    return DIV(SUB(MUL(quarter, second(work, complement, phi)),
                   MUL(SUB(quarter, OF(acb_elliptic_e, m)), first(work, complement, phi))),
               HALF(ball_pi(work)));
}

/* Z and E are single-valued in u, though the amplitude is not; so they are found without it. */
static Ball second_kind_of_u(Evaluation *work, Ball m, Ball u, bool is_zeta) {
    Ball fourth = thetas_at(work, m, u, 2) + 6;
    Ball periodic = HALF(DIV(fourth + 1, fourth));
    return DIV(is_zeta ? periodic : ADD(periodic, MUL(OF(acb_elliptic_e, m), u)),
               OF(acb_elliptic_k, m));
}

static Ball evaluate(Evaluation *work, Ball arguments) {
    const Notation *notation = work->context;
    const Elliptic *function = notation->function;
    const bool modulus_leads = notation->modulus == 'k';
    Ball m = modulus_leads ? arguments : arguments + work->count - 1;
    m = notation->modulus == 'a' ? OF(acb_sin, m) : m;
    m = notation->modulus == 'm' ? m : MUL(m, m);
    Ball x = arguments + work->count - (modulus_leads ? 1 : 2);
    if (notation->takes_u && (function->evaluate == second || function->evaluate == zeta) &&
        !ARB(acb_is_zero)(m) && !is_bounded(work, m)) {
        return second_kind_of_u(work, m, x, function->evaluate == zeta);
    }
    if (notation->takes_u && function->evaluate != jacobi) {
        x = amplitude(work, m, x);
    }
    return function->evaluate(work, m, x);
}

static const Elliptic *function_named(Text name) {
    static const Elliptic functions[] = {{"K", 0, complete_first}, {"Ec", 0, complete_second},
                                         {"F", 1, first},          {"E", 1, second},
                                         {"Pi", 2, third},         {"Z", 1, zeta},
                                         {"Lambda", 1, lambda},    {"am", 1, identity}};
    static const Elliptic ratio = {"", 1, jacobi};
    for (size_t index = 0; index < COUNT_OF(functions); index++) {
        if (text_is(name, functions[index].key)) {
            return &functions[index];
        }
    }
    const bool is_ratio = name.length == 2 &&
                          memchr(letters, name.bytes[0], sizeof letters) != NULL &&
                          memchr(letters, name.bytes[1], sizeof letters) != NULL;
    return is_ratio ? &ratio : NULL;
}

NATIVE(exalt_math_elliptic) {
    Exalt *exalt = exalt_state(vm);
    const Text code = value_is_string(in[1]) ? string_text(in[1]) : TEXT("");
    Notation notation = {.name = value_is_string(in[0]) ? string_text(in[0]) : TEXT(""),
                         .takes_u = code.length == 2};
    notation.function = function_named(notation.name);
    const bool is_preset = code.length != 0 && code.bytes[0] == 'p';
    if (notation.function == NULL || code.length == 0 ||
        count - 2 + is_preset != notation.function->count + 1 ||
        (count == 3 && !is_preset && code.bytes[0] != 'k')) {
        exalt_reject(vm, "math.elliptic", in, count, NULL);
    }
    if (is_preset && exalt->notation == 0) {
        EXALT_ERROR(vm, "no modulus has been set: CALL _SETK, _SETM or _SALPHA first");
    }
    notation.modulus = (char)(is_preset ? exalt->notation : code.bytes[0]);
    Value *arguments[3] = {0};
    memcpy(arguments, in + 2, (count - 2) * sizeof(Value *));
    if (is_preset) {
        arguments[count - 2] = &exalt->modulus;
    }
    const Formula formula = {"this elliptic function", evaluate, false, &notation};
    return exalt_map(vm, &(Mapping){formula.name, ball_each, KIND_REAL, &formula, NULL}, arguments,
                     count - 2 + is_preset);
}

NATIVE(exalt_math_set_modulus) {
    Exalt *exalt = exalt_state(vm);
    if (!exalt_is_number(*in[1])) {
        exalt_reject(vm, "_SETK, _SETM or _SALPHA", in + 1, 1, NULL);
    }
    const char letter = in[0]->short_string.bytes[0];
    exalt->notation = (char)(letter == 'm' || letter == 'a' ? letter : 'K');
    value_replace(&exalt->modulus, value_copy(in[1]));
    return value_undefined();
}
