/* The run-time stack, and what text typed at a prompt needs. */
#include "runtime/usm/state.h"

void usm_stack_add(Vm *vm, Value value) {
    Usm *usm = usm_state(vm);
    if (UNLIKELY(usm->stack.count == USM_LIMIT_STACK)) {
        value_release(value);
        usm_raise(vm, USM_STACK_OVERFLOW, "the stack cannot hold more than %d values",
                  USM_LIMIT_STACK);
    }
    if (UNLIKELY(value.tag == VALUE_STRING)) {
        if (usm->stack_bytes + value.string->length > USM_LIMIT_STACK_BYTES) {
            value_release(value);
            usm_raise(vm, USM_STACK_OVERFLOW, "the stack cannot hold more than %d bytes of strings",
                      USM_LIMIT_STACK_BYTES);
        }
        usm->stack_bytes += value.string->length;
    }
    VECTOR_PUSH(&usm->stack, value);
}

void usm_clear_stack(Usm *usm) {
    usm->stack_bytes = 0;
    while (usm->stack.count != 0) {
        value_release(usm->stack.items[--usm->stack.count]);
    }
}

NATIVE(usm_stack_push) {
    Usm *usm = usm_state(vm);
    const size_t depth = usm->stack.count;
    if (LIKELY(!(in[0]->tag & TAG_COUNTED) && depth < usm->stack.capacity &&
               depth < USM_LIMIT_STACK)) {
        value_initialize(&usm->stack.items[usm->stack.count++], value_peek(in[0]));
    } else {
        usm_stack_add(vm, value_copy(in[0]));
    }
    return value_undefined();
}

NATIVE(usm_stack_pop) {
    Usm *usm = usm_state(vm);
    if (UNLIKELY(usm->stack.count == 0)) {
        usm_raise(vm, USM_STACK_UNDERFLOW, "this needs more values than the stack holds");
    }
    const Value value = value_peek(&usm->stack.items[--usm->stack.count]);
    usm->stack_bytes -= value.tag == VALUE_STRING ? value.string->length : 0;
    return value;
}

NATIVE(usm_stack_count) {
    return value_integer((int64_t)usm_state(vm)->stack.count);
}

NATIVE(usm_stack_clear) {
    usm_clear_stack(usm_state(vm));
    return value_undefined();
}

NATIVE(usm_prompt_variable) {
    if (in[0]->tag == VALUE_UNDEFINED) {
        value_initialize(in[0], value_integer(0));
    }
    return value_undefined();
}

/* The search starts from the newest text, so a function can call one that was typed after it. */
NATIVE(usm_prompt_call) {
    for (const Unit *text = vm->frames[1].unit; text != NULL; text = text->earlier) {
        const Entry *function = unit_find_entry(text, string_text(in[0]));
        if (function != NULL) {
            value_release(vm_call(vm, function, FRAME_PROCEDURE, NULL, 0));
            return value_integer(1);
        }
    }
    return value_integer(0);
}
