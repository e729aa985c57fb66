/* Starting the dispatch loop, and leaving an operation abruptly.
 *
 * Each activation of the loop has a Run, to whose landing an error, a halt or a resumption jumps.
 * An error is offered to the `try` ranges of the run's frames, innermost first, then to the
 * dialect's trap; if neither takes it, the run fails with its frames intact. */
#include "runtime/vm/frame.h"

#include <stdio.h>
#include <stdlib.h>

typedef enum Landing {
    LANDING_NONE,
    LANDING_ERROR,
    LANDING_FAILURE,
    LANDING_HALT,
    LANDING_RESUME
} Landing;

static _Noreturn void land(Vm *vm, Landing landing) {
    if (vm->run == NULL) {
        if (landing == LANDING_HALT) {
            exit(vm->exit_status);
        }
        fprintf(stderr, "patois: error: %s [%s]\n", buffer_string(&vm->error.message),
                buffer_string(&vm->error.code));
        exit(1);
    }
    while (vm->held.count > vm->run->held_mark) {
        value_release(vm_unhold(vm));
    }
    longjmp(vm->run->landing, (int)landing);
}

/* Builds the new error before freeing the old, which the arguments may quote. */
PRINTF_LIKE(3, 0)
static void set_error(Vm *vm, const char *code, const char *format, va_list arguments) {
    VmError error = {0};
    buffer_append_string(&error.code, code);
    buffer_format_list(&error.message, format, arguments);
    buffer_free(&vm->error.code);
    buffer_free(&vm->error.message);
    vm->error = error;
}

void vm_raise(Vm *vm, const char *code, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    set_error(vm, code, format, arguments);
    va_end(arguments);
    land(vm, LANDING_ERROR);
}

void vm_fault(Vm *vm, Fault fault, const char *format, ...) {
    static const char *const codes[FAULT_COUNT] = {
        [FAULT_UNDEFINED_VARIABLE] = "undefined",
        [FAULT_NO_MODULE] = "no-module",
        [FAULT_NO_ENTRY] = "no-entry",
        [FAULT_NEGATIVE_OFFSET] = "negative-offset",
        [FAULT_CALL_INTO_FRAME] = "call-into-block",
        [FAULT_TRANSFER_INTO_FRAME] = "jump-into-block",
        [FAULT_NO_PARAMETERS] = "no-parameters",
        [FAULT_TOO_MANY_ARGUMENTS] = "too-many-arguments",
        [FAULT_VALUE_UNWANTED] = "value-unwanted",
        [FAULT_VALUE_MISSING] = "value-missing",
        [FAULT_STACK_OVERFLOW] = "stack-overflow",
        [FAULT_STRING_TOO_LONG] = "string-too-long",
        [FAULT_OUTPUT] = "output",
    };
    const char *code = vm->language->fault_codes[fault];
    va_list arguments;
    va_start(arguments, format);
    set_error(vm, code != NULL ? code : codes[fault], format, arguments);
    va_end(arguments);
    land(vm, LANDING_ERROR);
}

void vm_raise_again(Vm *vm) {
    land(vm, LANDING_ERROR);
}

void vm_fail(Vm *vm) {
    land(vm, LANDING_FAILURE);
}

void vm_halt(Vm *vm, int status) {
    vm->halted = true;
    vm->exit_status = status;
    land(vm, LANDING_HALT);
}

void vm_resume(Vm *vm) {
    /* The dialect may have popped all the frames of an inner run, and more. */
    while (vm->frame < vm->run->base) {
        vm->run = vm->run->outer;
    }
    land(vm, LANDING_RESUME);
}

static const Word *find_handler(const Vm *vm, const Frame *frame) {
    const Unit *unit = frame->unit;
    const size_t offset = (size_t)(vm_frame_instruction(vm, frame) - unit->code.items);
    for (size_t index = 0; index < unit->handlers.count; index++) {
        const Handler *handler = &unit->handlers.items[index];
        if (offset >= handler->start && offset < handler->end) {
            return unit->code.items + handler->handler;
        }
    }
    return NULL;
}

static bool recover(Vm *vm) {
    for (const Frame *frame = vm->frame; vm->has_handlers && frame > vm->run->base; frame--) {
        const Word *handler = find_handler(vm, frame);
        if (handler != NULL) {
            while (vm->frame != frame) {
                vm_pop_frame(vm);
            }
            vm->pc = handler;
            return true;
        }
    }
    return vm->frame > vm->run->base && vm->language->trap != NULL && vm->language->trap(vm);
}

static void begin_run(Vm *vm, Run *run) {
    run->outer = vm->run;
    run->base = vm->frame;
    run->held_mark = vm->held.count;
    run->depth = vm->run == NULL ? 0 : vm->run->depth + 1;
    run->result = value_undefined();
    vm->run = run;
}

typedef struct Invocation {
    const Entry *entry;
    FrameKind kind;
    const Value *arguments;
    size_t count;
} Invocation;

static void push_first_frame(Vm *vm, const Invocation *invocation) {
    const Entry *entry = invocation->entry;
    if (vm->run->depth > LIMIT_REENTRY) {
        vm_fault(vm, FAULT_STACK_OVERFLOW, "calls from inside operations are nested over %d deep",
                 LIMIT_REENTRY);
    }
    if (invocation->count != 0) {
        vm_check_arguments(vm, entry, invocation->count);
    }
    frame_reserve(vm, vm->registers_used + entry->parameter_count);
    /* The arguments may be in registers, so they are copied before those are put aside. */
    for (size_t index = invocation->count; index > 0; index--) {
        vm_hold(vm, value_copy(&invocation->arguments[index - 1]));
    }
    frame_push(vm, vm->pc, invocation->kind, entry->unit, vm->registers_used);
    vm->frame->is_first = true;
    for (size_t index = 0; index < entry->parameter_count; index++) {
        vm_bind(vm, entry->parameters[index]);
        if (index < invocation->count) {
            *entry->parameters[index] = vm_unhold(vm);
        }
    }
    vm->pc = entry->code;
}

static Landing run_frames(Vm *vm, const Invocation *invocation) {
    Run *const run = vm->run;
    switch (setjmp(run->landing)) {
    case LANDING_NONE:
        push_first_frame(vm, invocation);
        break;
    case LANDING_ERROR:
        if (!recover(vm)) {
            return LANDING_ERROR;
        }
        break;
    case LANDING_FAILURE:
        return LANDING_FAILURE;
    case LANDING_HALT:
        return LANDING_HALT;
    default:
        break;
    }
    if (vm->frame < run->base) {
        vm_resume(vm);
    }
    if (vm->frame > run->base) {
        vm_dispatch(vm);
    }
    return LANDING_NONE;
}

static Landing invoke(Vm *vm, const Invocation *invocation, Value *result) {
    const Word *const caller = vm->pc;
    Run run;
    begin_run(vm, &run);
    const Landing landing = run_frames(vm, invocation);
    vm->run = run.outer;
    if (vm->frame == run.base) {
        vm->pc = caller;
    }
    *result = run.result;
    return landing;
}

Outcome vm_run(Vm *vm, const Entry *entry, const Value *arguments, size_t count) {
    Value result;
    const Landing landing =
        invoke(vm, &(Invocation){entry, FRAME_PROCEDURE, arguments, count}, &result);
    value_release(result);
    if (landing == LANDING_NONE) {
        return OUTCOME_RETURNED;
    }
    return landing == LANDING_HALT ? OUTCOME_HALTED : OUTCOME_FAILED;
}

Value vm_call(Vm *vm, const Entry *entry, FrameKind kind, const Value *arguments, size_t count) {
    Value result;
    const Landing landing = invoke(vm, &(Invocation){entry, kind, arguments, count}, &result);
    if (landing != LANDING_NONE) {
        land(vm, landing);
    }
    return result;
}

static Landing run_action(Vm *vm, void (*action)(Vm *vm, void *context), void *context) {
    switch (setjmp(vm->run->landing)) {
    case LANDING_NONE:
        action(vm, context);
        return LANDING_NONE;
    case LANDING_HALT:
        return LANDING_HALT;
    case LANDING_RESUME:
        return LANDING_RESUME;
    default:
        return LANDING_ERROR;
    }
}

bool vm_protect(Vm *vm, void (*action)(Vm *vm, void *context), void *context) {
    Run run;
    begin_run(vm, &run);
    const Landing landing = run_action(vm, action, context);
    vm->run = run.outer;
    if (landing == LANDING_HALT || landing == LANDING_RESUME) {
        land(vm, landing);
    }
    while (vm->frame > run.base) {
        vm_pop_frame(vm);
    }
    return landing == LANDING_NONE;
}
