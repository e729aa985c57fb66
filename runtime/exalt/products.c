/* Reductions, scans, and the outer, inner and polynomial products. */
#include "runtime/exalt/collections.h"
#include "runtime/exalt/number.h"

typedef struct Dyadic {
    const char *spelling;
    Native *native;
    const Kernels *kernels;
    const char *identity; /* the result over no elements, as text; or NULL */
} Dyadic;

#define DYADIC(spelling, name, identity)                                                           \
    { spelling, exalt_##name, &kernels_##name, identity }

static const Dyadic dyadics[] = {
    DYADIC("+", number_add, "0"),
    DYADIC("-", number_subtract, NULL),
    DYADIC("*", number_multiply, "1"),
    DYADIC("/", number_divide, NULL),
    DYADIC("^", number_power, NULL),
    DYADIC("&AND", bits_and, "_T"),
    DYADIC("&OR", bits_or, "_F"),
    DYADIC("&XOR", bits_xor, "_F"),
    DYADIC("<", compare_less, NULL),
    DYADIC(">", compare_greater, NULL),
    DYADIC("=", compare_equal, NULL),
    DYADIC("&NE", compare_not_equal, NULL),
    DYADIC("&LE", compare_less_equal, NULL),
    DYADIC("&GE", compare_greater_equal, NULL),
    DYADIC("_MAX", number_maximum, NULL),
    DYADIC("_MIN", number_minimum, NULL),
};

/* One of the table's, or else a function of the program. */
typedef struct Function {
    const Dyadic *dyadic;
    const Entry *entry;
    const char *collector; /* or one that takes all the terms of a sum at once */
} Function;

static Function function_named(Vm *vm, const Value *name) {
    for (size_t index = 0; value_is_string(name) && index < COUNT_OF(dyadics); index++) {
        if (text_is(string_text(name), dyadics[index].spelling)) {
            return (Function){.dyadic = &dyadics[index]};
        }
    }
    return (Function){.entry = vm_find_entry(vm, name, NULL, NULL)};
}

static Function sum_named(Vm *vm, const Value *name) {
    static const char *const collectors[] = {"_A", "_AM", "_S"};
    for (size_t index = 0; value_is_string(name) && index < COUNT_OF(collectors); index++) {
        if (text_is(string_text(name), collectors[index])) {
            return (Function){.collector = collectors[index]};
        }
    }
    return function_named(vm, name);
}

/* Takes the MUTABLE vector of terms. */
static Value collect(Vm *vm, const char *collector, Value terms) {
    const size_t mark = exalt_mark(vm);
    const Array *array = array_of(exalt_hold(vm, terms));
    Value **operands = exalt_workspace(vm, array->count, sizeof(Value *));
    for (size_t index = 0; index < array->count; index++) {
        operands[index] = &array_values(array)[index];
    }
    if (strcmp(collector, "_A") == 0) {
        return exalt_settle(vm, mark, exalt_array_make(vm, operands, array->count));
    }
    return exalt_settle(vm, mark,
                        strcmp(collector, "_S") == 0 ? set_from_elements(vm, KIND_SET, terms)
                                                     : exalt_share(terms));
}

static Value apply(Vm *vm, Function function, Value left, Value right) {
    Value operands[] = {left, right};
    return function.entry != NULL
               ? vm_call(vm, function.entry, FRAME_FUNCTION, operands, 2)
               : function.dyadic->native(vm, (Value *[]){&operands[0], &operands[1]}, 2);
}

static bool is(Function function, Native *native) {
    return function.dyadic != NULL && function.dyadic->native == native;
}

static const Kernels *kernels_of(Function function) {
    return function.dyadic != NULL ? function.dyadic->kernels : NULL;
}

/* A running result, held at `mark`. It is undefined until the first term. */
typedef struct Total {
    Function function;
    size_t mark;
} Total;

static Total total_open(Vm *vm, Function function) {
    const Total total = {function, exalt_mark(vm)};
    vm_hold(vm, function.collector == NULL ? value_undefined() : exalt_empty(vm, KIND_MUTABLE));
    return total;
}

/* Also releases whatever has been held since the last term. */
static void total_add(Vm *vm, Total total, Value term) {
    const Value old = vm->held.items[total.mark];
    Value next;
    if (total.function.collector != NULL) {
        next = exalt_mutable_append(vm, (Value *[]){(Value[]){old}, &term}, 2);
    } else {
        next = exalt_is_given(&old) ? apply(vm, total.function, old, term) : exalt_share(term);
    }
    value_replace(&vm->held.items[total.mark], next);
    exalt_release(vm, total.mark + 1);
}

static Value total_close(Vm *vm, Total total, Kind kind) {
    const Value value = vm_unhold(vm);
    if (exalt_is_given(&value)) {
        return total.function.collector == NULL ? value
                                                : collect(vm, total.function.collector, value);
    }
    const Dyadic *dyadic = total.function.dyadic;
    if (dyadic == NULL || dyadic->identity == NULL) {
        EXALT_ERROR(vm, "this operator has no result over no elements");
    }
    if (kind == KIND_INTEGER && dyadic->identity[0] == '_') {
        return value_integer(is(total.function, exalt_bits_and) ? -1 : 0);
    }
    const bool keeps_kind = kind_is_numeric(kind) && dyadic->identity[0] != '_';
    return exalt_from_string(vm, text_from(dyadic->identity), keeps_kind ? kind : KIND_MUTABLE);
}

static Kind least_of(const Array *left, const Array *right) {
    const Kind kind = kind_common(left->datum.kind, right->datum.kind);
    return kind == KIND_MUTABLE ? KIND_INTEGER : kind;
}

NATIVE(exalt_array_reduce) {
    const size_t mark = exalt_mark(vm);
    const Function function = function_named(vm, in[0]);
    const Array *array = array_from(vm, *in[1]);
    const size_t axis = array_axis(vm, array, count == 2 ? NULL : in[2]);
    const size_t length = array->shape.lengths[axis];
    const size_t stride = shape_span(&array->shape, axis + 1, array->shape.rank);
    Shape shape = {0};
    shape_extend(vm, &shape, &array->shape, 0, axis);
    shape_extend(vm, &shape, &array->shape, axis + 1, array->shape.rank);
    const Value quick = kernels_reduce(vm, kernels_of(function), array, axis, &shape);
    if (exalt_is_given(&quick)) {
        return exalt_settle(vm, mark, quick);
    }
    Gather gather = gather_open(vm, &shape, least_of(array, array));
    for (size_t row = 0; row < shape_span(&shape, 0, shape.rank); row++) {
        const size_t start = row / stride * stride * length + row % stride;
        const Total total = total_open(vm, function);
        for (size_t index = 0; index < length; index++) {
            total_add(vm, total, array_peek(vm, array, start + index * stride));
        }
        gather_add(&gather, total_close(vm, total, array->datum.kind));
    }
    return exalt_settle(vm, mark, gather_close(&gather));
}

NATIVE(exalt_array_scan) {
    const size_t mark = exalt_mark(vm);
    const Function function = function_named(vm, in[0]);
    const Array *array = array_from(vm, *in[1]);
    const size_t axis = array_axis(vm, array, count == 2 ? NULL : in[2]);
    const size_t length = array->shape.lengths[axis];
    const size_t stride = shape_span(&array->shape, axis + 1, array->shape.rank);
    const Value quick = array_of(*in[1]) == NULL
                            ? value_copy(in[1])
                            : kernels_scan(vm, kernels_of(function), array, axis);
    if (exalt_is_given(&quick)) {
        return exalt_settle(vm, mark, quick);
    }
    Gather gather = gather_open(vm, &array->shape, array->datum.kind);
    for (size_t index = 0; index < array->count; index++) {
        const Value term = array_peek(vm, array, index);
        const Array *done = array_of(vm->held.items[gather.mark]);
        gather_add(&gather, index / stride % length == 0
                                ? exalt_share(term)
                                : apply(vm, function, array_peek(vm, done, index - stride), term));
    }
    return exalt_settle(vm, mark, gather_close(&gather));
}

/* A row at a time, which lets the operator's own fast loop do the work. */
static Value outer_by_rows(Vm *vm, Function function, const Array *left, const Array *right,
                           const Shape *shape) {
    const size_t mark = exalt_mark(vm);
    Array *result = NULL;
    for (size_t row = 0; row < left->count; row++) {
        const Value line =
            exalt_hold(vm, apply(vm, function, array_get(left, row), array_value(right)));
        if (result == NULL) {
            result = array_new(vm, kind_of(line), shape);
        }
        array_copy(result, row * right->count, array_of(line), 0, right->count);
        exalt_release(vm, mark + 2);
    }
    return array_finish(vm, mark, result);
}

NATIVE(exalt_array_outer) {
    const size_t mark = exalt_mark(vm);
    const Function function = function_named(vm, in[0]);
    const Array *left = array_from(vm, *in[1]);
    const Array *right = array_from(vm, *in[2]);
    Shape shape = array_of(*in[1]) == NULL ? (Shape){0} : left->shape;
    shape_extend(vm, &shape, &right->shape, 0, array_of(*in[2]) == NULL ? 0 : right->shape.rank);
    if (function.dyadic != NULL && left->datum.kind <= KIND_REAL &&
        right->datum.kind <= KIND_REAL && left->count != 0) {
        return exalt_settle(vm, mark, outer_by_rows(vm, function, left, right, &shape));
    }
    Gather gather = gather_open(vm, &shape, least_of(left, right));
    for (size_t index = 0; index < left->count * right->count; index++) {
        gather_add(&gather, apply(vm, function, array_peek(vm, left, index / right->count),
                                  array_peek(vm, right, index % right->count)));
    }
    return exalt_settle(vm, mark, gather_close(&gather));
}

Product exalt_product_of(Vm *vm, const char *name, Value *const *in) {
    const Array *left = array_of(*in[0]);
    const Array *right = array_of(*in[1]);
    if (left == NULL || right == NULL) {
        exalt_reject(vm, name, in, 2, "both must be arrays");
    }
    Shape stacks[] = {left->shape, right->shape};
    Product product = {.inner = stacks[0].lengths[--stacks[0].rank], .rows = 1, .columns = 1};
    if (left->shape.rank > 1) {
        product.rows = stacks[0].lengths[--stacks[0].rank];
    }
    if (right->shape.rank > 1) {
        product.columns = stacks[1].lengths[--stacks[1].rank];
    }
    if (stacks[1].lengths[--stacks[1].rank] != product.inner ||
        (stacks[0].rank != 0 && stacks[1].rank != 0 && !shape_equal(&stacks[0], &stacks[1]))) {
        exalt_reject(vm, name, in, 2,
                     "a row of the first must be as long as a column of the second");
    }
    product.shape = stacks[stacks[0].rank == 0];
    product.count = shape_span(&product.shape, 0, product.shape.rank);
    product.left_stride = stacks[0].rank == 0 ? 0 : product.rows * product.inner;
    product.right_stride = stacks[1].rank == 0 ? 0 : product.inner * product.columns;
    if (left->shape.rank > 1) {
        shape_add(vm, &product.shape, (int64_t)product.rows);
    }
    if (right->shape.rank > 1) {
        shape_add(vm, &product.shape, (int64_t)product.columns);
    }
    return product;
}

NATIVE(exalt_array_inner) {
    const size_t mark = exalt_mark(vm);
    const Function sum = sum_named(vm, in[0]);
    const Function times = function_named(vm, in[1]);
    const Product product = exalt_product_of(vm, "&IP", in + 2);
    const Value quick = kernels_inner(vm, kernels_of(sum), kernels_of(times), in + 2, &product);
    if (exalt_is_given(&quick)) {
        return quick;
    }
    const Array *left = array_from(vm, *in[2]);
    const Array *right = array_from(vm, *in[3]);
    Gather gather = gather_open(vm, &product.shape, least_of(left, right));
    for (size_t index = 0; index < product.count * product.rows * product.columns; index++) {
        const size_t matrix = index / product.columns / product.rows;
        const size_t row =
            matrix * product.left_stride + index / product.columns % product.rows * product.inner;
        const size_t column = matrix * product.right_stride + index % product.columns;
        const Total total = total_open(vm, sum);
        for (size_t term = 0; term < product.inner; term++) {
            total_add(
                vm, total,
                exalt_hold(vm, apply(vm, times, array_peek(vm, left, row + term),
                                     array_peek(vm, right, column + term * product.columns))));
        }
        gather_add(&gather, total_close(vm, total, gather.least));
    }
    return exalt_settle(vm, mark, gather_close(&gather));
}

NATIVE(exalt_array_polynomial) {
    const size_t mark = exalt_mark(vm);
    const Function sum = sum_named(vm, in[0]);
    const Function times = function_named(vm, in[1]);
    const Array *left = array_from(vm, *in[2]);
    const Array *right = array_from(vm, *in[3]);
    Shape rows[] = {left->shape, right->shape};
    const size_t m = rows[0].lengths[--rows[0].rank];
    const size_t n = rows[1].lengths[--rows[1].rank];
    if (m == 0 || n == 0 ||
        (rows[0].rank != 0 && rows[1].rank != 0 && !shape_equal(&rows[0], &rows[1]))) {
        exalt_reject(vm, "&PP", in + 2, 2, NULL);
    }
    Shape shape = rows[rows[0].rank == 0];
    shape_add(vm, &shape, (int64_t)(m + n - 1));
    Gather gather = gather_open(vm, &shape, least_of(left, right));
    for (size_t index = 0; index < shape_span(&shape, 0, shape.rank); index++) {
        const size_t row = index / (m + n - 1);
        const size_t degree = index % (m + n - 1);
        const size_t a = rows[0].rank == 0 ? 0 : row * m;
        const size_t b = rows[1].rank == 0 ? 0 : row * n;
        const Total total = total_open(vm, sum);
        for (size_t term = degree < n ? 0 : degree - n + 1; term < m && term <= degree; term++) {
            total_add(vm, total,
                      exalt_hold(vm, apply(vm, times, array_peek(vm, left, a + term),
                                           array_peek(vm, right, b + degree - term))));
        }
        gather_add(&gather, total_close(vm, total, gather.least));
    }
    return exalt_settle(vm, mark, gather_close(&gather));
}
