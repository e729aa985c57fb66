/* Lists: names with values, in the order in which they were added. */
#include "runtime/exalt/collections.h"
#include "runtime/exalt/number.h"

enum {
    LONGEST_UNHASHED = 8
};

static void destroy(Object *object) {
    value_release(((List *)object)->names);
    value_release(((List *)object)->values);
    memory_free(((List *)object)->rows);
}

const ObjectClass exalt_list_class = {"list", destroy};

/* It is held. */
static List *open_list(Vm *vm, Kind kind) {
    List *list = object_new(&exalt_list_class, sizeof *list);
    list->datum.kind = kind;
    vm_hold(vm, value_object(&list->datum.object));
    list->names = exalt_empty(vm, KIND_MUTABLE);
    list->values = exalt_empty(vm, KIND_MUTABLE);
    return list;
}

Value list_new(Vm *vm, Kind kind) {
    open_list(vm, kind);
    return vm_unhold(vm);
}

static size_t size_of(const List *list) {
    return array_of(list->names)->count;
}

static Value name_at(const List *list, size_t index) {
    return array_values(array_of(list->names))[index];
}

static Value value_at(const List *list, size_t index) {
    return array_values(array_of(list->values))[index];
}

static bool can_be_name(Value value) {
    return kind_of(value) <= KIND_STRING && array_of(value) == NULL;
}

/* Equal numbers of different kinds are one name. */
static uint64_t hash_of(Value name) {
    if (value_is_string(&name)) {
        return text_hash(string_text(&name));
    }
    const double complex z = numeric_as_complex(numeric_of(name));
    return text_hash((Text){(const char *)&z, sizeof z});
}

/* The row that has the name, or the empty one where it belongs. */
static uint32_t *row_for(Vm *vm, const List *list, Value name) {
    for (uint64_t at = hash_of(name);; at++) {
        uint32_t *row = &list->rows[at & (list->row_count - 1)];
        if (*row == 0 || exalt_equal(vm, name_at(list, *row - 1), name)) {
            return row;
        }
    }
}

/* Makes room in the table for one more name, once the list is long enough to have a table. */
static void grow_table(Vm *vm, List *list) {
    if (size_of(list) < LONGEST_UNHASHED || 2 * size_of(list) < list->row_count) {
        return;
    }
    list->row_count = LONGEST_UNHASHED;
    while (list->row_count <= 2 * size_of(list)) {
        list->row_count *= 2;
    }
    memory_free(list->rows);
    list->rows = memory_allocate_zeroed(list->row_count, sizeof *list->rows);
    for (size_t index = 0; index < size_of(list); index++) {
        *row_for(vm, list, name_at(list, index)) = (uint32_t)index + 1;
    }
}

/* The list's size if the name is not in it. */
static size_t find(Vm *vm, const List *list, Value name) {
    if (list->rows != NULL && can_be_name(name)) {
        const uint32_t row = *row_for(vm, list, name);
        return row == 0 ? size_of(list) : row - 1;
    }
    size_t index = 0;
    while (index < size_of(list) && !exalt_equal(vm, name_at(list, index), name)) {
        index++;
    }
    return index;
}

static void put(Vm *vm, List *list, Value name, Value value) {
    if (!can_be_name(name)) {
        EXALT_ERROR(vm, "a name in a list must be a string or a number, not %s",
                    exalt_describe(name).text);
    }
    grow_table(vm, list);
    const size_t index = find(vm, list, name);
    if (index < size_of(list)) {
        array_put(vm, array_unshare(vm, &list->values), index, value);
    } else {
        array_push(vm, &list->values, value);
        array_push(vm, &list->names, name);
        if (list->rows != NULL) {
            *row_for(vm, list, name) = (uint32_t)index + 1;
        }
    }
    const Array *values = array_of(list->values);
    const uint64_t inner_count = (uint64_t)values->datum.inner_count + values->count;
    list->datum.depth = values->datum.depth;
    list->datum.inner_count = inner_count < UINT32_MAX ? (uint32_t)inner_count : UINT32_MAX;
}

bool list_has(Vm *vm, const List *list, Value name) {
    return find(vm, list, name) < size_of(list);
}

static Value entry(Vm *vm, const List *list, Value name) {
    const size_t index = find(vm, list, name);
    if (index == size_of(list)) {
        const Value text = exalt_hold(vm, exalt_to_string(vm, name));
        EXALT_ERROR(vm, "the %s has no name '%.*s'", kind_name(list->datum.kind),
                    TEXT_ARGUMENTS(string_text(&text)));
    }
    return value_at(list, index);
}

Value list_get(Vm *vm, const List *list, Value name) {
    const Value value = entry(vm, list, name);
    return list->datum.kind == KIND_VLIST ? address_load(vm, value) : exalt_share(value);
}

void list_set(Vm *vm, Value *slot, Value name, Value value) {
    const size_t mark = exalt_mark(vm);
    vm_hold(vm, exalt_share(value));
    const List *list = list_of(*slot);
    if (list->datum.kind == KIND_VLIST) {
        address_store(vm, exalt_hold(vm, exalt_share(entry(vm, list, name))), value);
        exalt_release(vm, mark);
        return;
    }
    if (list->datum.object.counted.references > 1) {
        List *copy = open_list(vm, KIND_LIST);
        value_replace(&copy->names, value_copy(&list->names));
        value_replace(&copy->values, value_copy(&list->values));
        copy->datum.depth = list->datum.depth;
        copy->datum.inner_count = list->datum.inner_count;
        value_replace(slot, vm_unhold(vm));
    }
    put(vm, (List *)slot->object, name, value);
    exalt_release(vm, mark);
}

/* Names decide. Where both lists have one, the first's value is kept. */
Value list_combine(Vm *vm, const List *left, const List *right, Combination combination) {
    List *list = open_list(vm, left->datum.kind);
    for (size_t index = 0; index < size_of(left); index++) {
        if (combination_keeps(combination, true, list_has(vm, right, name_at(left, index)))) {
            put(vm, list, name_at(left, index), value_at(left, index));
        }
    }
    for (size_t index = 0; combination_keeps(combination, false, true) && index < size_of(right);
         index++) {
        if (!list_has(vm, left, name_at(right, index))) {
            put(vm, list, name_at(right, index), value_at(right, index));
        }
    }
    return vm_unhold(vm);
}

bool list_equal(Vm *vm, const List *left, const List *right) {
    bool equal = size_of(left) == size_of(right);
    array_check_walk(vm, array_of(left->values));
    for (size_t index = 0; equal && index < size_of(left); index++) {
        const size_t other = find(vm, right, name_at(left, index));
        equal = other < size_of(right) &&
                exalt_equal(vm, value_at(left, index), value_at(right, other));
    }
    return equal;
}

Value list_snapshot(Vm *vm, const List *list) {
    List *copy = open_list(vm, KIND_LIST);
    for (size_t index = 0; index < size_of(list); index++) {
        put(vm, copy, name_at(list, index),
            exalt_hold(vm, address_load(vm, value_at(list, index))));
        value_release(vm_unhold(vm));
    }
    return vm_unhold(vm);
}

static Value from_pairs(Vm *vm, Kind kind, Value *const *in, size_t count) {
    List *list = open_list(vm, kind);
    for (size_t index = 0; index + 1 < count; index += 2) {
        if (kind == KIND_VLIST) {
            value_release(exalt_convert_scalar(vm, *in[index + 1], KIND_ADDRESS));
        }
        put(vm, list, *in[index], *in[index + 1]);
    }
    return vm_unhold(vm);
}

NATIVE(exalt_list_make) {
    return from_pairs(vm, KIND_LIST, in, count);
}

NATIVE(exalt_list_of_variables) {
    return from_pairs(vm, KIND_VLIST, in, count);
}

NATIVE(exalt_list_from_arrays) {
    const size_t mark = exalt_mark(vm);
    const Array *names = array_as(vm, *in[0], KIND_MUTABLE);
    const Array *values = array_as(vm, *in[1], KIND_MUTABLE);
    if (!shape_equal(&names->shape, &values->shape)) {
        exalt_reject(vm, "_ATL", in, count, "their shapes differ");
    }
    List *list = open_list(vm, KIND_LIST);
    for (size_t index = 0; index < names->count; index++) {
        put(vm, list, array_values(names)[index], array_values(values)[index]);
    }
    return exalt_settle(vm, mark, vm_unhold(vm));
}
