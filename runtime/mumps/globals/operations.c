/* The rows of mumps_globals.def that act on nodes. */
#include "runtime/mumps/globals/database.h"

#include "runtime/mumps/values/subscript.h"

/* The node whose name is the operand `first`. */
#define NODE_AT(first) (&(GlobalNode){in[first], in + (first) + 1, count - (first)-1})

NATIVE(global_qualify) {
    return globals_qualify(vm, in[0], in[1]);
}

NATIVE(global_get) {
    return globals_get(vm, NODE_AT(0));
}

NATIVE(global_get_or) {
    const Value value = globals_find(vm, NODE_AT(1));
    return value.tag == VALUE_UNDEFINED ? value_copy(in[0]) : value;
}

NATIVE(global_set) {
    globals_set(vm, NODE_AT(1), in[0]);
    return value_undefined();
}

NATIVE(global_increment) {
    return globals_increment(vm, NODE_AT(1), in[0]);
}

NATIVE(global_kill) {
    globals_kill(vm, NODE_AT(0));
    return value_undefined();
}

NATIVE(global_kill_value) {
    globals_kill_value(vm, NODE_AT(0));
    return value_undefined();
}

NATIVE(global_data) {
    return value_integer(globals_data(vm, NODE_AT(0)));
}

static bool is_forward(Vm *vm, const Value *direction) {
    const Value one = value_integer(1);
    return value_identical(direction, &one) || subscript_direction(vm, direction) > 0;
}

NATIVE(global_order) {
    return globals_order(vm, NODE_AT(1), is_forward(vm, in[0]));
}

NATIVE(global_next) {
    return globals_next(vm, NODE_AT(0));
}

NATIVE(global_query) {
    return globals_query(vm, NODE_AT(1), is_forward(vm, in[0]));
}

NATIVE(global_reference) {
    const MumpsGlobals *globals = globals_of(vm);
    const Place *place = &globals->reference;
    Buffer *text = vm_scratch(vm);
    if (place->key.length != 0) {
        place_quote(globals, text, place->environment, key_text(&place->key));
    }
    return string_from_text(buffer_text(text));
}

NATIVE(global_set_reference) {
    globals_set_reference(vm, count == 0 ? NULL : NODE_AT(0));
    return value_undefined();
}
