/* Extending a function on scalars to arrays, and gathering results whose kind is not known. */
#include "runtime/exalt/kernels.h"

Gather gather_open(Vm *vm, const Shape *shape, Kind least) {
    const Gather gather = {vm, exalt_mark(vm), *shape, least, 0};
    vm_hold(vm, value_undefined());
    return gather;
}

static Array *widen(Gather *gather, const Array *old, Kind kind) {
    Vm *vm = gather->vm;
    Array *array = array_new(vm, kind, &gather->shape);
    const size_t mark = exalt_mark(vm);
    for (size_t index = 0; index < gather->count; index++) {
        array_put(vm, array, index, array_peek(vm, old, index));
        exalt_release(vm, mark);
    }
    const Value value = vm_unhold(vm);
    value_replace(&vm->held.items[gather->mark], value);
    return array;
}

void gather_add(Gather *gather, Value value) {
    Vm *vm = gather->vm;
    if (value.tag & TAG_COUNTED) {
        vm_hold(vm, value);
    }
    Array *array = array_of(vm->held.items[gather->mark]);
    Kind kind =
        gather->least == KIND_MUTABLE || array_of(value) != NULL ? KIND_MUTABLE : kind_of(value);
    if (array == NULL || kind != array->datum.kind) {
        kind = array == NULL ? kind : kind_common(kind, array->datum.kind);
        array = array != NULL && kind == array->datum.kind ? array : widen(gather, array, kind);
    }
    array_put(vm, array, gather->count++, value);
    exalt_release(vm, gather->mark + 1);
}

Value gather_close(Gather *gather) {
    const Array *array = array_of(gather->vm->held.items[gather->mark]);
    return array_finish(gather->vm, gather->mark,
                        array != NULL ? array : widen(gather, NULL, gather->least));
}

static Value map_each(Vm *vm, const Mapping *mapping, Value *const *in, size_t count,
                      const Array *model, Kind least) {
    const size_t mark = exalt_mark(vm);
    Value *elements = exalt_workspace(vm, count, sizeof(Value) + sizeof(Value *));
    Value **operands = (Value **)(elements + count);
    for (size_t index = 0; index < count; index++) {
        operands[index] = array_of(*in[index]) == NULL ? in[index] : &elements[index];
    }
    Gather gather = gather_open(vm, &model->shape, least);
    for (size_t position = 0; position < model->count; position++) {
        for (size_t index = 0; index < count; index++) {
            if (operands[index] != in[index]) {
                value_initialize(&elements[index], array_peek(vm, array_of(*in[index]), position));
            }
        }
        gather_add(&gather, least == KIND_MUTABLE
                                ? exalt_map(vm, mapping, operands, count)
                                : mapping->function(vm, mapping, operands, count));
    }
    return exalt_settle(vm, mark, gather_close(&gather));
}

static Value map_arrays(Vm *vm, const Mapping *mapping, Value *const *in, size_t count,
                        const Array *model) {
    Kind least = mapping->least;
    for (size_t index = 0; index < count; index++) {
        const Array *array = array_of(*in[index]);
        const Kind kind = kind_of(*in[index]);
        if (array != NULL && !shape_equal(&array->shape, &model->shape)) {
            exalt_reject(vm, mapping->name, in, count, "their shapes differ");
        }
        if (array != NULL && kind == KIND_MUTABLE) {
            least = KIND_MUTABLE;
        } else if (kind_is_numeric(least) && kind_is_numeric(kind) && kind > least) {
            least = kind;
        }
    }
    const Value quick = kernels_map(vm, mapping->kernels, in, count, &model->shape);
    return exalt_is_given(&quick) ? quick : map_each(vm, mapping, in, count, model, least);
}

Value exalt_map(Vm *vm, const Mapping *mapping, Value *const *in, size_t count) {
    for (size_t index = 0; index < count; index++) {
        if (array_of(*in[index]) != NULL) {
            return map_arrays(vm, mapping, in, count, array_of(*in[index]));
        }
    }
    return mapping->function(vm, mapping, in, count);
}
