/* The operations of ir/operations/control.def. */
#include "runtime/vm/vm.h"

NATIVE(flag_get) {
    return value_integer(vm->flag);
}

NATIVE(flag_set) {
    vm->flag = in[0]->integer != 0;
    return value_integer(vm->flag);
}

NATIVE(logic_and) {
    return value_integer(in[0]->integer != 0 && in[1]->integer != 0);
}

NATIVE(logic_or) {
    return value_integer(in[0]->integer != 0 || in[1]->integer != 0);
}

NATIVE(error_raise) {
    Buffer *code = vm_scratch(vm);
    buffer_append(code, string_text(in[0]));
    const Text message = string_text(in[1]);
    vm_raise(vm, buffer_string(code), "%.*s", TEXT_ARGUMENTS(message));
}

NATIVE(program_halt) {
    vm_halt(vm, count != 0 && in[0]->tag == VALUE_INTEGER ? (int)(uint8_t)in[0]->integer : 0);
}
