/* The operators that rearrange arrays. */
#include "runtime/exalt/number.h"

NATIVE(exalt_array_shape) {
    const Array *array = array_of(*in[0]);
    if (array == NULL || array->shape.rank == 1) {
        return value_integer(array == NULL ? 1 : (int64_t)array->count);
    }
    const Shape shape = shape_of_vector(vm, array->shape.rank);
    Array *lengths = array_new(vm, KIND_INTEGER, &shape);
    for (size_t axis = 0; axis < array->shape.rank; axis++) {
        array_integers(lengths)[axis] = array->shape.lengths[axis];
    }
    return vm_unhold(vm);
}

NATIVE(exalt_array_shape_sum) {
    const Array *array = array_of(*in[0]);
    int64_t sum = array == NULL;
    for (size_t axis = 0; array != NULL && axis < array->shape.rank; axis++) {
        sum += array->shape.lengths[axis];
    }
    return value_integer(sum);
}

static size_t size_of(Value value) {
    const Array *array = array_of(value);
    if (array == NULL) {
        return value_is_string(&value) ? string_text(&value).length
                                       : array_element_size(kind_of(value));
    }
    size_t size =
        array->datum.kind < KIND_STRING ? array->count * array_element_size(array->datum.kind) : 0;
    for (size_t index = 0; array->datum.kind >= KIND_STRING && index < array->count; index++) {
        size += size_of(array_values(array)[index]);
    }
    return size;
}

NATIVE(exalt_array_size) {
    if (array_of(*in[0]) != NULL) {
        array_check_walk(vm, array_of(*in[0]));
    }
    return value_integer((int64_t)size_of(*in[0]));
}

static Value first_elements(Vm *vm, size_t mark, const Array *source, const Shape *shape) {
    Array *array = array_new(vm, source->datum.kind, shape);
    for (size_t done = 0; done < array->count; done += source->count) {
        array_copy(array, done, source, 0,
                   source->count < array->count ? source->count : array->count);
    }
    return array_finish(vm, mark, array);
}

NATIVE(exalt_array_reshape) {
    const Shape shape = shape_from(vm, *in[0]);
    const size_t mark = exalt_mark(vm);
    const Array *source = array_from(vm, *in[1]);
    const size_t wanted = shape_span(&shape, 0, shape.rank);
    if (source->count != wanted && source->count != 1) {
        EXALT_ERROR(vm, "&DIM cannot take %s and %s: that shape needs %zu elements",
                    exalt_describe(*in[0]).text, exalt_describe(*in[1]).text, wanted);
    }
    return first_elements(vm, mark, source, &shape);
}

NATIVE(exalt_mutable_redimension) {
    const Shape shape = shape_from(vm, *in[1]);
    const size_t mark = exalt_mark(vm);
    const Array *source = array_from(vm, *in[0]);
    if (source->count < shape_span(&shape, 0, shape.rank)) {
        EXALT_ERROR(vm, "_DMV cannot give %s more elements than it has",
                    exalt_describe(*in[0]).text);
    }
    return first_elements(vm, mark, source, &shape);
}

NATIVE(exalt_array_ravel) {
    const size_t mark = exalt_mark(vm);
    const Array *source = array_from(vm, *in[0]);
    const Shape shape = shape_of_vector(vm, source->count);
    return source->shape.rank == 1 ? array_finish(vm, mark, source)
                                   : first_elements(vm, mark, source, &shape);
}

NATIVE(exalt_array_join) {
    const char *name = count == 2 ? "?-" : "&CA";
    const Kind kind = kind_common(kind_of(*in[0]), kind_of(*in[1]));
    if (kind == KIND_MUTABLE && kind_of(*in[0]) != kind_of(*in[1])) {
        exalt_reject(vm, name, in, 2, NULL);
    }
    const size_t mark = exalt_mark(vm);
    const Array *left = array_as(vm, *in[0], kind);
    const Array *right = array_as(vm, *in[1], kind);
    const size_t axis = array_axis(vm, left, count == 2 ? NULL : in[2]);
    Shape matched = left->shape;
    matched.lengths[axis] = right->shape.lengths[axis];
    if (!shape_equal(&matched, &right->shape)) {
        exalt_reject(vm, name, in, 2, "their other dimensions differ");
    }
    matched.lengths[axis] += left->shape.lengths[axis];
    Shape shape = {0};
    shape_extend(vm, &shape, &matched, 0, matched.rank);
    Array *array = array_new(vm, kind, &shape);
    const size_t left_run = shape_span(&left->shape, axis, shape.rank);
    const size_t right_run = shape_span(&right->shape, axis, shape.rank);
    for (size_t row = 0; row * (left_run + right_run) < array->count; row++) {
        const size_t start = row * (left_run + right_run);
        array_copy(array, start, left, row * left_run, left_run);
        array_copy(array, start + left_run, right, row * right_run, right_run);
    }
    return array_finish(vm, mark, array);
}

static const Array *mask_of(Vm *vm, const char *name, Value *const *in, size_t *chosen) {
    const Array *mask = array_from(vm, *in[0]);
    if (mask->datum.kind != KIND_LOGICAL && mask->count != 0) {
        exalt_reject(vm, name, in, 2, "the first must be LOGICAL");
    }
    size_t sum = 0;
    for (size_t index = 0; index < mask->count; index++) {
        sum += mask->data[index];
    }
    *chosen = sum;
    return mask;
}

/* The shape of `rows` with its last length replaced. */
static Shape with_last(Vm *vm, const Array *rows, size_t length) {
    Shape shape = {0};
    shape_extend(vm, &shape, &rows->shape, 0, rows->shape.rank - 1);
    shape_add(vm, &shape, (int64_t)length);
    return shape;
}

static size_t last_length(const Array *array) {
    return array->shape.lengths[array->shape.rank - 1];
}

/* Every element is written, and the next one overwrites it unless it is chosen: a branch on the
 * mask would be mispredicted. */
static void compress_words(Array *array, const Array *source, const unsigned char *mask) {
    const size_t count = array->count;
    for (size_t index = 0, next = 0; next < count; next += mask[index++]) {
        memcpy(array_integers(array) + next, array_integers(source) + index, sizeof(int64_t));
    }
}

NATIVE(exalt_array_compress) {
    const size_t mark = exalt_mark(vm);
    size_t chosen = 0;
    const Array *mask = mask_of(vm, "&CT", in, &chosen);
    const Array *source = array_from(vm, *in[1]);
    const bool is_single = array_of(*in[0]) == NULL;
    const bool repeats = array_of(*in[1]) == NULL;
    const bool by_rows = mask->shape.rank == 1 && (is_single || mask->count == last_length(source));
    if (!by_rows && !repeats && !shape_equal(&mask->shape, &source->shape)) {
        exalt_reject(vm, "&CT", in, 2, "their shapes differ");
    }
    const Shape shape =
        by_rows ? with_last(vm, source, is_single ? chosen * last_length(source) : chosen)
                : shape_of_vector(vm, chosen);
    Array *array = array_new(vm, source->datum.kind, &shape);
    if (!repeats && mask->count == source->count &&
        array_element_size(source->datum.kind) == sizeof(int64_t)) {
        compress_words(array, source, mask->data);
        return array_finish(vm, mark, array);
    }
    for (size_t index = 0, next = 0, at = 0; next < array->count; index++) {
        if (mask->data[at]) {
            array_copy_one(array, next++, source, repeats ? 0 : index);
        }
        at = at + 1 == mask->count ? 0 : at + 1;
    }
    return array_finish(vm, mark, array);
}

NATIVE(exalt_array_expand) {
    const size_t mark = exalt_mark(vm);
    size_t chosen = 0;
    const Array *mask = mask_of(vm, "&EX", in, &chosen);
    const Array *source = array_from(vm, *in[1]);
    const bool repeats = array_of(*in[1]) == NULL;
    const bool by_rows = mask->shape.rank == 1;
    if (!repeats && (chosen != last_length(source) || (!by_rows && source->shape.rank != 1))) {
        exalt_reject(vm, "&EX", in, 2, "the second needs an element for each _T");
    }
    const Shape shape = by_rows ? with_last(vm, source, mask->count) : mask->shape;
    const Value blank = count == 3 ? *in[2] : exalt_hold(vm, exalt_empty(vm, source->datum.kind));
    Array *array = array_new(vm, source->datum.kind, &shape);
    for (size_t index = 0, next = 0; index < array->count; index++) {
        if (mask->data[index % mask->count]) {
            array_copy_one(array, index, source, repeats ? 0 : next++);
        } else {
            array_put(vm, array, index, blank);
        }
    }
    return array_finish(vm, mark, array);
}

NATIVE(exalt_array_reverse) {
    const Array *array = array_of(*in[0]);
    if (array == NULL) {
        return value_copy(in[0]);
    }
    View view = view_of(array);
    ViewAxis *axis = &view.axes[array_axis(vm, array, count == 1 ? NULL : in[1])];
    axis->first = axis->count - 1;
    axis->is_reversed = true;
    return view_read(vm, &view, array, NULL);
}

static size_t rotated_start(Vm *vm, Value places, size_t length) {
    const int64_t remainder = exalt_whole(vm, places, "a rotation") % (int64_t)length;
    return (size_t)((remainder > 0 ? (int64_t)length : 0) - remainder);
}

/* Each row by its own amount. */
static Value rotate_rows(Vm *vm, Value *const *in, size_t axis) {
    const Array *amounts = array_of(*in[0]);
    const Array *source = array_of(*in[1]);
    Shape rows = {0};
    shape_extend(vm, &rows, &source->shape, 0, axis);
    shape_extend(vm, &rows, &source->shape, axis + 1, source->shape.rank);
    if (!shape_equal(&rows, &amounts->shape)) {
        exalt_reject(vm, "&ROT", in, 2, "it needs one amount, or one for each row");
    }
    const size_t mark = exalt_mark(vm);
    const size_t length = source->shape.lengths[axis];
    const size_t stride = shape_span(&source->shape, axis + 1, source->shape.rank);
    Array *array = array_new(vm, source->datum.kind, &source->shape);
    for (size_t row = 0; length != 0 && row < amounts->count; row++) {
        const size_t base = row / stride * stride * length + row % stride;
        const size_t first = rotated_start(vm, array_peek(vm, amounts, row), length);
        for (size_t index = 0; index < length; index++) {
            array_copy_one(array, base + index * stride, source,
                           base + (first + index) % length * stride);
        }
    }
    return array_finish(vm, mark, array);
}

NATIVE(exalt_array_rotate) {
    const Array *array = array_of(*in[1]);
    if (array == NULL) {
        exalt_whole(vm, *in[0], "a rotation");
        return value_copy(in[1]);
    }
    const size_t axis = array_axis(vm, array, count == 2 ? NULL : in[2]);
    if (array_of(*in[0]) != NULL) {
        return rotate_rows(vm, in, axis);
    }
    View view = view_of(array);
    view.axes[axis].first =
        rotated_start(vm, *in[0], array->count == 0 ? 1 : view.axes[axis].count);
    return view_read(vm, &view, array, NULL);
}

/* The last `count` axes, in reverse order. */
static Value reverse_axes(Vm *vm, Value value, size_t count) {
    const Array *array = array_of(value);
    if (array == NULL || array->shape.rank == 1) {
        return exalt_share(value);
    }
    const View old = view_of(array);
    View view = old;
    count = count < old.rank ? count : old.rank;
    for (size_t index = 0; index < count; index++) {
        view.axes[old.rank - count + index] = old.axes[old.rank - 1 - index];
    }
    return view_read(vm, &view, array, NULL);
}

NATIVE(exalt_array_transpose) {
    return reverse_axes(vm, *in[0], EXALT_LIMIT_RANK);
}

NATIVE(exalt_array_swap) {
    return reverse_axes(vm, *in[0], 2);
}

NATIVE(exalt_array_permute) {
    const size_t mark = exalt_mark(vm);
    const Array *order = array_from(vm, *in[0]);
    const Array *array = array_of(*in[1]);
    if (array == NULL || order->shape.rank != 1 || order->count > array->shape.rank) {
        exalt_reject(vm, "&TPS", in, 2, "it takes at most one number for each dimension");
    }
    const View old = view_of(array);
    View view = old;
    const size_t kept = old.rank - order->count;
    bool is_taken[EXALT_LIMIT_RANK] = {0};
    for (size_t index = 0; index < order->count; index++) {
        const int64_t place = exalt_whole(vm, array_peek(vm, order, index), "a dimension's number");
        if (place < 1 || place > (int64_t)order->count || is_taken[place - 1]) {
            exalt_reject(vm, "&TPS", in, 2, "the first must hold 1, 2 and so on, once each");
        }
        is_taken[place - 1] = true;
        view.axes[kept + (size_t)place - 1] = old.axes[kept + index];
    }
    return exalt_settle(vm, mark, view_read(vm, &view, array, NULL));
}

static Kind radix_kind(Vm *vm, const char *name, Value *const *in) {
    const Kind kind = kind_common(kind_of(*in[0]), kind_of(*in[1]));
    if (!kind_is_numeric(kind) || (array_of(*in[0]) != NULL && array_of(*in[0])->shape.rank != 1)) {
        exalt_reject(vm, name, in, 2, NULL);
    }
    return kind;
}

NATIVE(exalt_array_encode) {
    const size_t mark = exalt_mark(vm);
    const Kind kind = radix_kind(vm, "&EN", in);
    const Array *radices = array_as(vm, *in[0], kind);
    const Array *digits = array_as(vm, *in[1], kind);
    const size_t length = last_length(digits);
    const bool is_uniform = array_of(*in[0]) == NULL;
    if (!is_uniform && radices->count + 1 < length) {
        exalt_reject(vm, "&EN", in, 2, "there are too few radices");
    }
    Shape shape = digits->shape;
    shape.rank--;
    Gather gather = gather_open(vm, &shape, kind);
    for (size_t row = 0; row < shape_span(&shape, 0, shape.rank); row++) {
        Numeric total = numeric_widen(numeric_integer(0), kind);
        for (size_t index = 0; index < length; index++) {
            if (index != 0) {
                const size_t radix = is_uniform ? 0 : radices->count + index - length;
                total = numeric_multiply(vm, total, numeric_of(array_peek(vm, radices, radix)));
            }
            total =
                numeric_add(vm, total, numeric_of(array_peek(vm, digits, row * length + index)));
        }
        gather_add(&gather, numeric_value(vm, "&EN", total));
    }
    return exalt_settle(vm, mark, gather_close(&gather));
}

/* Takes the lowest digit off *rest. A radix of zero takes everything. */
static Numeric take_digit(Vm *vm, Numeric *rest, Numeric radix) {
    const Numeric whole = *rest;
    if (numeric_is_zero(radix)) {
        *rest = radix;
        return whole;
    }
    const Numeric digit = numeric_modulo(vm, whole, radix);
    if (whole.kind == KIND_REAL) {
        *rest = numeric_real(round((whole.parts[0] - digit.parts[0]) / radix.parts[0]));
    } else {
        const bool borrows = digit.integer != 0 && (whole.integer < 0) != (radix.integer < 0);
        *rest = numeric_integer(numeric_divide(vm, whole, radix).integer - borrows);
    }
    return digit;
}

NATIVE(exalt_array_decode) {
    const size_t mark = exalt_mark(vm);
    const Kind kind = radix_kind(vm, "&DE", in);
    if (kind > KIND_REAL) {
        exalt_reject(vm, "&DE", in, 2, NULL);
    }
    const Array *radices = array_as(vm, *in[0], kind);
    const Array *numbers = array_as(vm, *in[1], kind);
    Shape shape = array_of(*in[1]) == NULL ? (Shape){0} : numbers->shape;
    shape_add(vm, &shape, (int64_t)radices->count);
    Array *digits = array_new(vm, kind, &shape);
    for (size_t row = 0; row < numbers->count; row++) {
        Numeric rest = numeric_of(array_get(numbers, row));
        for (size_t index = radices->count; index-- > 0;) {
            const Numeric digit =
                index == 0 ? rest : take_digit(vm, &rest, numeric_of(array_get(radices, index)));
            array_put(vm, digits, row * radices->count + index, numeric_value(vm, "&DE", digit));
        }
    }
    return array_finish(vm, mark, digits);
}

static Value choose_one(Vm *vm, UNUSED const Mapping *mapping, Value *const *in, size_t count) {
    size_t index = 0;
    for (; index + 1 < count; index += 2) {
        if (in[index]->tag != VALUE_LOGICAL) {
            EXALT_ERROR(vm, "a condition must be LOGICAL, not %s", exalt_describe(*in[index]).text);
        }
        if (in[index]->integer) {
            return value_copy(in[index + 1]);
        }
    }
    if (index == count || !exalt_is_given(in[index])) {
        EXALT_ERROR(vm, "there is no result for one of the elements");
    }
    return value_copy(in[index]);
}

NATIVE(exalt_array_choose) {
    static const Mapping mapping = {"a choice by element", choose_one, KIND_INTEGER, NULL, NULL};
    const Value quick = count == 3 ? kernels_choose(vm, in) : value_undefined();
    return exalt_is_given(&quick) ? quick : exalt_map(vm, &mapping, in, count);
}

NATIVE(exalt_array_all) {
    const size_t mark = exalt_mark(vm);
    const Array *truths = array_as(vm, *in[0], KIND_LOGICAL);
    return exalt_settle(vm, mark, value_logical(memchr(truths->data, 0, truths->count) == NULL));
}
