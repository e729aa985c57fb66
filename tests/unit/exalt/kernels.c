/* Whatever has kernels gives the same on whole arrays as on their elements, errors included. */
#include "runtime/exalt/number.h"
#include "tests/unit/exalt/parts.h"
#include "tools/session.h"

#include <float.h>

Native exalt_number_modulo, exalt_number_truncate, exalt_number_floor, exalt_number_round,
    exalt_bits_not, exalt_array_reduce, exalt_array_scan, exalt_array_choose;

enum {
    ROUNDS = 300,
    /* Longer than a block of the kernels. */
    LONG = 600
};

typedef struct Trial {
    Session session;
    Vm *vm;
    uint64_t state;
    bool extreme; /* whether operands include those that tend to be errors */
    size_t successes;
} Trial;

static size_t below(Trial *trial, size_t range) {
    return random_below(&trial->state, (uint32_t)range);
}

static double random_real(Trial *trial) {
    static const double extremes[] = {0,        -1,      0.5,    -2.5,   DBL_MAX,
                                      -DBL_MAX, DBL_MIN, 0x1p63, -0x1p63};
    return trial->extreme ? extremes[below(trial, COUNT_OF(extremes))]
                          : 0.5 + (double)below(trial, 1000) / 999;
}

static Value random_scalar(Trial *trial, Kind kind) {
    static const int64_t extremes[] = {0, -1, 1, -7, 3, INT64_MAX, INT64_MIN};
    if (kind == KIND_LOGICAL) {
        return value_logical(below(trial, 2));
    }
    if (kind == KIND_INTEGER) {
        return value_integer(trial->extreme ? extremes[below(trial, COUNT_OF(extremes))]
                                            : 1 + (int64_t)below(trial, 9));
    }
    const double imaginary = kind == KIND_COMPLEX ? random_real(trial) : 0;
    return exalt_hold(trial->vm, numeric_box((Numeric){kind, 0, {random_real(trial), imaginary}}));
}

/* It is held. */
static Value random_array(Trial *trial, Kind kind, Shape shape) {
    Array *array = array_new(trial->vm, kind, &shape);
    for (size_t index = 0; index < array->count; index++) {
        array_put(trial->vm, array, index, random_scalar(trial, kind));
    }
    return array_value(array);
}

static Kind random_kind(Trial *trial) {
    return (Kind)below(trial, KIND_COMPLEX + 1);
}

static uint32_t random_length(Trial *trial) {
    return !trial->extreme && below(trial, 4) == 0 ? LONG : 1 + (uint32_t)below(trial, 3);
}

typedef struct Call {
    Native *native;
    Value *operands;
    size_t count;
    Value result;
} Call;

static void make_call(Vm *vm, void *context) {
    Call *call = context;
    Value *const in[] = {call->operands, call->operands + 1, call->operands + 2,
                         call->operands + 3};
    call->result = call->native(vm, in, call->count);
}

/* The result is held, or undefined after an error. */
static Value attempt(Vm *vm, Native *native, Value operands[4], size_t count) {
    Call call = {native, operands, count, value_undefined()};
    return vm_protect(vm, make_call, &call) ? exalt_hold(vm, call.result) : value_undefined();
}

static Value element_of(Vm *vm, Value value, size_t index) {
    return array_of(value) == NULL ? value : array_peek(vm, array_of(value), index);
}

static void compare_with_elements(Trial *trial, Native *native, Value operands[4], size_t count) {
    Vm *vm = trial->vm;
    const Value whole = attempt(vm, native, operands, count);
    bool fails = false;
    for (size_t index = 0; index < array_of(operands[0])->count; index++) {
        Value elements[4] = {0};
        for (size_t operand = 0; operand < count; operand++) {
            elements[operand] = element_of(vm, operands[operand], index);
        }
        const Value single = attempt(vm, native, elements, count);
        fails |= !exalt_is_given(&single);
        REQUIRE(!exalt_is_given(&whole) || (!fails && kind_of(whole) == kind_of(single) &&
                                            exalt_equal(vm, single, element_of(vm, whole, index))));
    }
    REQUIRE(fails == !exalt_is_given(&whole));
    trial->successes += !fails;
}

static void try_elementwise(Trial *trial) {
    static Native *const monadic[] = {exalt_number_negate,   exalt_number_abs,
                                      exalt_number_truncate, exalt_number_floor,
                                      exalt_number_round,    exalt_bits_not};
    static Native *const dyadic[] = {exalt_number_add,
                                     exalt_number_subtract,
                                     exalt_number_multiply,
                                     exalt_number_divide,
                                     exalt_number_modulo,
                                     exalt_number_power,
                                     exalt_number_maximum,
                                     exalt_number_minimum,
                                     exalt_bits_and,
                                     exalt_bits_or,
                                     exalt_bits_xor,
                                     exalt_compare_equal,
                                     exalt_compare_not_equal,
                                     exalt_compare_less,
                                     exalt_compare_less_equal,
                                     exalt_compare_greater,
                                     exalt_compare_greater_equal};
    const Shape shape = {1, {random_length(trial)}};
    const Kind kind = random_kind(trial);
    Value operands[4] = {random_array(trial, random_kind(trial), shape),
                         below(trial, 2) ? random_array(trial, kind, shape)
                                         : random_scalar(trial, kind),
                         random_array(trial, kind, shape)};
    for (size_t index = 0; index < COUNT_OF(monadic); index++) {
        compare_with_elements(trial, monadic[index], operands, 1);
    }
    for (size_t index = 0; index < COUNT_OF(dyadic); index++) {
        compare_with_elements(trial, dyadic[index], operands, 2);
    }
    compare_with_elements(trial, exalt_array_choose, operands, 3);
}

/* MUTABLE arrays have no kernels. */
static void compare_with_mutable(Trial *trial, Native *native, Value operands[4], size_t count) {
    Vm *vm = trial->vm;
    Value boxed[4] = {0};
    for (size_t index = 0; index < count; index++) {
        boxed[index] = array_of(operands[index]) == NULL
                           ? operands[index]
                           : array_value(array_as(vm, operands[index], KIND_MUTABLE));
    }
    const Value quick = attempt(vm, native, operands, count);
    const Value plain = attempt(vm, native, boxed, count);
    REQUIRE(exalt_is_given(&quick) == exalt_is_given(&plain));
    REQUIRE(exalt_equal(vm, quick, plain));
    trial->successes += exalt_is_given(&quick);
}

static Value random_operator(Trial *trial) {
    static const char *const spellings[] = {"+", "-", "*", "/", "&AND", "&XOR", "_MAX", "_MIN"};
    return string_from_text(text_from(spellings[below(trial, COUNT_OF(spellings))]));
}

static void try_along_an_axis(Trial *trial) {
    Shape shape = {3, {2, 1 + (uint32_t)below(trial, 2), 1 + (uint32_t)below(trial, 2)}};
    shape.lengths[below(trial, 3)] = random_length(trial);
    Value operands[4] = {random_operator(trial), random_array(trial, random_kind(trial), shape),
                         value_integer(1 + (int64_t)below(trial, 3))};
    compare_with_mutable(trial, exalt_array_reduce, operands, 3);
    compare_with_mutable(trial, exalt_array_scan, operands, 3);
}

static void try_inner_product(Trial *trial) {
    const Kind kind = random_kind(trial);
    const uint32_t inner = random_length(trial);
    const uint32_t columns = inner == LONG ? 1 + (uint32_t)below(trial, 2) : random_length(trial);
    const Shape left = below(trial, 2) ? (Shape){3, {2, 2, inner}} : (Shape){1, {inner}};
    const Shape right =
        below(trial, 2) ? (Shape){3, {2, inner, columns}} : (Shape){2, {inner, columns}};
    Value operands[4] = {random_operator(trial), random_operator(trial),
                         random_array(trial, kind, left),
                         random_array(trial, below(trial, 2) ? kind : KIND_INTEGER, right)};
    compare_with_mutable(trial, exalt_array_inner, operands, 4);
}

static void (*const trials[])(Trial *trial) = {try_elementwise, try_along_an_axis,
                                               try_inner_product};

START_TEST(kernels_change_no_result) {
    static const Arguments arguments = {.command = "dump"};
    Trial trial = {.state = 1};
    ck_assert_int_eq(session_open(&trial.session, dialect_named("exalt"), &arguments, NULL), 0);
    trial.vm = trial.session.vm;
    for (size_t round = 0; round < ROUNDS; round++) {
        trial.extreme = round % 2;
        trials[_i](&trial);
        exalt_release(trial.vm, 0);
    }
    ck_assert_uint_gt(trial.successes, ROUNDS / 4);
    ck_assert_int_eq(session_close(&trial.session, 0), 0);
}
END_TEST

void add_kernel_tests(TCase *tests) {
    tcase_add_loop_test(tests, kernels_change_no_result, 0, COUNT_OF(trials));
}
