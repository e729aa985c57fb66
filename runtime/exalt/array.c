#include "runtime/exalt/number.h"

static bool is_boxed(const Array *array) {
    return array->datum.kind >= KIND_STRING;
}

static void destroy(Object *object) {
    const Array *array = (const Array *)object;
    for (size_t index = 0; is_boxed(array) && index < array->count; index++) {
        value_release(array_values(array)[index]);
    }
}

const ObjectClass exalt_array_class = {"array", destroy};

static _Noreturn void too_large(Vm *vm) {
    EXALT_ERROR(vm, "an array cannot be larger than %d MB", EXALT_LIMIT_BYTES >> 20);
}

void shape_add(Vm *vm, Shape *shape, int64_t length) {
    if (length < 0) {
        EXALT_ERROR(vm, "a dimension cannot be negative, as %lld is", (long long)length);
    }
    if (shape->rank == EXALT_LIMIT_RANK) {
        EXALT_ERROR(vm, "an array cannot have more than %d dimensions", EXALT_LIMIT_RANK);
    }
    /* Empty dimensions count as 1 here, so that no product of lengths can overflow. */
    size_t span = length == 0 ? 1 : (size_t)length;
    for (size_t axis = 0; axis < shape->rank && span <= EXALT_LIMIT_BYTES; axis++) {
        span *= shape->lengths[axis] == 0 ? 1 : shape->lengths[axis];
    }
    if (span > EXALT_LIMIT_BYTES) {
        too_large(vm);
    }
    shape->lengths[shape->rank++] = (uint32_t)length;
}

void shape_extend(Vm *vm, Shape *shape, const Shape *from, size_t start, size_t end) {
    for (size_t axis = start; axis < end; axis++) {
        shape_add(vm, shape, from->lengths[axis]);
    }
}

Shape shape_of_vector(Vm *vm, size_t length) {
    Shape shape = {0};
    shape_add(vm, &shape, length > INT64_MAX ? INT64_MAX : (int64_t)length);
    return shape;
}

bool shape_equal(const Shape *left, const Shape *right) {
    return left->rank == right->rank &&
           memcmp(left->lengths, right->lengths, left->rank * sizeof left->lengths[0]) == 0;
}

size_t shape_span(const Shape *shape, size_t start, size_t end) {
    size_t span = 1;
    for (size_t axis = start; axis < end; axis++) {
        span *= shape->lengths[axis];
    }
    return span;
}

Shape shape_from(Vm *vm, Value lengths) {
    const size_t mark = exalt_mark(vm);
    const Array *list = array_from(vm, lengths);
    if (list->shape.rank != 1 || list->count == 0) {
        EXALT_ERROR(vm, "dimensions are a number or a vector, not %s",
                    exalt_describe(lengths).text);
    }
    Shape shape = {0};
    for (size_t index = 0; index < list->count; index++) {
        shape_add(vm, &shape, exalt_whole(vm, array_peek(vm, list, index), "a dimension"));
    }
    exalt_release(vm, mark);
    return shape;
}

size_t array_axis(Vm *vm, const Array *array, const Value *number) {
    const int64_t rank = (int64_t)array->shape.rank;
    const int64_t axis = number == NULL ? rank : exalt_whole(vm, *number, "a dimension's number");
    if (axis < 1 || axis > rank) {
        EXALT_ERROR(vm, "%s has no dimension %lld", exalt_describe(array_value(array)).text,
                    (long long)axis);
    }
    return (size_t)axis - 1;
}

Array *array_new(Vm *vm, Kind kind, const Shape *shape) {
    const size_t count = shape_span(shape, 0, shape->rank);
    const size_t size = count * array_element_size(kind);
    if (size > EXALT_LIMIT_BYTES) {
        too_large(vm);
    }
    Array *array = memory_allocate_bulk(sizeof(Array) + size);
    *array = (Array){{{{1}, &exalt_array_class}, kind, 1, 0}, count, count, *shape};
    if (is_boxed(array)) {
        memset(array->data, 0, size);
    }
    vm_hold(vm, array_value(array));
    return array;
}

Array *array_as(Vm *vm, Value value, Kind kind) {
    Array *source = array_of(value);
    if (source != NULL && source->datum.kind == kind) {
        vm_hold(vm, exalt_share(value));
        return source;
    }
    if (source != NULL && source->datum.kind == KIND_REAL && kind == KIND_INTEGER) {
        const Value whole =
            kernels_map(vm, &kernels_number_truncate, (Value *[]){&value}, 1, &source->shape);
        if (exalt_is_given(&whole)) {
            return array_of(exalt_hold(vm, whole));
        }
    }
    Array *array = array_new(vm, kind, source == NULL ? &(Shape){1, {1}} : &source->shape);
    if (source != NULL && source->datum.kind == KIND_INTEGER && kind == KIND_REAL) {
        for (size_t index = 0; index < array->count; index++) {
            array_reals(array)[index] = (double)array_integers(source)[index];
        }
        return array;
    }
    const size_t mark = exalt_mark(vm);
    for (size_t index = 0; index < array->count; index++) {
        array_put(vm, array, index, source == NULL ? value : array_peek(vm, source, index));
        exalt_release(vm, mark);
    }
    return array;
}

Value array_finish(Vm *vm, size_t mark, const Array *array) {
    return exalt_settle(
        vm, mark, array->shape.rank == 0 ? array_get(array, 0) : exalt_share(array_value(array)));
}

Value array_get(const Array *array, size_t index) {
    const Kind kind = array->datum.kind;
    switch (kind) {
    case KIND_LOGICAL:
        return value_logical(array->data[index]);
    case KIND_INTEGER:
        return value_integer(array_integers(array)[index]);
    case KIND_REAL:
        return value_real(array_reals(array)[index]);
    case KIND_COMPLEX:
    case KIND_QUATERNION: {
        Numeric x = {.kind = kind};
        memcpy(x.parts, array_element(array, index), array_element_size(kind));
        return numeric_box(x);
    }
    default:
        return value_copy(&array_values(array)[index]);
    }
}

Value array_peek(Vm *vm, const Array *array, size_t index) {
    if (is_boxed(array)) {
        return value_peek(&array_values(array)[index]);
    }
    const Value value = array_get(array, index);
    return value.tag == VALUE_OBJECT ? exalt_hold(vm, value) : value;
}

static uint64_t unfolded_count(Value value) {
    const Array *array = array_of(value);
    return (uint64_t)(array != NULL ? array->count : 0) +
           (value.tag == VALUE_OBJECT ? ((const Datum *)value.object)->inner_count : 0);
}

static void recount(Array *array, Value before, Value after) {
    if (array->datum.inner_count != UINT32_MAX &&
        (before.tag == VALUE_OBJECT || after.tag == VALUE_OBJECT)) {
        const uint64_t gained = array->datum.inner_count + unfolded_count(after);
        const uint64_t count =
            gained > unfolded_count(before) ? gained - unfolded_count(before) : 0;
        array->datum.inner_count = count < UINT32_MAX ? (uint32_t)count : UINT32_MAX;
    }
}

void array_check_walk(Vm *vm, const Array *array) {
    if (array->datum.inner_count > EXALT_LIMIT_INNER) {
        EXALT_ERROR(vm, "the values within this one have more than %d elements", EXALT_LIMIT_INNER);
    }
}

static void deepen(Vm *vm, Array *array, Value value) {
    const uint32_t depth = value.tag == VALUE_OBJECT ? ((const Datum *)value.object)->depth + 1 : 1;
    if (depth > EXALT_LIMIT_DEPTH) {
        EXALT_ERROR(vm, "values cannot be nested more than %d deep", EXALT_LIMIT_DEPTH);
    }
    array->datum.depth = depth > array->datum.depth ? depth : array->datum.depth;
}

void array_put(Vm *vm, Array *array, size_t index, Value value) {
    const Kind kind = array->datum.kind;
    if (kind == KIND_REAL && value.tag == VALUE_REAL) {
        array_reals(array)[index] = value.real;
        return;
    }
    if (kind == KIND_INTEGER && value.tag == VALUE_INTEGER) {
        array_integers(array)[index] = value.integer;
        return;
    }
    deepen(vm, array, value);
    const Value converted = exalt_convert_scalar(vm, value, kind);
    if (is_boxed(array)) {
        recount(array, array_values(array)[index], converted);
        value_replace(&array_values(array)[index], converted);
    } else if (kind == KIND_LOGICAL) {
        array->data[index] = (unsigned char)converted.integer;
    } else if (kind == KIND_INTEGER) {
        array_integers(array)[index] = converted.integer;
    } else {
        const Numeric x = numeric_of(converted);
        memcpy(array_element(array, index), x.parts, array_element_size(kind));
        value_release(converted);
    }
}

void array_copy(Array *to, size_t index, const Array *from, size_t start, size_t count) {
    if (!is_boxed(to)) {
        memcpy(array_element(to, index), array_element(from, start),
               count * array_element_size(to->datum.kind));
        return;
    }
    for (size_t offset = 0; offset < count; offset++) {
        const Value value = value_copy(&array_values(from)[start + offset]);
        const uint32_t depth =
            value.tag == VALUE_OBJECT ? ((const Datum *)value.object)->depth + 1 : 1;
        to->datum.depth = depth > to->datum.depth ? depth : to->datum.depth;
        recount(to, array_values(to)[index + offset], value);
        value_replace(&array_values(to)[index + offset], value);
    }
}

Array *array_unshare(Vm *vm, Value *slot) {
    Array *array = array_of(*slot);
    if (array->datum.object.counted.references == 1) {
        return array;
    }
    Array *copy = array_new(vm, array->datum.kind, &array->shape);
    array_copy(copy, 0, array, 0, array->count);
    value_replace(slot, vm_unhold(vm));
    return copy;
}

void array_push(Vm *vm, Value *slot, Value value) {
    enum {
        MOST = EXALT_LIMIT_BYTES / sizeof(Value)
    };
    vm_hold(vm, exalt_share(value));
    Array *array = array_unshare(vm, slot);
    deepen(vm, array, value);
    if (array->count == MOST) {
        too_large(vm);
    }
    if (array->count == array->capacity) {
        const size_t capacity = array->capacity >= MOST / 2 ? MOST : 2 * array->capacity + 2;
        array = memory_resize(array, sizeof(Array) + capacity * sizeof(Value));
        array->capacity = capacity;
        value_initialize(slot, array_value(array));
    }
    recount(array, value_undefined(), value);
    value_initialize(&array_values(array)[array->count++], vm_unhold(vm));
    array->shape.lengths[0]++;
}

Value *array_growing(Vm *vm) {
    Value *slot = array_values(array_new(vm, KIND_MUTABLE, &(Shape){1, {1}}));
    *slot = exalt_empty(vm, KIND_MUTABLE);
    return slot;
}
