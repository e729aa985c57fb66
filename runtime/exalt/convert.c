/* Conversion between types. */
#include "runtime/exalt/characters.h"
#include "runtime/exalt/collections.h"
#include "runtime/exalt/number.h"

static _Noreturn void inconvertible(Vm *vm, Value value, Kind kind) {
    EXALT_ERROR(vm, "cannot convert %s to %s", exalt_describe(value).text, kind_name(kind));
}

static Value convert_number(Vm *vm, Value value, Kind kind) {
    Numeric x = numeric_of(value);
    const size_t kept = kind == KIND_QUATERNION ? 4 : kind == KIND_COMPLEX ? 2 : 1;
    for (size_t part = kept; part < 4; part++) {
        if (x.parts[part] != 0) {
            EXALT_ERROR(vm, "cannot convert %s to %s, which would lose a part that is not zero",
                        kind_name(x.kind), kind_name(kind));
        }
    }
    x.kind = kind;
    return kind == KIND_INTEGER ? value_integer(numeric_truncate(vm, x.parts[0])) : numeric_box(x);
}

/* To a SET, GROUP or PATH whose members are of this kind, or of any for MUTABLE. */
static Value convert_collection(Vm *vm, Value value, Kind kind, Kind member) {
    const size_t mark = exalt_mark(vm);
    if (exalt_is_path(value) && kind == KIND_PATH &&
        (member == KIND_STRING || member == KIND_MUTABLE)) {
        return exalt_share(value);
    }
    if (exalt_is_path(value)) {
        value = exalt_hold(
            vm, set_from_elements(vm, KIND_SET, exalt_hold(vm, path_members(vm, value))));
    } else if (set_of(value) == NULL) {
        value = exalt_hold(vm, set_from_elements(vm, KIND_SET, value));
    }
    value = exalt_hold(vm, set_convert(vm, set_of(value), kind, member));
    const bool is_automaton = kind == KIND_PATH && set_of(value)->member == KIND_STRING;
    return exalt_settle(vm, mark, is_automaton ? path_from(vm, value) : exalt_share(value));
}

static bool is_collection(Kind kind) {
    return kind == KIND_SET || kind == KIND_GROUP || kind == KIND_PATH;
}

Value exalt_convert_scalar(Vm *vm, Value value, Kind kind) {
    const Kind own = kind_of(value);
    if (!exalt_is_given(&value) || (kind != KIND_MUTABLE && array_of(value) != NULL)) {
        inconvertible(vm, value, kind);
    }
    if (kind == own || kind == KIND_MUTABLE) {
        return exalt_share(value);
    }
    if (kind_is_numeric(kind) && kind_is_numeric(own)) {
        return convert_number(vm, value, kind);
    }
    if (is_collection(kind) && (is_collection(own) || (kind == KIND_PATH && own <= KIND_STRING))) {
        return convert_collection(vm, value, kind, KIND_MUTABLE);
    }
    if (kind == KIND_LIST && own == KIND_VLIST) {
        return list_snapshot(vm, list_of(value));
    }
    inconvertible(vm, value, kind);
}

Value exalt_empty(Vm *vm, Kind kind) {
    switch (kind) {
    case KIND_LOGICAL:
        return value_logical(false);
    case KIND_STRING:
        return string_empty();
    case KIND_SET:
    case KIND_GROUP:
    case KIND_PATH:
        return set_from_ranges(vm, kind, NULL, 0);
    case KIND_LIST:
    case KIND_VLIST:
        return list_new(vm, kind);
    case KIND_ADDRESS:
        return address_null();
    case KIND_MUTABLE:
        array_new(vm, KIND_MUTABLE, &(Shape){.rank = 1});
        return vm_unhold(vm);
    default:
        return numeric_box((Numeric){.kind = kind});
    }
}

NATIVE(exalt_convert_empty) {
    return exalt_empty(vm, kind_named(vm, *in[0]));
}

NATIVE(exalt_convert_only_scalar) {
    if (array_of(*in[0]) != NULL) {
        EXALT_ERROR(vm, "cannot assign %s to a scalar %s", exalt_describe(*in[0]).text,
                    kind_name(kind_of(*in[0])));
    }
    return value_copy(in[0]);
}

static Value convert_each(Vm *vm, Value value, Kind kind) {
    const size_t mark = exalt_mark(vm);
    if (array_of(value) == NULL) {
        return exalt_convert_scalar(vm, value, kind);
    }
    if (kind_of(value) < KIND_SET && kind < KIND_SET &&
        kind_common(kind, kind_of(value)) == KIND_MUTABLE) {
        inconvertible(vm, value, kind);
    }
    return array_finish(vm, mark, array_as(vm, value, kind));
}

NATIVE(exalt_convert_integer) {
    return in[0]->tag == VALUE_REAL ? value_integer(numeric_truncate(vm, in[0]->real))
                                    : convert_each(vm, *in[0], KIND_INTEGER);
}

NATIVE(exalt_convert_real) {
    return convert_each(vm, *in[0], KIND_REAL);
}

static Value convert_members(Vm *vm, const Mapping *mapping, Value *const *in,
                             UNUSED size_t count) {
    const Kind member = *(const Kind *)mapping->data;
    if (mapping->least != KIND_ADDRESS) {
        return convert_collection(vm, *in[0], mapping->least, member);
    }
    if (!address_fits(*in[0], member)) {
        const Value target = exalt_hold(vm, address_load(vm, *in[0]));
        EXALT_ERROR(vm, "cannot convert the address of %s to ADDRESS(%s)",
                    exalt_describe(target).text, kind_name(member));
    }
    return value_copy(in[0]);
}

NATIVE(exalt_convert_to) {
    const Kind kind = kind_named(vm, *in[1]);
    if (count == 2 || (!is_collection(kind) && kind != KIND_ADDRESS)) {
        return convert_each(vm, *in[0], kind);
    }
    const size_t mark = exalt_mark(vm);
    const Kind member = kind_named(vm, *in[2]);
    Value value = exalt_hold(vm, convert_each(vm, *in[0], kind));
    const Mapping mapping = {"conversion", convert_members, kind, &member, NULL};
    return exalt_settle(vm, mark, exalt_map(vm, &mapping, (Value *[]){&value}, 1));
}

Value exalt_pad(Vm *vm, Text text, size_t length) {
    text.length = characters_skip(text, length);
    const size_t blanks = length - characters_count(text);
    vm_check_length(vm, blanks > LIMIT_STRING_LENGTH ? blanks : text.length + blanks);
    Value padded;
    char *bytes = string_create(&padded, text.length + blanks);
    memcpy(bytes, text.bytes, text.length);
    memset(bytes + text.length, ' ', blanks);
    return padded;
}

static Value pad_one(Vm *vm, UNUSED const Mapping *mapping, Value *const *in, UNUSED size_t count) {
    if (!value_is_string(in[0])) {
        EXALT_ERROR(vm, "cannot convert %s to CHARACTER", exalt_describe(*in[0]).text);
    }
    return exalt_pad(vm, string_text(in[0]), (size_t)exalt_whole(vm, *in[1], "a length"));
}

NATIVE(exalt_convert_character) {
    static const Mapping mapping = {"conversion", pad_one, KIND_STRING, NULL, NULL};
    const size_t mark = exalt_mark(vm);
    Value strings = exalt_hold(vm, convert_each(vm, *in[0], KIND_STRING));
    return exalt_settle(vm, mark, exalt_map(vm, &mapping, (Value *[]){&strings, in[1]}, 2));
}

static Value spell(Vm *vm, const Mapping *mapping, Value *const *in, UNUSED size_t count) {
    if (mapping->least == KIND_STRING) {
        return exalt_to_string(vm, *in[0]);
    }
    if (mapping->least == KIND_INTEGER && in[0]->tag == VALUE_LOGICAL) {
        return value_integer(in[0]->integer);
    }
    if (!value_is_string(in[0]) || mapping->least > KIND_STRING) {
        return value_copy(in[0]);
    }
    const Text text = string_text(in[0]);
    const Value value = exalt_from_string(vm, text, mapping->least);
    if (!exalt_is_given(&value)) {
        EXALT_ERROR(vm, "cannot convert the STRING '%.*s' to %s",
                    TEXT_ARGUMENTS(text_slice(text, 0, characters_skip(text, 40))),
                    kind_name(mapping->least));
    }
    return value;
}

NATIVE(exalt_convert_text) {
    const Kind kind = kind_named(vm, *in[1]);
    if (is_collection(kind)) {
        return convert_collection(vm, *in[0], kind, KIND_MUTABLE);
    }
    const size_t mark = exalt_mark(vm);
    const Mapping mapping = {"conversion", spell, kind, NULL, NULL};
    return exalt_settle(vm, mark,
                        convert_each(vm, exalt_hold(vm, exalt_map(vm, &mapping, in, 1)), kind));
}
