/* The state, and the operations on loops, conditions and the program's surroundings. */
#include "runtime/exalt/collections.h"
#include "runtime/exalt/number.h"

#include <fenv.h>
#include <unistd.h>

const Language exalt_language = {
    .fault_codes = {[FAULT_STACK_OVERFLOW] = "ERR", [FAULT_STRING_TOO_LONG] = "ERR"},
    .module_noun = "program",
    .entry_noun = "subprogram"};

Exalt *exalt_new(uint64_t seed) {
    Exalt *exalt = memory_allocate_zeroed(1, sizeof *exalt);
    exalt->random = seed;
    return exalt;
}

void exalt_free(Exalt *exalt) {
    address_detach_all(exalt);
    value_release(exalt->modulus);
    buffer_free(&exalt->options);
    buffer_free(&exalt->printed);
    buffer_free(&exalt->input.unread);
    buffer_free(&exalt->input.line);
    VECTOR_FREE(&exalt->released);
    memory_free(exalt);
}

static Numeric loop_bound(Vm *vm, Value value) {
    if (value.tag != VALUE_INTEGER && value.tag != VALUE_REAL) {
        EXALT_ERROR(vm, "a loop counts with INTEGER or REAL values, not %s",
                    exalt_describe(value).text);
    }
    return numeric_of(value);
}

static bool is_within(Vm *vm, Value counter, Value step, const Value *limit) {
    const double stride = loop_bound(vm, step).parts[0];
    if (stride == 0) {
        EXALT_ERROR(vm, "a loop's step cannot be zero");
    }
    if (!exalt_is_given(limit)) {
        return true;
    }
    loop_bound(vm, *limit);
    const int order = exalt_order(counter, *limit);
    return stride > 0 ? order <= 0 : order >= 0;
}

NATIVE(exalt_number_count) {
    loop_bound(vm, *in[1]);
    const bool enters = is_within(vm, *in[1], *in[2], in[3]);
    value_replace(variable_value(in[0]), value_peek(in[1]));
    return value_logical(enters);
}

NATIVE(exalt_number_advance) {
    Value *counter = vm_read(vm, in[0]);
    const Numeric old = loop_bound(vm, *counter);
    const Numeric step = loop_bound(vm, *in[1]);
    int64_t sum = 0;
    if (old.kind == KIND_INTEGER && step.kind == KIND_INTEGER && exalt_is_given(in[2]) &&
        __builtin_add_overflow(old.integer, step.integer, &sum)) {
        return value_logical(false);
    }
    const Value next = numeric_value(vm, "FOR", numeric_add(vm, old, step));
    if (!is_within(vm, next, *in[1], in[2])) {
        return value_logical(false);
    }
    if (value_identical(&next, counter)) {
        EXALT_ERROR(vm, "a loop's step is too small to change its counter");
    }
    value_initialize(counter, next);
    return value_logical(true);
}

NATIVE(exalt_condition_test) {
    if (in[0]->tag != VALUE_LOGICAL) {
        EXALT_ERROR(vm, "a condition must be one LOGICAL value, not %s",
                    exalt_describe(*in[0]).text);
    }
    return value_peek(in[0]);
}

NATIVE(exalt_condition_is) {
    return value_logical(value_is_string(in[0]) &&
                         text_equal(buffer_text(&vm->error.code), string_text(in[0])));
}

NATIVE(exalt_condition_resume) {
    vm_raise_again(vm);
}

NATIVE(exalt_condition_missed) {
    return value_logical(exalt_state(vm)->missed);
}

/* The processor keeps this flag, so arithmetic pays nothing for it. */
NATIVE(exalt_condition_underflowed) {
    const bool underflowed = fetestexcept(FE_UNDERFLOW) != 0;
    feclearexcept(FE_UNDERFLOW);
    return value_logical(underflowed);
}

NATIVE(exalt_condition_watch) {
    return value_copy(in[0]);
}

NATIVE(exalt_variable_present) {
    return value_logical(exalt_is_given(variable_value(in[0])));
}

/* SplitMix64. It is fixed, so that a seed gives the same numbers everywhere and for ever. */
NATIVE(exalt_math_random) {
    uint64_t bits = exalt_state(vm)->random += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return value_real((double)((bits ^ bits >> 31) >> 11) * 0x1p-53);
}

NATIVE(exalt_math_seed) {
    exalt_state(vm)->random = (uint64_t)exalt_whole(vm, *in[0], "a seed");
    return value_undefined();
}

NATIVE(exalt_input_is_terminal) {
    const int64_t device = count == 0 ? STDIN_FILENO : exalt_whole(vm, *in[0], "a device");
    return value_logical(device >= 0 && device <= STDERR_FILENO && isatty((int)device));
}

NATIVE(exalt_program_options) {
    return string_from_text(buffer_text(&exalt_state(vm)->options));
}
