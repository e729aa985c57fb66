/* MUTABLE arrays as trees, and as lists of arguments. */
#include "runtime/exalt/collections.h"
#include "runtime/exalt/number.h"

NATIVE(exalt_mutable_make) {
    const Shape shape = shape_of_vector(vm, count);
    Array *array = array_new(vm, KIND_MUTABLE, &shape);
    for (size_t index = 0; index < count; index++) {
        array_put(vm, array, index, *in[index]);
    }
    return vm_unhold(vm);
}

NATIVE(exalt_mutable_append) {
    if (!array_is_mutable_vector(*in[0])) {
        exalt_reject(vm, "&APA", in, count, "the first must be a MUTABLE vector");
    }
    const Array *source = array_of(*in[0]);
    const Shape shape = shape_of_vector(vm, source->count + 1);
    Array *array = array_new(vm, KIND_MUTABLE, &shape);
    array_copy(array, 0, source, 0, source->count);
    array_put(vm, array, source->count, *in[1]);
    return vm_unhold(vm);
}

NATIVE(exalt_mutable_push) {
    Value *slot = vm_read(vm, in[0]);
    if (!array_is_mutable_vector(*slot)) {
        exalt_reject(vm, "&APA", (Value *[]){slot, in[1]}, count,
                     "the first must be a MUTABLE vector");
    }
    array_push(vm, slot, *in[1]);
    return value_undefined();
}

NATIVE(exalt_mutable_is_nil) {
    return value_logical(array_is_mutable_vector(*in[0]) && array_of(*in[0])->count == 0);
}

/* Parts can be shared, so a small tree can have vastly many nodes; a walk stops at this many. */
static void count_node(Vm *vm, size_t *nodes) {
    if (++*nodes > EXALT_LIMIT_BYTES / sizeof(Value)) {
        EXALT_ERROR(vm, "an array cannot be larger than %d MB", EXALT_LIMIT_BYTES >> 20);
    }
}

static void collect_leaves(Vm *vm, Value *leaves, Value tree, size_t *nodes) {
    count_node(vm, nodes);
    if (!array_is_mutable_vector(tree)) {
        array_push(vm, leaves, tree);
        return;
    }
    for (size_t index = 0; index < array_of(tree)->count; index++) {
        collect_leaves(vm, leaves, array_values(array_of(tree))[index], nodes);
    }
}

NATIVE(exalt_mutable_flatten) {
    const size_t mark = exalt_mark(vm);
    Value *leaves = array_growing(vm);
    size_t nodes = 0;
    collect_leaves(vm, leaves, *in[0], &nodes);
    return exalt_settle(vm, mark, value_copy(leaves));
}

static void draw(Vm *vm, Buffer *out, Value tree) {
    if (!array_is_mutable_vector(tree)) {
        buffer_append_byte(out, '.');
        return;
    }
    buffer_append_byte(out, '(');
    for (size_t index = 0; index < array_of(tree)->count; index++) {
        draw(vm, out, array_values(array_of(tree))[index]);
    }
    buffer_append_byte(out, ')');
    vm_check_length(vm, out->length);
}

NATIVE(exalt_mutable_structure) {
    Buffer *out = vm_scratch(vm);
    draw(vm, out, *in[0]);
    return string_from_text(buffer_text(out));
}

typedef struct Spreading {
    Vm *vm;
    Value *arguments;
    Buffer *separators;
    char pending; /* the separator before the next argument */
    size_t nodes;
} Spreading;

/* By level: ?2: is below the colon, which is below the comma at level 0. */
static char separator_at(Vm *vm, int64_t level) {
    static const char separators[] = "2:,;";
    if (level < -2 || level > 1) {
        EXALT_ERROR(vm, "_SEQ has no separator of level %lld", (long long)level);
    }
    return separators[level + 2];
}

static void spread(Spreading *spreading, Value value, const int64_t *level) {
    count_node(spreading->vm, &spreading->nodes);
    if (level == NULL || !array_is_mutable_vector(value)) {
        buffer_append_byte(spreading->separators,
                           (char)(spreading->separators->length == 0 ? ' ' : spreading->pending));
        array_push(spreading->vm, spreading->arguments, value);
        return;
    }
    const int64_t lower = *level == INT64_MIN ? *level : *level - 1;
    for (size_t index = 0; index < array_of(value)->count; index++) {
        if (index != 0) {
            spreading->pending = separator_at(spreading->vm, *level);
        }
        spread(spreading, array_values(array_of(value))[index], &lower);
    }
}

NATIVE(exalt_sequence_spread) {
    const size_t mark = exalt_mark(vm);
    Spreading spreading = {.vm = vm, .arguments = array_growing(vm), .separators = vm_scratch(vm)};
    array_push(vm, spreading.arguments, string_empty());
    for (size_t index = 0; index + 2 < count; index += 3) {
        const bool spreads = exalt_is_given(in[index + 2]);
        const int64_t level = spreads ? exalt_whole(vm, *in[index + 2], "a level") : 0;
        spreading.pending = in[index]->short_string.bytes[0];
        spread(&spreading, *in[index + 1], spreads ? &level : NULL);
    }
    vm_check_length(vm, spreading.separators->length);
    array_values(array_of(*spreading.arguments))[0] =
        string_from_text(buffer_text(spreading.separators));
    return exalt_settle(vm, mark, value_copy(spreading.arguments));
}

/* `in` has a spare operand before the arguments. The result is undefined if the form is wrong. */
typedef Value Applying(Vm *vm, const char *separators, Value **in, size_t count);

static Value apply_set(Vm *vm, const char *separators, Value **in, size_t count) {
    Value none = value_undefined();
    Value **pairs = exalt_workspace(vm, 2 * count, sizeof(Value *));
    size_t length = 0;
    for (size_t index = 0; index < count; index++) {
        if (index != 0 && separators[index] != ',') {
            return none;
        }
        pairs[length++] = in[index];
        pairs[length++] = separators[index + 1] == ':' ? in[++index] : &none;
    }
    return set_from_ranges(vm, KIND_SET, pairs, length);
}

static Value apply_hypergeometric(Vm *vm, const char *separators, Value **in, size_t count) {
    const size_t upper = strspn(separators, " ,");
    if (separators[upper] != ';' ||
        strcmp(separators + upper + 1 + strspn(separators + upper + 1, ","), ";") != 0) {
        return value_undefined();
    }
    Value split = value_integer((int64_t)upper);
    in[-1] = &split;
    return exalt_math_hypergeometric(vm, in - 1, count + 1);
}

NATIVE(exalt_sequence_apply) {
    static const struct {
        const char *name;
        Native *with_commas;
        Applying *otherwise;
        size_t fewest;
    } functions[] = {{"_MAX", exalt_number_maximum, NULL, 1},
                     {"_MIN", exalt_number_minimum, NULL, 1},
                     {"_A", exalt_array_make, NULL, 0},
                     {"_AM", exalt_mutable_make, NULL, 0},
                     {"_S", NULL, apply_set, 0},
                     {"_F", NULL, apply_hypergeometric, 3}};
    const size_t mark = exalt_mark(vm);
    const Array *spread_out = array_as(vm, *in[1], KIND_MUTABLE);
    if (!value_is_string(in[0]) || spread_out->count == 0 ||
        !value_is_string(array_values(spread_out))) {
        exalt_reject(vm, "_SEQ", in, count, NULL);
    }
    const size_t given = spread_out->count - 1;
    const Text pattern = string_text(array_values(spread_out));
    char *separators =
        memcpy(exalt_workspace(vm, pattern.length + given + 2, 1), pattern.bytes, pattern.length);
    Value **arguments = (Value **)exalt_workspace(vm, given + 1, sizeof(Value *)) + 1;
    for (size_t index = 0; index < given; index++) {
        arguments[index] = &array_values(spread_out)[index + 1];
    }
    Value result = value_undefined();
    for (size_t row = 0; row < COUNT_OF(functions); row++) {
        if (!text_is(string_text(in[0]), functions[row].name) || given < functions[row].fewest) {
            continue;
        }
        if (functions[row].otherwise != NULL) {
            result = functions[row].otherwise(vm, separators, arguments, given);
        } else if (strspn(separators, " ,") == given) {
            result = functions[row].with_commas(vm, arguments, given);
        }
    }
    if (!exalt_is_given(&result)) {
        EXALT_ERROR(vm, "%.*s cannot take the %zu argument(s) that _SEQ gives it",
                    TEXT_ARGUMENTS(string_text(in[0])), given);
    }
    return exalt_settle(vm, mark, result);
}
