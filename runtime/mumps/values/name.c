/* $QLENGTH and $QSUBSCRIPT. A name here is data, with literals for subscripts, and is never run. */
#include "runtime/mumps/values/name.h"

#include "runtime/mumps/values/local.h"
#include "runtime/mumps/values/private.h"
#include "runtime/mumps/values/reference.h"

/* Each part is as it is written. */
typedef struct Name {
    bool global;
    Text environment; /* empty if there is none */
    Text identifier;
    size_t count;
    Text subscripts[LIMIT_SUBSCRIPTS];
} Name;

static bool accept(Text *rest, char byte) {
    const bool found = rest->length != 0 && rest->bytes[0] == byte;
    *rest = text_slice(*rest, found, rest->length);
    return found;
}

static bool read_literal(Vm *vm, Text *rest, Text *literal) {
    const char *start = rest->bytes;
    const bool valid = quote_read(rest, vm_scratch(vm), uses_utf8(vm));
    *literal = (Text){start, (size_t)(rest->bytes - start)};
    return valid;
}

/* |"a"|, or GT.M's ["a"] or ["a","b"], whose second part means nothing. */
static bool read_environment(Vm *vm, Text *rest, Text *environment) {
    const bool bars = accept(rest, '|');
    if (!bars && !accept(rest, '[')) {
        return true;
    }
    Text second;
    return read_literal(vm, rest, environment) &&
           (!accept(rest, ',') || read_literal(vm, rest, &second)) &&
           accept(rest, bars ? '|' : ']');
}

static bool is_name_byte(char byte, bool first) {
    return (byte >= 'A' && byte <= 'Z') || (byte >= 'a' && byte <= 'z') ||
           (first ? byte == '%' : byte >= '0' && byte <= '9');
}

static bool read_name(Vm *vm, Text rest, Name *name) {
    name->global = accept(&rest, '^');
    name->environment = TEXT("");
    name->count = 0;
    if (name->global && !read_environment(vm, &rest, &name->environment)) {
        return false;
    }
    /* A structured system variable, such as ^$JOB. */
    const size_t start = name->global && text_starts_with(rest, TEXT("$"));
    size_t end = start;
    while (end < rest.length && is_name_byte(rest.bytes[end], end == start)) {
        end++;
    }
    name->identifier = text_slice(rest, 0, end);
    rest = text_slice(rest, end, rest.length);
    if (end == start || !accept(&rest, '(')) {
        return end != start && rest.length == 0;
    }
    do {
        if (name->count == LIMIT_SUBSCRIPTS ||
            !read_literal(vm, &rest, &name->subscripts[name->count++])) {
            return false;
        }
    } while (accept(&rest, ','));
    return accept(&rest, ')') && rest.length == 0;
}

static _Noreturn void not_a_name(Vm *vm, Text text) {
    vm_raise(vm, "M90", "%s is not a variable's name as $NAME writes it", values_excerpt(vm, text));
}

/* The parts lie within *value: a number is never a name. */
static void require_name(Vm *vm, const Value *value, Name *name) {
    NumberText space;
    if (!value_is_string(value) || !read_name(vm, string_text(value), name)) {
        not_a_name(vm, mumps_text(value, &space));
    }
}

static void check_position(Vm *vm, int64_t position) {
    if (position < -1) {
        vm_raise(vm, "ZNOSUBSCRIPT", "the position for $QSUBSCRIPT cannot be less than -1");
    }
}

static Value value_of_literal(Vm *vm, Text literal) {
    Buffer *out = vm_scratch(vm);
    quote_read(&literal, out, uses_utf8(vm));
    return string_from_text(buffer_text(out));
}

static Value variable_of(const Name *name) {
    Value result = name->global ? string_from_byte('^') : string_empty();
    string_append(&result, name->identifier);
    return result;
}

NATIVE(name_length) {
    Name name;
    require_name(vm, in[0], &name);
    return value_integer((int64_t)name.count);
}

NATIVE(name_part) {
    Name name;
    require_name(vm, in[0], &name);
    const int64_t position = mumps_integer(vm, in[1]);
    check_position(vm, position);
    if (position == 0) {
        return variable_of(&name);
    }
    if (position > (int64_t)name.count) {
        return string_empty();
    }
    return value_of_literal(vm, position < 0 ? name.environment : name.subscripts[position - 1]);
}

static void rename_variable(Vm *vm, Name *name, const Value *part) {
    Name other;
    require_name(vm, part, &other);
    if (other.count != 0 || other.environment.length != 0) {
        vm_raise(vm, "M90", "%s is more than a variable's name",
                 values_excerpt(vm, string_text(part)));
    }
    name->global = other.global;
    name->identifier = other.identifier;
}

/* Appends a part as it was written, or `replacement` if that is not NULL. */
static void append_part(Vm *vm, Buffer *out, Text written, const Value *replacement) {
    if (replacement != NULL) {
        quote_value(out, replacement, zwr_style(vm));
    } else {
        buffer_append(out, written);
    }
}

Value name_with_part(Vm *vm, const Value *name, int64_t position, const Value *part) {
    Name parts;
    require_name(vm, name, &parts);
    check_position(vm, position);
    check_subscript_count(vm, position < 0 ? 0 : (size_t)position);
    if (position == 0) {
        rename_variable(vm, &parts, part);
    }
    const bool external = position < 0 ? !subscript_is_empty(part) : parts.environment.length != 0;
    if (external && !parts.global) {
        vm_raise(vm, "M90", "a local variable's name cannot have an environment");
    }
    while ((int64_t)parts.count < position) {
        parts.subscripts[parts.count++] = TEXT("\"\"");
    }
    Buffer *out = vm_scratch(vm);
    buffer_append_string(out, parts.global ? "^" : "");
    if (external) {
        buffer_append_byte(out, '|');
        append_part(vm, out, parts.environment, position < 0 ? part : NULL);
        buffer_append_byte(out, '|');
    }
    buffer_append(out, parts.identifier);
    for (size_t i = 0; i < parts.count; i++) {
        buffer_append_byte(out, i == 0 ? '(' : ',');
        append_part(vm, out, parts.subscripts[i], (int64_t)i + 1 == position ? part : NULL);
    }
    buffer_append_string(out, parts.count != 0 ? ")" : "");
    return string_from_buffer(vm, out);
}

/* Leaves the value held. */
static Value held(Vm *vm, Value value) {
    vm_hold(vm, value);
    return value;
}

NATIVE(reference_make_current) {
    if (subscript_is_empty(in[0])) {
        globals_set_reference(vm, NULL);
        return value_undefined();
    }
    Name name;
    require_name(vm, in[0], &name);
    if (!name.global || name.identifier.bytes[0] == '$') {
        vm_raise(vm, "M90", "$REFERENCE must be empty or the name of a global");
    }
    const Value variable = held(vm, variable_of(&name));
    const Value environment = held(vm, value_of_literal(vm, name.environment));
    const Value qualified = held(vm, globals_qualify(vm, &environment, &variable));
    Value keys[LIMIT_SUBSCRIPTS];
    Value *subscripts[LIMIT_SUBSCRIPTS];
    for (size_t i = 0; i < name.count; i++) {
        keys[i] = held(vm, value_of_literal(vm, name.subscripts[i]));
        subscripts[i] = &keys[i];
    }
    globals_set_reference(vm, &(GlobalNode){&qualified, subscripts, name.count});
    for (size_t i = 0; i < name.count + 3; i++) {
        value_release(vm_unhold(vm));
    }
    return value_undefined();
}
