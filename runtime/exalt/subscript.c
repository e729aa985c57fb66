/* Making arrays, and reading and replacing parts of them. */
#include "runtime/exalt/collections.h"

static _Noreturn void outside(Vm *vm, const Array *array, size_t axis, int64_t subscript) {
    EXALT_ERROR(vm, "subscript %lld is outside dimension %zu of %s", (long long)subscript, axis + 1,
                exalt_describe(array_value(array)).text);
}

static ALWAYS_INLINE size_t checked(Vm *vm, const Array *array, size_t axis, int64_t subscript) {
    if (UNLIKELY((uint64_t)subscript - 1 >= array->shape.lengths[axis])) {
        outside(vm, array, axis, subscript);
    }
    return (size_t)subscript - 1;
}

static ALWAYS_INLINE Array *subscripted(Vm *vm, Value value, size_t count) {
    Array *array = array_of(value);
    if (UNLIKELY(array == NULL || array->shape.rank != count)) {
        EXALT_ERROR(vm, "%s cannot take %zu subscript(s)", exalt_describe(value).text, count);
    }
    return array;
}

static ALWAYS_INLINE size_t locate(Vm *vm, const Array *array, Value *const *subscripts,
                                   size_t count) {
    size_t index = 0;
    for (size_t axis = 0; axis < count; axis++) {
        const Value *subscript = subscripts[axis];
        const int64_t whole = LIKELY(subscript->tag == VALUE_INTEGER)
                                  ? subscript->integer
                                  : exalt_whole(vm, *subscript, "a subscript");
        index = index * array->shape.lengths[axis] + checked(vm, array, axis, whole);
    }
    return index;
}

size_t array_locate(Vm *vm, Value array, Value *const *subscripts, size_t count) {
    return locate(vm, subscripted(vm, array, count), subscripts, count);
}

NATIVE(exalt_array_element) {
    const Array *array = subscripted(vm, value_peek(in[0]), count - 1);
    const size_t index = locate(vm, array, in + 1, count - 1);
    if (array->datum.kind == KIND_REAL) {
        return value_real(array_reals(array)[index]);
    }
    return array->datum.kind == KIND_INTEGER ? value_integer(array_integers(array)[index])
                                             : array_get(array, index);
}

NATIVE(exalt_array_set_element) {
    Value *slot = in[0]->tag == VALUE_OBJECT ? in[0] : vm_read(vm, in[0]);
    Array *array = subscripted(vm, value_peek(slot), count - 2);
    const size_t index = locate(vm, array, in + 2, count - 2);
    const Value value = value_peek(in[1]);
    if (LIKELY(array->datum.object.counted.references == 1 && value.tag != VALUE_OBJECT)) {
        if (array->datum.kind == KIND_LOGICAL && value.tag == VALUE_LOGICAL) {
            array->data[index] = (unsigned char)value.integer;
        } else {
            array_put(vm, array, index, value);
        }
        return value_undefined();
    }
    /* The value is held first, so that an array put into itself is copied and makes no cycle. */
    vm_hold(vm, exalt_share(value));
    array_put(vm, array_unshare(vm, slot), index, value);
    value_release(vm_unhold(vm));
    return value_undefined();
}

/* What array.range gives: the subscripts first:last, without a list of them. */
typedef struct SubscriptRange {
    Datum datum;
    int64_t first;
    int64_t last;
} SubscriptRange;

static const ObjectClass range_class = {"range", NULL};

NATIVE(exalt_array_range) {
    const int64_t first = exalt_whole(vm, *in[0], "the start of a range");
    const int64_t last = exalt_whole(vm, *in[1], "the end of a range");
    SubscriptRange *range = object_new(&range_class, sizeof *range);
    *range = (SubscriptRange){{range->datum.object, KIND_MUTABLE, 0, 0}, first, last};
    return value_object(&range->datum.object);
}

static void select_range(Vm *vm, const Array *array, size_t axis, const SubscriptRange *range,
                         ViewAxis *along) {
    along->count = 0;
    if (range->first <= range->last) {
        along->first = checked(vm, array, axis, range->first);
        if (range->last > (int64_t)along->extent) {
            outside(vm, array, axis, (int64_t)along->extent + 1);
        }
        along->count = (size_t)range->last - along->first;
    }
}

/* The positions are held. */
static void select_list(Vm *vm, const Array *array, size_t axis, const Array *list,
                        ViewAxis *along) {
    const bool is_whole = list->datum.kind == KIND_INTEGER;
    for (size_t index = 0; index < list->count; index++) {
        checked(vm, array, axis,
                is_whole ? array_integers(list)[index]
                         : exalt_whole(vm, array_peek(vm, list, index), "a subscript"));
    }
    along->list = array_integers(array_as(vm, array_value(list), KIND_INTEGER));
    along->count = list->count;
}

static View selection(Vm *vm, const Array *array, Value *const *subscripts, Shape *shape) {
    View view = view_of(array);
    for (size_t axis = 0; axis < view.rank; axis++) {
        ViewAxis *along = &view.axes[axis];
        const Value *subscript = subscripts[axis];
        const Array *list = array_of(*subscript);
        if (!exalt_is_given(subscript)) {
            shape_add(vm, shape, (int64_t)along->count);
        } else if (value_is_object(subscript, &range_class)) {
            select_range(vm, array, axis, (const SubscriptRange *)subscript->object, along);
            shape_add(vm, shape, (int64_t)along->count);
        } else if (list != NULL) {
            select_list(vm, array, axis, list, along);
            shape_extend(vm, shape, &list->shape, 0, list->shape.rank);
        } else {
            along->first = checked(vm, array, axis, exalt_whole(vm, *subscript, "a subscript"));
            along->count = 1;
        }
    }
    return view;
}

NATIVE(exalt_array_select) {
    if (list_of(*in[0]) != NULL && count == 2) {
        return list_get(vm, list_of(*in[0]), *in[1]);
    }
    const size_t mark = exalt_mark(vm);
    const Array *array = subscripted(vm, *in[0], count - 1);
    Shape shape = {0};
    const View view = selection(vm, array, in + 1, &shape);
    return exalt_settle(vm, mark, view_read(vm, &view, array, &shape));
}

NATIVE(exalt_array_set_selection) {
    Value *slot = vm_read(vm, in[0]);
    if (list_of(*slot) != NULL && count == 3) {
        list_set(vm, slot, *in[2], *in[1]);
        return value_undefined();
    }
    const size_t mark = exalt_mark(vm);
    const Array *array = subscripted(vm, *slot, count - 2);
    Shape shape = {0};
    const View view = selection(vm, array, in + 2, &shape);
    if (shape.rank == 0) {
        return exalt_array_set_element(vm, in, count);
    }
    const Array *from = array_as(vm, *in[1], array->datum.kind);
    if (array_of(*in[1]) != NULL && !shape_equal(&from->shape, &shape)) {
        const Value part = exalt_hold(vm, view_read(vm, &view, array, &shape));
        EXALT_ERROR(vm, "cannot assign %s to %s", exalt_describe(*in[1]).text,
                    exalt_describe(part).text);
    }
    view_write(&view, array_unshare(vm, slot), from);
    return exalt_settle(vm, mark, value_undefined());
}

NATIVE(exalt_array_extent) {
    const Array *array = array_of(*in[0]);
    if (array == NULL) {
        EXALT_ERROR(vm, "%s cannot take subscripts", exalt_describe(*in[0]).text);
    }
    return value_integer(array->shape.lengths[array_axis(vm, array, in[1])]);
}

static int64_t from_either_end(Vm *vm, Value position, size_t length) {
    const int64_t whole = exalt_whole(vm, position, "a subscript");
    return whole < 1 ? whole + (int64_t)length : whole;
}

NATIVE(exalt_array_section) {
    const size_t mark = exalt_mark(vm);
    if (array_of(*in[0]) == NULL) {
        exalt_reject(vm, "_SA", in, 1, NULL);
    }
    const Array *array = array_of(*in[0]);
    View view = view_of(array);
    bool is_named[EXALT_LIMIT_RANK] = {0};
    bool is_dropped[EXALT_LIMIT_RANK] = {0};
    for (size_t index = 1; index + 2 < count; index += 3) {
        const size_t axis = array_axis(vm, array, in[index + 2]);
        ViewAxis *along = &view.axes[axis];
        if (is_named[axis]) {
            EXALT_ERROR(vm, "_SA is given dimension %zu twice", axis + 1);
        }
        is_named[axis] = true;
        is_dropped[axis] = !exalt_is_given(in[index + 1]);
        const int64_t first = from_either_end(vm, *in[index], along->extent);
        const int64_t last =
            is_dropped[axis] ? first : from_either_end(vm, *in[index + 1], along->extent);
        along->first = last < first ? 0 : checked(vm, array, axis, first);
        along->count = last < first ? 0 : checked(vm, array, axis, last) + 1 - along->first;
    }
    Shape shape = {0};
    for (size_t axis = 0; axis < view.rank; axis++) {
        if (!is_dropped[axis]) {
            shape_add(vm, &shape, (int64_t)view.axes[axis].count);
        }
    }
    return exalt_settle(vm, mark, view_read(vm, &view, array, &shape));
}

NATIVE(exalt_array_part) {
    const Array *array = array_of(*in[0]);
    const int64_t parts = exalt_whole(vm, *in[2], "a count");
    if (array == NULL || array->shape.lengths[0] != parts) {
        EXALT_ERROR(vm, "cannot split %s among %lld targets", exalt_describe(*in[0]).text,
                    (long long)parts);
    }
    View view = view_of(array);
    view.axes[0].first = checked(vm, array, 0, exalt_whole(vm, *in[1], "a subscript"));
    view.axes[0].count = 1;
    Shape shape = {0};
    shape_extend(vm, &shape, &array->shape, 1, array->shape.rank);
    return view_read(vm, &view, array, &shape);
}

/* Copies the first element over all the rest, doubling the run each time. */
static Array *filled(Vm *vm, Kind kind, const Shape *shape, Value element) {
    Array *array = array_new(vm, kind, shape);
    if (array->count != 0) {
        array_put(vm, array, 0, element);
    }
    for (size_t done = 1; done < array->count; done *= 2) {
        array_copy(array, done, array, 0, done < array->count - done ? done : array->count - done);
    }
    return array;
}

NATIVE(exalt_array_fill) {
    Shape shape = {0};
    for (size_t index = 1; index < count; index++) {
        shape_add(vm, &shape, exalt_whole(vm, *in[index], "a dimension"));
    }
    const size_t mark = exalt_mark(vm);
    return array_finish(vm, mark, filled(vm, kind_of(*in[0]), &shape, *in[0]));
}

NATIVE(exalt_array_initialize) {
    const size_t mark = exalt_mark(vm);
    const Array *blank = array_from(vm, *in[0]);
    Array *array = array_new(vm, blank->datum.kind, &blank->shape);
    array_copy(array, 0, blank, 0, blank->count);
    size_t next = 0;
    for (size_t index = 1; index + 1 < count; index += 2) {
        for (int64_t times = exalt_whole(vm, *in[index], "a count"); times > 0; times--) {
            if (next == array->count) {
                EXALT_ERROR(vm, "there are more values than %s has elements",
                            exalt_describe(*in[0]).text);
            }
            array_put(vm, array, next++, *in[index + 1]);
        }
    }
    return array_finish(vm, mark, array);
}

Value array_conform(Vm *vm, Value value, Value like) {
    const Array *model = array_of(like);
    const Array *source = array_of(value);
    if (source != NULL && (model == NULL || !shape_equal(&source->shape, &model->shape))) {
        EXALT_ERROR(vm, "cannot assign %s to %s", exalt_describe(value).text,
                    exalt_describe(like).text);
    }
    if (model == NULL) {
        return exalt_convert_scalar(vm, value, kind_of(like));
    }
    const size_t mark = exalt_mark(vm);
    const Kind kind = model->datum.kind;
    return array_finish(vm, mark,
                        source == NULL ? filled(vm, kind, &model->shape, value)
                                       : array_as(vm, value, kind));
}

NATIVE(exalt_array_conform) {
    return array_conform(vm, *in[0], *in[1]);
}

NATIVE(exalt_array_make) {
    const Array *model = count == 0 ? NULL : array_of(*in[0]);
    Kind kind = count == 0 ? KIND_INTEGER : kind_of(*in[0]);
    for (size_t index = 1; index < count; index++) {
        const Array *row = array_of(*in[index]);
        const Kind common = kind_common(kind, kind_of(*in[index]));
        if ((row == NULL) != (model == NULL) ||
            (row != NULL && !shape_equal(&row->shape, &model->shape)) ||
            (common == KIND_MUTABLE && kind != kind_of(*in[index]))) {
            exalt_reject(vm, "_A", (Value *[]){in[0], in[index]}, 2, "_AM holds unlike values");
        }
        kind = common;
    }
    Shape shape = shape_of_vector(vm, count);
    if (model != NULL) {
        shape_extend(vm, &shape, &model->shape, 0, model->shape.rank);
    }
    const size_t mark = exalt_mark(vm);
    Array *array = array_new(vm, kind, &shape);
    for (size_t index = 0; index < count; index++) {
        if (model == NULL) {
            array_put(vm, array, index, *in[index]);
        } else {
            array_copy(array, index * model->count, array_as(vm, *in[index], kind), 0,
                       model->count);
        }
    }
    return array_finish(vm, mark, array);
}

NATIVE(exalt_array_iota) {
    const int64_t first = count == 1 ? 1 : exalt_whole(vm, *in[0], "the start of a range");
    const int64_t last = exalt_whole(vm, *in[count - 1], "the end of a range");
    const uint64_t gap = (uint64_t)last - (uint64_t)first;
    const Shape shape = shape_of_vector(vm, last < first ? 0 : gap + (gap != UINT64_MAX));
    Array *array = array_new(vm, KIND_INTEGER, &shape);
    for (size_t index = 0; index < array->count; index++) {
        array_integers(array)[index] = first + (int64_t)index;
    }
    return vm_unhold(vm);
}
