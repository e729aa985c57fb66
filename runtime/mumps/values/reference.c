/* Making references, and naming them. A reference is one allocation: the struct, its keys, then the
 * pointers to them. */
#include "runtime/mumps/values/reference.h"

#include "runtime/mumps/values/local.h"
#include "runtime/mumps/values/private.h"

static void destroy_reference(Object *object) {
    const Reference *reference = (const Reference *)object;
    value_release(reference->name);
    for (size_t i = 0; i < reference->count; i++) {
        value_release(*reference->subscripts[i]);
    }
}

const ObjectClass reference_class = {"reference", destroy_reference};

/* With room for this many subscripts, and none yet. */
static Reference *reference_new(Vm *vm, ReferenceKind kind, size_t room) {
    check_subscript_count(vm, room);
    Reference *reference =
        object_new(&reference_class, sizeof *reference + room * (sizeof(Value) + sizeof(Value *)));
    reference->kind = kind;
    reference->subscripts = (Value **)((Value *)(reference + 1) + room);
    return reference;
}

static Value with_subscripts(Reference *reference, Value *const *subscripts, size_t count) {
    Value *keys = (Value *)(reference + 1);
    for (size_t i = 0; i < count; i++) {
        const Value key = subscript_key(subscripts[i]);
        reference->subscripts[reference->count] = &keys[reference->count];
        value_initialize(&keys[reference->count++], value_copy(&key));
    }
    return value_object(&reference->object);
}

NATIVE(reference_local) {
    NumberText space;
    Reference *reference = reference_new(vm, REFERENCE_TO_LOCAL, count - 1);
    reference->symbol = vm_symbol(vm, mumps_text(in[0], &space));
    return with_subscripts(reference, in + 1, count - 1);
}

static Value with_caret(const Value *name) {
    NumberText space;
    Value result = string_from_byte('^');
    string_append(&result, mumps_text(name, &space));
    return result;
}

NATIVE(reference_global) {
    Reference *reference = reference_new(vm, REFERENCE_TO_GLOBAL, count - 1);
    reference->name = with_caret(in[0]);
    if (text_starts_with(string_text(&reference->name), TEXT("^$"))) {
        reference->kind = REFERENCE_TO_STRUCTURED;
    }
    return with_subscripts(reference, in + 1, count - 1);
}

NATIVE(reference_external) {
    check_subscript_count(vm, count - 2);
    const Value plain = with_caret(in[1]);
    vm_hold(vm, plain);
    const Value name = globals_qualify(vm, in[0], &plain);
    value_release(vm_unhold(vm));
    Reference *reference = reference_new(vm, REFERENCE_TO_GLOBAL, count - 2);
    reference->name = name;
    return with_subscripts(reference, in + 2, count - 2);
}

NATIVE(reference_naked) {
    Reference *reference = reference_new(vm, REFERENCE_TO_NAKED, count);
    reference->name = string_from_byte('^');
    return with_subscripts(reference, in, count);
}

Value reference_extended(Vm *vm, const Reference *reference, Value *const *subscripts,
                         size_t count) {
    Reference *longer = reference_new(vm, reference->kind, reference->count + count);
    longer->symbol = reference->symbol;
    longer->name = value_copy(&reference->name);
    with_subscripts(longer, reference->subscripts, reference->count);
    return with_subscripts(longer, subscripts, count);
}

NATIVE(reference_extend) {
    return reference_extended(vm, reference_of(in[0]), in + 1, count - 1);
}

static void capture_node(Vm *vm, void *context, const GlobalNode *node, UNUSED const Value *value) {
    Reference *reference = reference_new(vm, REFERENCE_TO_GLOBAL, node->count);
    reference->name = value_copy(node->name);
    *(Value *)context = with_subscripts(reference, node->subscripts, node->count);
}

Value reference_in_full(Vm *vm, const Value *reference) {
    if (reference_of(reference)->kind != REFERENCE_TO_NAKED) {
        return value_copy(reference);
    }
    const GlobalNode node = reference_global_node(reference_of(reference));
    Value full = value_undefined();
    globals_resolve(vm, &node, capture_node, &full);
    return full;
}

NATIVE(reference_resolve) {
    return reference_in_full(vm, in[0]);
}

typedef struct Naming {
    Buffer *out;
    size_t most; /* subscripts */
    QuoteStyle style;
} Naming;

static void append_subscripts(const Naming *naming, Value *const *subscripts, size_t count) {
    quote_subscripts(naming->out, subscripts, count < naming->most ? count : naming->most,
                     naming->style);
}

static void append_global(UNUSED Vm *vm, void *context, const GlobalNode *node,
                          UNUSED const Value *value) {
    const Naming *naming = context;
    Text name = string_text(node->name);
    const char *bar = memrchr(name.bytes, '|', name.length);
    if (bar != NULL) {
        const size_t end = (size_t)(bar - name.bytes);
        buffer_append_string(naming->out, "^|");
        quote_text(naming->out, text_slice(name, 2, end), naming->style);
        name = text_slice(name, end, name.length);
    }
    buffer_append(naming->out, name);
    append_subscripts(naming, node->subscripts, node->count);
}

static void append_name(Vm *vm, const Reference *reference, Naming naming) {
    const GlobalNode node = reference_global_node(reference);
    if (reference->kind == REFERENCE_TO_LOCAL) {
        buffer_append(naming.out, reference->symbol->name);
        append_subscripts(&naming, reference->subscripts, reference->count);
    } else if (reference->kind != REFERENCE_TO_NAKED) {
        append_global(vm, &naming, &node, NULL);
    } else {
        globals_resolve(vm, &node, append_global, &naming);
    }
}

void reference_append_name(Vm *vm, Buffer *out, const Reference *reference, QuoteStyle style) {
    append_name(vm, reference, (Naming){out, SIZE_MAX, style});
}

NATIVE(reference_name) {
    const int64_t most = count > 1 ? mumps_integer(vm, in[1]) : INT64_MAX;
    if (most < 0) {
        vm_raise(vm, "M39", "the number of subscripts for $NAME cannot be negative");
    }
    const Value full = reference_in_full(vm, in[0]);
    Buffer *out = vm_scratch(vm);
    append_name(vm, reference_of(&full), (Naming){out, (size_t)most, zwr_style(vm)});
    value_release(full);
    return string_from_buffer(vm, out);
}
