/* The life of an M process, and its side of the machine. */
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/process/internal.h"
#include "runtime/mumps/values/values.h"

static void poll_process(Vm *vm) {
    globals_poll(vm);
    signals_handle(vm);
    trace_poll(vm);
    debugger_poll(vm);
}

const Language mumps_language = {
    .fault_codes =
        {
            [FAULT_UNDEFINED_VARIABLE] = "M6",
            [FAULT_NO_MODULE] = "ZLINKFILE",
            [FAULT_NO_ENTRY] = "M13",
            [FAULT_NEGATIVE_OFFSET] = "M12",
            [FAULT_CALL_INTO_FRAME] = "M14",
            [FAULT_TRANSFER_INTO_FRAME] = "M45",
            [FAULT_NO_PARAMETERS] = "M20",
            [FAULT_TOO_MANY_ARGUMENTS] = "M58",
            [FAULT_VALUE_UNWANTED] = "M16",
            [FAULT_VALUE_MISSING] = "M17",
            [FAULT_STACK_OVERFLOW] = "ZSTACKOFLOW",
            [FAULT_STRING_TOO_LONG] = "M75",
            [FAULT_OUTPUT] = "ZNOPRINCIO",
        },
    .module_noun = "routine",
    .entry_noun = "label",
    .trap = trap_error,
    .returned = trap_frame_returned,
    .poll = poll_process,
    .name_place = stack_name_place,
};

Mumps *mumps_start(Vm *vm, const MumpsSettings *settings, const MumpsStart *start) {
    Mumps *mumps = memory_allocate_zeroed(1, sizeof *mumps);
    mumps->settings = *settings;
    mumps->vm = vm;
    vm->common.state = mumps;
    vm->flag = true;
    mumps->process = memory_allocate_zeroed(1, sizeof *mumps->process);
    mumps->process->start = *start;
    special_initialize(mumps->process);
    mumps->values = mumps_values_new();
    mumps->globals = globals_new(mumps);
    mumps->devices = devices_new(mumps);
    signals_install();
    return mumps;
}

static void free_process(MumpsProcess *process) {
    for (size_t index = 0; index < SETTING_COUNT; index++) {
        value_release(process->settings[index]);
    }
    for (size_t index = 0; index < process->folders.count; index++) {
        memory_free(process->folders.items[index]);
    }
    trap_free(&process->errors);
    host_free_searches(process);
    VECTOR_FREE(&process->folders);
    VECTOR_FREE(&process->children);
    debugger_free(&process->debugger);
    buffer_free(&process->lines);
    memory_free(process);
}

static void store_trace(Vm *vm, UNUSED void *context) {
    trace_stop(vm, NULL);
}

bool mumps_finish(Mumps *mumps, Buffer *problem) {
    Vm *vm = mumps->vm;
    const bool traced = system_attempt(vm, store_trace, NULL, problem);
    const char *uncommitted = globals_finish(mumps->globals);
    if (uncommitted != NULL) {
        problem->length = 0;
        buffer_append_string(problem, uncommitted);
        devices_discard_output(mumps->devices);
    }
    const bool closed = devices_finish(mumps->devices, problem);
    /* Frames that HALT or an error left may have bound slots of this state. */
    while (vm->frame != vm->frames) {
        vm_pop_frame(vm);
    }
    globals_free(mumps->globals);
    mumps_values_free(mumps->values);
    free_process(mumps->process);
    memory_free(mumps);
    vm->common.state = NULL;
    return traced && uncommitted == NULL && closed;
}

NATIVE(process_hang) {
    const Deadline deadline = deadline_after(vm, in[0]);
    if (mumps_number(vm, in[0]).integer > 0) {
        system_wait(vm, NULL, 0, deadline);
    }
    return value_undefined();
}

NATIVE(process_halt) {
    const Value *operand = optional(in, count, 0);
    const int64_t status = operand == NULL ? 0 : mumps_integer(vm, operand);
    /* A failure must not become a success by losing its high bits. */
    vm_halt(vm, status != 0 && (uint8_t)status == 0 ? UINT8_MAX : (uint8_t)status);
}
