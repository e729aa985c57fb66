/* ZWRITE: nodes as SET arguments, one a line. */
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/process/internal.h"
#include "runtime/mumps/values/locals.h"
#include "runtime/mumps/values/reference.h"
#include "runtime/mumps/values/subscript.h"

Native pattern_match;

enum {
    TEST_OPERANDS = 3
};

typedef struct Listing {
    Buffer *out; /* NULL for the current device */
    Text name;
    size_t fixed;        /* subscripts that the walk starts from */
    Value *const *tests; /* for those that follow */
    size_t test_count;
    bool any_depth;
} Listing;

static bool passes(Vm *vm, Value *subscript, Value *const *test) {
    const char kind = string_text(test[0]).bytes[0];
    if (kind == '?') {
        return pattern_match(vm, (Value *const[]){subscript, test[1]}, 2).integer != 0;
    }
    const Value key = subscript_key(subscript);
    const Value first = subscript_key(test[1]);
    const Value last = kind == '=' ? first : subscript_key(test[2]);
    return (!is_given(&first) || subscript_compare(&key, &first) >= 0) &&
           (!is_given(&last) || subscript_compare(&key, &last) <= 0);
}

static void list_node(Vm *vm, void *context, Value *const *subscripts, size_t count,
                      const Value *value) {
    const Listing *listing = context;
    const size_t depth = listing->fixed + listing->test_count;
    if (count < depth || (count > depth && !listing->any_depth)) {
        return;
    }
    for (size_t index = 0; index < listing->test_count; index++) {
        if (!passes(vm, subscripts[listing->fixed + index],
                    listing->tests + index * TEST_OPERANDS)) {
            return;
        }
    }
    Buffer *line = listing->out == NULL ? vm_scratch(vm) : listing->out;
    buffer_append(line, listing->name);
    quote_subscripts(line, subscripts, count, listing_style(vm));
    buffer_append_byte(line, '=');
    quote_value(line, value, listing_style(vm));
    if (listing->out == NULL) {
        devices_write_line(vm, buffer_text(line));
    } else {
        buffer_append_byte(line, '\n');
    }
}

static void list_global_node(Vm *vm, void *context, const GlobalNode *node, const Value *value) {
    Listing *listing = context;
    const Text name = string_text(node->name);
    const char *bar = memrchr(name.bytes, '|', name.length);
    Value plain = string_from_byte('^');
    string_append(&plain,
                  text_slice(name, bar == NULL ? 1 : (size_t)(bar - name.bytes) + 1, name.length));
    vm_hold(vm, plain);
    listing->name = string_text(&plain);
    list_node(vm, listing, node->subscripts, node->count, value);
    value_release(vm_unhold(vm));
}

static void note_depth(UNUSED Vm *vm, void *context, const GlobalNode *node,
                       UNUSED const Value *value) {
    ((Listing *)context)->fixed = node->count;
}

void list_locals(Vm *vm, Buffer *out) {
    for (Symbol *symbol = locals_neighbour(vm, TEXT(""), 1); symbol != NULL;
         symbol = locals_neighbour(vm, symbol->name, 1)) {
        Listing listing = {.out = out, .name = symbol->name, .any_depth = true};
        locals_walk(vm, &symbol->slot, NULL, 0, list_node, &listing);
    }
}

static Listing listing_of(size_t fixed, Value *const *tests, size_t count) {
    Listing listing = {.fixed = fixed, .tests = tests, .test_count = count};
    if (count != 0 && text_is(string_text(tests[(count - 1) * TEST_OPERANDS]), "*")) {
        listing.test_count--;
        listing.any_depth = true;
    }
    listing.any_depth |= fixed == 0 && count == 0;
    return listing;
}

static void list_reference(Vm *vm, const Reference *reference, Value *const *tests, size_t count) {
    Listing listing = listing_of(reference->count, tests, count);
    const bool is_whole = reference->count == 0 && count == 0;
    if (reference->kind == REFERENCE_TO_LOCAL) {
        Value *slot = &reference->symbol->slot;
        if (is_whole && !is_given(slot)) {
            vm_read(vm, slot);
        }
        listing.name = reference->symbol->name;
        locals_walk(vm, slot, reference->subscripts, reference->count, list_node, &listing);
        return;
    }
    if (reference->kind == REFERENCE_TO_STRUCTURED) {
        vm_raise(vm, "ZUNIMPLOP", "ZWRITE does not list structured system variables");
    }
    const GlobalNode node = reference_global_node(reference);
    globals_resolve(vm, &node, note_depth, &listing);
    if (is_whole && globals_data(vm, &node) == 0) {
        globals_get(vm, &node);
    }
    globals_walk(vm, &node, list_global_node, &listing);
}

static bool name_fits(Vm *vm, Text name, Value *pattern) {
    Value text = string_from_text(name);
    vm_hold(vm, text);
    const bool fits = pattern_match(vm, (Value *const[]){&text, pattern}, 2).integer != 0;
    value_release(vm_unhold(vm));
    return fits;
}

static void list_globals_named(Vm *vm, Value *pattern, Listing *listing) {
    Value name = globals_order_name(vm, TEXT(""), true);
    while (string_text(&name).length != 0) {
        vm_hold(vm, name);
        if (name_fits(vm, string_text(&name), pattern)) {
            Value global = string_from_byte('^');
            string_append(&global, string_text(&name));
            vm_hold(vm, global);
            globals_walk(vm, &(GlobalNode){.name = &global}, list_global_node, listing);
            value_release(vm_unhold(vm));
        }
        name = globals_order_name(vm, string_text(&name), true);
        value_release(vm_unhold(vm));
    }
}

NATIVE(process_list_names) {
    Listing listing = listing_of(0, in + 2, (count - 2) / TEST_OPERANDS);
    if (mumps_truth(vm, in[0])) {
        list_globals_named(vm, in[1], &listing);
        return value_undefined();
    }
    for (Symbol *symbol = locals_neighbour(vm, TEXT(""), 1); symbol != NULL;
         symbol = locals_neighbour(vm, symbol->name, 1)) {
        if (name_fits(vm, symbol->name, in[1])) {
            listing.name = symbol->name;
            locals_walk(vm, &symbol->slot, NULL, 0, list_node, &listing);
        }
    }
    return value_undefined();
}

NATIVE(process_list) {
    if (count == 0) {
        list_locals(vm, NULL);
    } else if (value_is_object(in[0], &reference_class)) {
        list_reference(vm, reference_of(in[0]), in + 1, (count - 1) / TEST_OPERANDS);
    } else {
        const Value value = special_value(vm, string_text(in[0]));
        Buffer *line = vm_scratch(vm);
        buffer_format(line, "$%.*s=", TEXT_ARGUMENTS(string_text(in[0])));
        quote_value(line, &value, listing_style(vm));
        value_release(value);
        devices_write_line(vm, buffer_text(line));
    }
    return value_undefined();
}
