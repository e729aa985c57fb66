/* BREAK, ZBREAK and ZSTEP. While a step or a breakpoint is set, the machine is interrupted before
 * every instruction, so a program that is not being debugged pays nothing. */
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/process/internal.h"

#include <stdio.h>

static void yield(Vm *vm, UNUSED void *context) {
    const MumpsDevices *devices = mumps_state(vm)->devices;
    if (devices_current(devices) == devices_principal(devices) &&
        devices_current(devices)->x != 0) {
        devices_write_line(vm, TEXT(""));
    }
    globals_before_wait(vm, -1);
    devices_yield_terminal(vm);
}

void mumps_before_prompt(Mumps *mumps) {
    if (!vm_protect(mumps->vm, yield, NULL)) {
        fprintf(stderr, "patois: error: %s\n", buffer_string(&mumps->vm->error.message));
    }
    children_reap(mumps);
    signals_forget_interrupt();
    vm_interrupt();
}

bool mumps_prompt_is_over(const Mumps *mumps) {
    return mumps->process->debugger.leaving;
}

static bool can_prompt(const Vm *vm) {
    return process_of(vm)->start.prompt != NULL &&
           devices_are_interactive(mumps_state(vm)->devices);
}

static bool same_place(Place left, Place right) {
    return left.unit == right.unit && left.line == right.line;
}

static void announce(Vm *vm, Place place) {
    Buffer *text = vm_scratch(vm);
    buffer_append_string(text, "Break at ");
    stack_append_place(text, place);
    if (place.unit != NULL) {
        buffer_append_string(text, ": ");
        routines_append_line(text, place);
    }
    fprintf(stderr, "%s\n", buffer_string(text));
}

static void stop(Vm *vm) {
    MumpsProcess *process = process_of(vm);
    Debugger *debugger = &process->debugger;
    const Place place = stack_position(vm);
    const bool test = vm->flag;
    debugger->step = STEP_NONE;
    mumps_before_prompt(mumps_state(vm));
    announce(vm, place);
    debugger->depth++;
    process->start.prompt(process->start.context);
    debugger->depth--;
    debugger->leaving = false;
    debugger->place = place;
    debugger->level = vm->frame->level;
    vm->flag = test;
    if (vm->halted) {
        vm_halt(vm, vm->exit_status);
    }
    vm_interrupt();
}

static bool is_breakpoint(const Debugger *debugger, Place place) {
    for (size_t index = 0; index < debugger->breakpoints.count; index++) {
        if (same_place(debugger->breakpoints.items[index], place)) {
            return true;
        }
    }
    return false;
}

static bool ends_step(const Debugger *debugger, Place place, uint32_t level) {
    if (debugger->step == STEP_NONE || debugger->step == STEP_OUT) {
        return debugger->step == STEP_OUT && level < debugger->level;
    }
    return !same_place(place, debugger->place) &&
           (debugger->step == STEP_INTO || level <= debugger->level);
}

void debugger_poll(Vm *vm) {
    Debugger *debugger = &process_of(vm)->debugger;
    if (debugger->depth != 0 && vm->frame->is_first && vm->frame - 1 != vm->frames) {
        /* A line typed at the prompt sees the labels of the routine that has stopped. */
        vm->frame->routine = vm->frame[-1].routine;
    }
    if (debugger->depth != 0 || (debugger->step == STEP_NONE && debugger->breakpoints.count == 0)) {
        return;
    }
    vm_interrupt();
    if (vm->frame->unit == NULL || vm->frame->unit->is_fragment) {
        return;
    }
    const Place place = stack_frame_place(vm, vm->frame);
    const Entry *line = unit_entry_on_line(place.unit, place.line);
    const bool arrives = line != NULL && line->code == vm->pc && is_breakpoint(debugger, place);
    if (line != NULL && (arrives || ends_step(debugger, place, vm->frame->level)) &&
        can_prompt(vm)) {
        stop(vm);
    }
}

NATIVE(process_break) {
    if (can_prompt(vm)) {
        stop(vm);
    }
    return value_undefined();
}

NATIVE(process_continue) {
    Debugger *debugger = &process_of(vm)->debugger;
    debugger->leaving = debugger->depth != 0;
    return value_undefined();
}

NATIVE(process_step) {
    Debugger *debugger = &process_of(vm)->debugger;
    NumberText space;
    const Text how = optional(in, count, 0) == NULL ? TEXT("OVER") : mumps_text(in[0], &space);
    if (keyword_matches(how, "INTO", 1)) {
        debugger->step = STEP_INTO;
    } else if (keyword_matches(how, "OVER", 2)) {
        debugger->step = STEP_OVER;
    } else if (keyword_matches(how, "OUTOF", 2)) {
        debugger->step = STEP_OUT;
    } else {
        vm_raise(vm, "ZINVZSTEP", "ZSTEP takes INTO, OVER or OUTOF");
    }
    debugger->leaving = debugger->depth != 0;
    debugger->place = stack_position(vm);
    debugger->level = vm->frame->level;
    vm_interrupt();
    return value_undefined();
}

NATIVE(process_breakpoint) {
    Debugger *debugger = &process_of(vm)->debugger;
    const bool adds = mumps_truth(vm, in[0]);
    const Entry *entry = count > 1 ? routines_find_entry(vm, in + 1, count - 1) : NULL;
    const Place place = entry == NULL ? (Place){0} : (Place){entry->unit, entry->line};
    size_t kept = 0;
    for (size_t index = 0; entry != NULL && index < debugger->breakpoints.count; index++) {
        if (!same_place(debugger->breakpoints.items[index], place)) {
            debugger->breakpoints.items[kept++] = debugger->breakpoints.items[index];
        }
    }
    debugger->breakpoints.count = kept;
    if (adds && entry != NULL) {
        VECTOR_PUSH(&debugger->breakpoints, place);
        vm_interrupt();
    }
    return value_undefined();
}
