/* The operations on the node that a reference names. Each passes the work to locals or globals. */
#include "runtime/mumps/values/local.h"
#include "runtime/mumps/values/locals.h"
#include "runtime/mumps/values/loop.h"
#include "runtime/mumps/values/name.h"
#include "runtime/mumps/values/private.h"
#include "runtime/mumps/values/reference.h"

/* A reference with an operation's further subscripts, joined without making a new one. */
typedef struct Target {
    bool is_local;
    LocalName local;
    GlobalNode global;
    Value *space[LIMIT_SUBSCRIPTS];
} Target;

/* `extra` operands follow the subscripts. */
static ALWAYS_INLINE void aim(Vm *vm, Target *target, Value *const *in, size_t count,
                              size_t extra) {
    const Reference *reference = reference_of(in[0]);
    const size_t added = count - 1 - extra;
    const size_t total = reference->count + added;
    Value *const *subscripts = added == 0 ? reference->subscripts : in + 1;
    reference_require_ordinary(vm, reference);
    check_subscript_count(vm, total);
    if (added != 0 && reference->count != 0) {
        for (size_t i = 0; i < total; i++) {
            target->space[i] =
                i < reference->count ? reference->subscripts[i] : in[1 + i - reference->count];
        }
        subscripts = target->space;
    }
    target->is_local = reference->kind == REFERENCE_TO_LOCAL;
    target->local = (LocalName){(Value *)reference->symbol, subscripts, total};
    target->global = (GlobalNode){&reference->name, subscripts, total};
}

/* A new count of the value; undefined if there is none. */
static Value fetch(Vm *vm, const Target *target) {
    if (!target->is_local) {
        return globals_find(vm, &target->global);
    }
    const Value *value = local_node(target->local).value;
    return value != NULL ? value_copy(value) : value_undefined();
}

/* Takes over the count of `value`. */
static void store(Vm *vm, const Target *target, Value value) {
    if (target->is_local) {
        value_replace(local_place(target->local), value);
    } else {
        vm_hold(vm, value);
        globals_set(vm, &target->global, &value);
        value_release(vm_unhold(vm));
    }
}

Native structured_value, structured_get, structured_data, structured_order;

static bool is_structured(const Value *reference) {
    return UNLIKELY(reference_of(reference)->kind == REFERENCE_TO_STRUCTURED);
}

/* Those operations take ([extra,] name, subscripts...), and the name without its "^$". */
static COLD Value ask_structured(Vm *vm, Native *operation, Value *const *in, size_t count,
                                 size_t extra) {
    const Value whole = reference_extended(vm, reference_of(in[0]), in + 1, count - 1 - extra);
    const Reference *reference = reference_of(&whole);
    const Text spelling = string_text(&reference->name);
    Value name = string_from_text(text_slice(spelling, 2, spelling.length));
    Value *operands[LIMIT_SUBSCRIPTS + 2] = {in[count - 1], &name};
    memcpy(operands + 2, reference->subscripts, reference->count * sizeof *operands);
    vm_hold(vm, whole);
    vm_hold(vm, name);
    const Value result = operation(vm, operands + 1 - extra, reference->count + 1 + extra);
    value_release(vm_unhold(vm));
    value_release(vm_unhold(vm));
    return result;
}

NATIVE(reference_get) {
    if (is_structured(in[0])) {
        return ask_structured(vm, structured_value, in, count, 0);
    }
    Target target;
    aim(vm, &target, in, count, 0);
    if (!target.is_local) {
        return globals_get(vm, &target.global);
    }
    const Value *value = local_node(target.local).value;
    if (UNLIKELY(value == NULL)) {
        return local_undefined(vm, target.local);
    }
    return value_copy(value);
}

NATIVE(reference_lookup) {
    if (is_structured(in[0])) {
        return ask_structured(vm, structured_get, in, count, 1);
    }
    Target target;
    aim(vm, &target, in, count, 1);
    const Value value = fetch(vm, &target);
    return value.tag != VALUE_UNDEFINED ? value : value_copy(in[count - 1]);
}

NATIVE(reference_set) {
    Target target;
    aim(vm, &target, in, count, 1);
    store(vm, &target, value_copy(in[count - 1]));
    return value_undefined();
}

NATIVE(reference_data) {
    if (is_structured(in[0])) {
        return ask_structured(vm, structured_data, in, count, 0);
    }
    Target target;
    aim(vm, &target, in, count, 0);
    return value_integer(target.is_local ? node_data(local_node(target.local))
                                         : globals_data(vm, &target.global));
}

NATIVE(reference_order) {
    if (is_structured(in[0])) {
        return ask_structured(vm, structured_order, in, count, 1);
    }
    Target target;
    aim(vm, &target, in, count, 1);
    const int direction = subscript_direction(vm, in[count - 1]);
    return target.is_local ? local_sibling(vm, target.local, direction)
                           : globals_order(vm, &target.global, direction > 0);
}

NATIVE(reference_next) {
    Target target;
    aim(vm, &target, in, count, 0);
    return target.is_local ? local_sibling_1976(vm, target.local)
                           : globals_next(vm, &target.global);
}

NATIVE(reference_query) {
    Target target;
    aim(vm, &target, in, count, 1);
    const int direction = subscript_direction(vm, in[count - 1]);
    return target.is_local ? local_successor(vm, target.local, direction)
                           : globals_query(vm, &target.global, direction > 0);
}

NATIVE(reference_increment) {
    Target target;
    aim(vm, &target, in, count, 1);
    return target.is_local ? local_add(vm, target.local, in[count - 1])
                           : globals_increment(vm, &target.global, in[count - 1]);
}

static Value kill_node(Vm *vm, Value *const *in, size_t count, bool descendants) {
    Target target;
    aim(vm, &target, in, count, 0);
    if (target.is_local) {
        local_remove(target.local, descendants);
    } else if (descendants) {
        globals_kill(vm, &target.global);
    } else {
        globals_kill_value(vm, &target.global);
    }
    return value_undefined();
}

NATIVE(reference_kill) {
    return kill_node(vm, in, count, true);
}

NATIVE(reference_kill_value) {
    return kill_node(vm, in, count, false);
}

NATIVE(reference_lock_name) {
    Target target;
    aim(vm, &target, in, count, 0);
    if (!target.is_local) {
        return globals_lock_name(vm, &target.global);
    }
    const Value name = string_from_text(symbol_of(target.local.variable)->name);
    vm_hold(vm, name);
    target.global.name = &name;
    const Value result = globals_lock_name(vm, &target.global);
    value_release(vm_unhold(vm));
    return result;
}

/* Changes that read a node and then set it */

/* Gives the new value for `old`, which may be undefined. `old` is held, and the function takes it
 * back with vm_unhold once it can raise no more errors. */
typedef Value Rewrite(Vm *vm, const Value *old, void *context);

/* The read moves the naked indicator, so a naked reference is made full first. */
static void rewrite_node(Vm *vm, Value *const *in, size_t count, size_t extra, Rewrite *rewrite,
                         void *context) {
    Target target;
    aim(vm, &target, in, count, extra);
    Value full = value_undefined();
    if (reference_of(in[0])->kind == REFERENCE_TO_NAKED) {
        const Value naked = reference_extended(vm, reference_of(in[0]), in + 1, count - 1 - extra);
        vm_hold(vm, naked);
        full = reference_in_full(vm, &naked);
        value_release(vm_unhold(vm));
        target.global = reference_global_node(reference_of(&full));
    }
    vm_hold(vm, full);
    const Value old = fetch(vm, &target);
    vm_hold(vm, old);
    store(vm, &target, rewrite(vm, &old, context));
    value_release(vm_unhold(vm));
}

static Value rewrite_by_edit(Vm *vm, const Value *old, void *context) {
    const Splice splice = edit_plan(vm, context, old);
    Value value = vm_unhold(vm);
    edit_apply(&value, &splice);
    return value;
}

static Value set_part(Vm *vm, Value *const *in, size_t count, EditUnit unit) {
    const size_t extra = edit_operand_count(unit);
    Edit edit;
    if (!edit_read(vm, &edit, unit, in + count - extra)) {
        return value_undefined();
    }
    if (reference_of(in[0])->kind == REFERENCE_TO_LOCAL) {
        Target target;
        aim(vm, &target, in, count, extra);
        local_edit(vm, target.local, &edit);
    } else {
        rewrite_node(vm, in, count, extra, rewrite_by_edit, &edit);
    }
    return value_undefined();
}

NATIVE(reference_set_piece) {
    return set_part(vm, in, count, EDIT_PIECES);
}

NATIVE(reference_set_octet_piece) {
    return set_part(vm, in, count, EDIT_PIECES);
}

NATIVE(reference_set_extract) {
    return set_part(vm, in, count, EDIT_CHARACTERS);
}

NATIVE(reference_set_octets) {
    return set_part(vm, in, count, EDIT_BYTES);
}

/* The context is the operands (position, value). */
static Value rewrite_name(Vm *vm, const Value *old, void *context) {
    Value *const *operands = context;
    const Value empty = string_empty();
    const Value name = name_with_part(vm, old->tag == VALUE_UNDEFINED ? &empty : old,
                                      mumps_integer(vm, operands[0]), operands[1]);
    value_release(vm_unhold(vm));
    return name;
}

NATIVE(reference_set_name_part) {
    rewrite_node(vm, in, count, 2, rewrite_name, (void *)(in + count - 2));
    return value_undefined();
}

/* FOR */

NATIVE(reference_count) {
    Target target;
    aim(vm, &target, in, 1, 0);
    const bool within = loop_is_within(value_peek(in[1]), in[2], in[3]);
    store(vm, &target, value_peek(in[1]));
    return value_integer(within);
}

NATIVE(reference_advance) {
    Target target;
    aim(vm, &target, in, 1, 0);
    const Value counter = fetch(vm, &target);
    if (counter.tag == VALUE_UNDEFINED) {
        Buffer *name = vm_scratch(vm);
        reference_append_name(vm, name, reference_of(in[0]), zwr_style(vm));
        loop_counter_undefined(vm, buffer_text(name));
    }
    vm_hold(vm, counter);
    const Value next = loop_next(vm, mumps_number(vm, &counter), in[1], count > 2 ? in[2] : NULL);
    value_release(vm_unhold(vm));
    if (next.tag != VALUE_UNDEFINED) {
        store(vm, &target, next);
    }
    return value_integer(next.tag != VALUE_UNDEFINED);
}
