/* The operators that sets, paths and lists share. */
#include "runtime/exalt/collections.h"

static const Set *as_set(Vm *vm, Value value, Kind kind) {
    return set_of(set_of(value) != NULL ? value
                                        : exalt_hold(vm, set_from_elements(vm, kind, value)));
}

Value exalt_combine_collections(Vm *vm, const char *name, Value left, Value right,
                                Combination combination) {
    Value *operands[] = {&left, &right};
    if (list_of(left) != NULL && kind_of(left) == kind_of(right)) {
        return list_combine(vm, list_of(left), list_of(right), combination);
    }
    const bool has_path = kind_of(left) == KIND_PATH || kind_of(right) == KIND_PATH;
    Kind members[2];
    for (size_t side = 0; side < 2; side++) {
        const Value value = *operands[side];
        members[side] = set_of(value) != NULL  ? set_of(value)->member
                        : exalt_is_path(value) ? KIND_STRING
                                               : kind_of(value);
        if (members[side] > KIND_STRING && set_of(value) == NULL) {
            exalt_reject(vm, name, operands, 2, NULL);
        }
    }
    if (members[0] != KIND_MUTABLE && members[1] != KIND_MUTABLE &&
        kind_common(members[0], members[1]) == KIND_MUTABLE) {
        exalt_reject(vm, name, operands, 2, NULL);
    }
    if ((members[0] == KIND_STRING || members[1] == KIND_STRING) &&
        (has_path || (value_is_string(&left) && value_is_string(&right)))) {
        return path_combine(vm, left, right, combination);
    }
    const size_t mark = exalt_mark(vm);
    const Set *first = as_set(vm, left, set_of(right) != NULL ? kind_of(right) : KIND_SET);
    return exalt_settle(vm, mark, set_combine(vm, first, as_set(vm, right, KIND_SET), combination));
}

bool exalt_collection_is_empty(Value collection) {
    if (set_of(collection) != NULL) {
        return set_of(collection)->count == 0 && !set_of(collection)->starts_inside;
    }
    return exalt_is_path(collection) ? path_is_empty(collection)
                                     : array_of(list_of(collection)->names)->count == 0;
}

static bool leaves_any(Vm *vm, const Mapping *mapping, Value left, Value right,
                       Combination combination) {
    const Value result = exalt_combine_collections(vm, mapping->name, left, right, combination);
    const bool is_empty = exalt_collection_is_empty(result);
    value_release(result);
    return !is_empty;
}

NATIVE(exalt_set_make) {
    return set_from_ranges(vm, KIND_SET, in, count);
}

ELEMENTWISE(set_complement, "&COMP", SET) {
    if (exalt_is_path(*in[0]) || value_is_string(in[0])) {
        return path_complement(vm, *in[0]);
    }
    if (set_of(*in[0]) == NULL) {
        exalt_reject(vm, mapping->name, in, count, NULL);
    }
    return set_complement(vm, set_of(*in[0]));
}

ELEMENTWISE(set_union, "&UNION", SET) {
    return exalt_combine_collections(vm, mapping->name, *in[0], *in[1], KEEP_UNION);
}

ELEMENTWISE(set_intersection, "&INTER", SET) {
    return exalt_combine_collections(vm, mapping->name, *in[0], *in[1], KEEP_INTERSECTION);
}

ELEMENTWISE(set_disjunction, "&DISJ", SET) {
    return exalt_combine_collections(vm, mapping->name, *in[0], *in[1], KEEP_DISJUNCTION);
}

ELEMENTWISE(path_either, "?/", PATH) {
    const size_t mark = exalt_mark(vm);
    const Value both =
        exalt_hold(vm, exalt_combine_collections(vm, mapping->name, *in[0], *in[1], KEEP_UNION));
    return exalt_settle(vm, mark, exalt_convert_scalar(vm, both, KIND_PATH));
}

ELEMENTWISE(set_meets, "&CE", LOGICAL) {
    for (size_t side = 0; side < 2; side++) {
        if (exalt_is_path(*in[side]) && value_is_string(in[1 - side])) {
            return value_logical(path_contains(*in[side], string_text(in[1 - side])));
        }
    }
    return value_logical(leaves_any(vm, mapping, *in[0], *in[1], KEEP_INTERSECTION));
}

ELEMENTWISE(set_subset, "&SUBS", LOGICAL) {
    return value_logical(!leaves_any(vm, mapping, *in[0], *in[1], KEEP_DIFFERENCE));
}

ELEMENTWISE(set_proper_subset, "&PSUBS", LOGICAL) {
    return value_logical(!leaves_any(vm, mapping, *in[0], *in[1], KEEP_DIFFERENCE) &&
                         leaves_any(vm, mapping, *in[1], *in[0], KEEP_DIFFERENCE));
}

/* Where the value first is among the elements, from 1; or 0. */
static int64_t position_in(Vm *vm, const Array *array, Value value) {
    const size_t mark = exalt_mark(vm);
    for (size_t index = 0; index < array->count; index++) {
        const bool is_equal = exalt_equal(vm, array_peek(vm, array, index), value);
        exalt_release(vm, mark);
        if (is_equal) {
            return (int64_t)index + 1;
        }
    }
    return 0;
}

/* The mapping's data is what is searched. */
static void check_member(Vm *vm, const Mapping *mapping, Value *value) {
    Value *whole = (Value *)mapping->data;
    Kind member = exalt_is_path(*whole) ? KIND_STRING : kind_of(*whole);
    member = set_of(*whole) != NULL ? set_of(*whole)->member : member;
    const bool takes_any = member == KIND_MUTABLE || list_of(*whole) != NULL ||
                           (array_of(*whole) != NULL && member > KIND_STRING);
    if (!takes_any && kind_common(member, kind_of(*value)) == KIND_MUTABLE) {
        exalt_reject(vm, mapping->name, (Value *[]){value, whole}, 2, NULL);
    }
}

static Value contains(Vm *vm, const Mapping *mapping, Value *const *in, UNUSED size_t count) {
    const Value whole = *(const Value *)mapping->data;
    check_member(vm, mapping, in[0]);
    if (array_of(whole) != NULL) {
        return value_logical(position_in(vm, array_of(whole), *in[0]) != 0);
    }
    if (set_of(whole) != NULL) {
        return value_logical(set_contains(set_of(whole), *in[0]));
    }
    if (exalt_is_path(whole)) {
        return value_logical(path_contains(whole, string_text(in[0])));
    }
    return value_logical(list_of(whole) != NULL ? list_has(vm, list_of(whole), *in[0])
                                                : exalt_equal(vm, *in[0], whole));
}

static Value locate(Vm *vm, const Mapping *mapping, Value *const *in, UNUSED size_t count) {
    check_member(vm, mapping, in[0]);
    const int64_t position = position_in(vm, array_of(*(const Value *)mapping->data), *in[0]);
    exalt_state(vm)->missed |= position == 0;
    return value_integer(position);
}

/* An array may itself be an element of a MUTABLE array. Anywhere else, each of its own is sought.
 */
static Value seek(Vm *vm, const Mapping *mapping, Value *const *in) {
    if (kind_of(*in[1]) == KIND_MUTABLE) {
        return mapping->function(vm, mapping, in, 1);
    }
    const size_t mark = exalt_mark(vm);
    const Value found = exalt_hold(vm, exalt_map(vm, mapping, in, 1));
    return array_of(found) == NULL ? exalt_settle(vm, mark, found)
                                   : array_finish(vm, mark, array_as(vm, found, mapping->least));
}

NATIVE(exalt_set_contains) {
    return seek(vm, &(Mapping){"&IN", contains, KIND_LOGICAL, in[1], NULL}, in);
}

static Value locate_in_rows(Vm *vm, Value sought, const Array *rows) {
    Shape shape = rows->shape;
    const Shape row_shape = shape_of_vector(vm, shape.lengths[--shape.rank]);
    Gather gather = gather_open(vm, &shape, KIND_INTEGER);
    for (size_t index = 0; index < shape_span(&shape, 0, shape.rank); index++) {
        Array *row = array_new(vm, rows->datum.kind, &row_shape);
        array_copy(row, 0, rows, index * row->count, row->count);
        const Value whole = array_value(row);
        gather_add(&gather, locate(vm, &(Mapping){"_ALOC", locate, KIND_INTEGER, &whole, NULL},
                                   (Value *[]){&sought}, 1));
    }
    return gather_close(&gather);
}

NATIVE(exalt_array_locate) {
    if (array_of(*in[1]) == NULL) {
        exalt_reject(vm, "_ALOC", in, count, "the second must be an array");
    }
    exalt_state(vm)->missed = false;
    if (array_of(*in[1])->shape.rank > 1) {
        if (array_of(*in[0]) != NULL) {
            exalt_reject(vm, "_ALOC", in, count, "only one value can be sought in each row");
        }
        return locate_in_rows(vm, *in[0], array_of(*in[1]));
    }
    return seek(vm, &(Mapping){"_ALOC", locate, KIND_INTEGER, in[1], NULL}, in);
}

NATIVE(exalt_set_members) {
    if (value_is_string(in[0])) {
        array_as(vm, *in[0], KIND_MUTABLE);
        return vm_unhold(vm);
    }
    if (set_of(*in[0]) == NULL && !exalt_is_path(*in[0])) {
        exalt_reject(vm, "_ES", in, count, "it needs a SET, a GROUP or a PATH");
    }
    return exalt_is_path(*in[0]) ? path_members(vm, *in[0]) : set_members(vm, set_of(*in[0]));
}

NATIVE(exalt_set_like) {
    const size_t mark = exalt_mark(vm);
    const Set *model = set_of(*in[1]);
    if (model == NULL) {
        return exalt_settle(vm, mark, path_from_strings(vm, array_as(vm, *in[0], KIND_STRING)));
    }
    const Set *members = set_of(exalt_hold(vm, set_from_elements(vm, KIND_SET, *in[0])));
    return exalt_settle(vm, mark, set_convert(vm, members, model->datum.kind, model->member));
}
