/* Kinds, messages and comparison. */
#include "runtime/exalt/collections.h"
#include "runtime/exalt/number.h"

#include <stdio.h>

static const char *const kind_names[] = {
#define KIND(name) #name,
    EXALT_KINDS(KIND)
#undef KIND
};

const char *kind_name(Kind kind) {
    return kind_names[kind];
}

Kind kind_named(Vm *vm, Value name) {
    for (size_t kind = 0; value_is_string(&name) && kind < COUNT_OF(kind_names); kind++) {
        if (text_is(string_text(&name), kind_names[kind])) {
            return (Kind)kind;
        }
    }
    EXALT_ERROR(vm, "expected the name of a type");
}

void *exalt_workspace(Vm *vm, size_t count, size_t size) {
    static const ObjectClass class = {"workspace", NULL};
    if (count > EXALT_LIMIT_BYTES / size) {
        EXALT_ERROR(vm, "this needs more than %d MB of working space", EXALT_LIMIT_BYTES >> 20);
    }
    Object *object = object_new(&class, sizeof(Object) + count * size);
    vm_hold(vm, value_object(object));
    return object + 1;
}

Description exalt_describe(Value value) {
    Description description = {0};
    Buffer out = {0};
    buffer_append_string(&out, exalt_is_given(&value) ? kind_name(kind_of(value)) : "nothing");
    const Array *array = array_of(value);
    for (size_t axis = 0; array != NULL && axis < array->shape.rank; axis++) {
        buffer_format(&out, "%c%u%s", axis == 0 ? '(' : ',', array->shape.lengths[axis],
                      axis + 1 == array->shape.rank ? ")" : "");
    }
    if (set_of(value) != NULL && set_of(value)->member != KIND_MUTABLE) {
        buffer_format(&out, "(%s)", kind_name(set_of(value)->member));
    }
    snprintf(description.text, sizeof description.text, "%s", buffer_string(&out));
    buffer_free(&out);
    return description;
}

void exalt_reject(Vm *vm, const char *name, Value *const *in, size_t count, const char *reason) {
    enum {
        MOST_NAMED = 8
    };
    Buffer *operands = vm_scratch(vm);
    for (size_t index = 0; index < count && index < MOST_NAMED; index++) {
        const char *joint = index + 1 == count ? " and " : ", ";
        buffer_format(operands, "%s%s", index == 0 ? "" : joint, exalt_describe(*in[index]).text);
    }
    EXALT_ERROR(vm, "%s cannot take %s%s%s", name, buffer_string(operands),
                reason == NULL ? "" : ": ", reason == NULL ? "" : reason);
}

int64_t exalt_whole(Vm *vm, Value value, const char *what) {
    if (LIKELY(value.tag == VALUE_INTEGER)) {
        return value.integer;
    }
    if (value.tag != VALUE_REAL) {
        EXALT_ERROR(vm, "%s must be a whole number, not %s", what, exalt_describe(value).text);
    }
    if (value.real != trunc(value.real) || fabs(value.real) >= 0x1p63) {
        EXALT_ERROR(vm, "%s must be a whole number that fits an INTEGER, not the REAL %.15g", what,
                    value.real);
    }
    return (int64_t)value.real;
}

#define ORDER(left, right) (((left) > (right)) - ((left) < (right)))

int exalt_order(Value left, Value right) {
    if (value_is_string(&left)) {
        return text_compare(string_text(&left), string_text(&right));
    }
    if (left.tag == right.tag && left.tag != VALUE_OBJECT) {
        return left.tag == VALUE_REAL ? ORDER(left.real, right.real)
                                      : ORDER(left.integer, right.integer);
    }
    const Numeric a = numeric_of(left);
    const Numeric b = numeric_of(right);
    /* A long double holds every INTEGER and every REAL exactly. */
    int order = ORDER(a.kind == KIND_INTEGER ? (long double)a.integer : a.parts[0],
                      b.kind == KIND_INTEGER ? (long double)b.integer : b.parts[0]);
    for (size_t part = 1; part < 4 && order == 0; part++) {
        order = ORDER(a.parts[part], b.parts[part]);
    }
    return order;
}

/* Paths, sets and strings are of one family, since a string stands for a path. */
static bool are_comparable(Value left, Value right) {
    const Kind a = kind_of(left);
    const Kind b = kind_of(right);
    const Set *sets[] = {set_of(left), set_of(right)};
    if (sets[0] != NULL && sets[1] != NULL) {
        return sets[0]->member == KIND_MUTABLE || sets[1]->member == KIND_MUTABLE ||
               kind_common(sets[0]->member, sets[1]->member) != KIND_MUTABLE;
    }
    if (exalt_is_path(left) || exalt_is_path(right)) {
        const Value other = exalt_is_path(left) ? right : left;
        const Kind member = set_of(other) != NULL ? set_of(other)->member : kind_of(other);
        return exalt_is_path(other) || member == KIND_STRING ||
               (set_of(other) && member == KIND_MUTABLE);
    }
    return kind_common(a, b) != KIND_MUTABLE;
}

static bool arrays_equal(Vm *vm, const Array *left, const Array *right) {
    bool equal = left != NULL && right != NULL && shape_equal(&left->shape, &right->shape);
    if (equal) {
        array_check_walk(vm, left);
    }
    const size_t mark = exalt_mark(vm);
    for (size_t index = 0; equal && index < left->count; index++) {
        equal = exalt_equal(vm, array_peek(vm, left, index), array_peek(vm, right, index));
        exalt_release(vm, mark);
    }
    return equal;
}

bool exalt_equal(Vm *vm, Value left, Value right) {
    if (value_identical(&left, &right)) {
        return true;
    }
    if (array_of(left) != NULL || array_of(right) != NULL) {
        return arrays_equal(vm, array_of(left), array_of(right));
    }
    if (!are_comparable(left, right)) {
        return false;
    }
    if (kind_of(left) <= KIND_STRING && kind_of(right) <= KIND_STRING) {
        return exalt_order(left, right) == 0;
    }
    if (list_of(left) != NULL) {
        return list_equal(vm, list_of(left), list_of(right));
    }
    if (kind_of(left) == KIND_ADDRESS) {
        return address_equal(left, right);
    }
    const Value difference = exalt_combine_collections(vm, "=", left, right, KEEP_DISJUNCTION);
    const bool equal = exalt_collection_is_empty(difference);
    value_release(difference);
    return equal;
}

/* A comparison's data says whether it holds when a is less, equal and greater. */
static Value compare(Vm *vm, const Mapping *mapping, Value *const *in, size_t count) {
    const bool *holds = mapping->data;
    const Kind kind = kind_common(kind_of(*in[0]), kind_of(*in[1]));
    const bool is_ordered = kind == KIND_INTEGER || kind == KIND_REAL || kind == KIND_STRING;
    if (is_ordered) {
        const int order = kind == KIND_REAL
                              ? ORDER(numeric_of(*in[0]).parts[0], numeric_of(*in[1]).parts[0])
                              : exalt_order(*in[0], *in[1]);
        return value_logical(holds[1 + ORDER(order, 0)]);
    }
    if (holds[0] != holds[2] || !are_comparable(*in[0], *in[1])) {
        exalt_reject(vm, mapping->name, in, count, NULL);
    }
    return value_logical(holds[exalt_equal(vm, *in[0], *in[1])]);
}

static Value comparison(Vm *vm, const Mapping *mapping, Value *const *in) {
    const bool *holds = mapping->data;
    if (in[0]->tag != VALUE_OBJECT && in[1]->tag != VALUE_OBJECT) {
        return compare(vm, mapping, in, 2);
    }
    if (holds[0] == holds[2] &&
        (kind_of(*in[0]) == KIND_MUTABLE || kind_of(*in[1]) == KIND_MUTABLE)) {
        return value_logical(holds[exalt_equal(vm, *in[0], *in[1])]);
    }
    return exalt_map(vm, mapping, in, 2);
}

#define COMPARISON(name, spelling, ...)                                                            \
    NATIVE(exalt_compare_##name) {                                                                 \
        static const bool holds[] = {__VA_ARGS__};                                                 \
        static const Mapping mapping = {spelling, compare, KIND_LOGICAL, holds,                    \
                                        &kernels_compare_##name};                                  \
        return comparison(vm, &mapping, in);                                                       \
    }

COMPARISON(equal, "=", false, true, false)
COMPARISON(not_equal, "&NE", true, false, true)
COMPARISON(less, "<", true, false, false)
COMPARISON(less_equal, "&LE", true, true, false)
COMPARISON(greater, ">", false, false, true)
COMPARISON(greater_equal, "&GE", false, true, true)

static Value extreme(Vm *vm, const Mapping *mapping, Value *const *in, size_t count, int sign) {
    Kind kind = kind_of(*in[0]);
    const Value *best = in[0];
    for (size_t index = 0; index < count; index++) {
        kind = kind_common(kind, kind_of(*in[index]));
        if (kind != KIND_INTEGER && kind != KIND_REAL && kind != KIND_STRING) {
            exalt_reject(vm, mapping->name, in, count, NULL);
        }
        best = exalt_order(*in[index], *best) * sign > 0 ? in[index] : best;
    }
    return exalt_convert_scalar(vm, *best, kind);
}

FAST_ELEMENTWISE(number_maximum, "_MAX", INTEGER) {
    return extreme(vm, mapping, in, count, 1);
}

FAST_ELEMENTWISE(number_minimum, "_MIN", INTEGER) {
    return extreme(vm, mapping, in, count, -1);
}
