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

/* After the user's code has run, the program is where it was, with the $TEST that it had. */
static void go_on(Vm *vm, Place place, bool test) {
    Debugger *debugger = &process_of(vm)->debugger;
    debugger->place = place;
    debugger->level = vm->frame->level;
    vm->flag = test;
    if (vm->halted) {
        vm_halt(vm, vm->exit_status);
    }
    vm_interrupt();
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
    go_on(vm, place, test);
}

static void run_action(Vm *vm, void *fragment) {
    vm_interrupt();
    vm_call(vm, ((const Unit *)fragment)->entries.items[0], FRAME_BLOCK, NULL, 0);
}

/* Runs the action of a step or a breakpoint. An error in it is an error of the line. */
static void act(Vm *vm, const Value *action) {
    Debugger *debugger = &process_of(vm)->debugger;
    if (!is_given(action) || keyword_matches(string_text(action), "BREAK", 1)) {
        if (can_prompt(vm)) {
            stop(vm);
        }
        return;
    }
    Unit *fragment = vm_fragment(vm, TEXT("execute"), string_text(action));
    const Place place = stack_position(vm);
    const bool test = vm->flag;
    debugger->acting = true;
    const bool succeeded = vm_protect(vm, run_action, fragment);
    debugger->acting = false;
    go_on(vm, place, test);
    if (!succeeded) {
        vm_raise_again(vm);
    }
}

/* Lines without commands share their code with the next line, so there may be several. Returns
 * whether any took effect. */
static bool reach_breakpoints(Vm *vm, const Word *code) {
    Debugger *debugger = &process_of(vm)->debugger;
    bool acted = false;
    for (size_t index = 0; index < debugger->breakpoints.count; index++) {
        Breakpoint *breakpoint = &debugger->breakpoints.items[index];
        if (breakpoint->code == code && breakpoint->passes-- <= 0) {
            act(vm, &breakpoint->action);
            acted = true;
        }
    }
    return acted;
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
    const bool is_stopped = debugger->depth != 0 || debugger->acting;
    if (is_stopped && vm->frame->is_first && vm->frame - 1 != vm->frames) {
        /* An action, or a line typed at the prompt, sees the labels of the routine that has
         * stopped. */
        vm->frame->routine = vm->frame[-1].routine;
    }
    if (is_stopped || (debugger->step == STEP_NONE && debugger->breakpoints.count == 0)) {
        return;
    }
    vm_interrupt();
    if (vm->frame->unit == NULL || vm->frame->unit->is_fragment) {
        return;
    }
    const Place place = stack_frame_place(vm, vm->frame);
    const Entry *line = unit_entry_on_line(place.unit, place.line);
    if (!reach_breakpoints(vm, vm->pc) && line != NULL &&
        ends_step(debugger, place, vm->frame->level)) {
        debugger->step = STEP_NONE;
        act(vm, &debugger->step_action);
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
    const Value *action = optional(in, count, 1);
    value_replace(
        &debugger->step_action,
        mumps_to_string(action != NULL ? action : &process_of(vm)->settings[SETTING_ZSTEP]));
    debugger->leaving = debugger->depth != 0;
    debugger->place = stack_position(vm);
    debugger->level = vm->frame->level;
    vm_interrupt();
    return value_undefined();
}

/* With no entry, all of them. */
static void remove_breakpoints(Debugger *debugger, const Entry *entry) {
    size_t kept = 0;
    for (size_t index = 0; index < debugger->breakpoints.count; index++) {
        const Breakpoint breakpoint = debugger->breakpoints.items[index];
        if (entry == NULL || same_place(breakpoint.place, (Place){entry->unit, entry->line})) {
            value_release(breakpoint.action);
        } else {
            debugger->breakpoints.items[kept++] = breakpoint;
        }
    }
    debugger->breakpoints.count = kept;
}

void debugger_free(Debugger *debugger) {
    remove_breakpoints(debugger, NULL);
    VECTOR_FREE(&debugger->breakpoints);
    value_release(debugger->step_action);
}

NATIVE(process_breakpoint) {
    Debugger *debugger = &process_of(vm)->debugger;
    const bool adds = mumps_truth(vm, in[0]);
    const int64_t arrival = optional(in, count, 2) == NULL ? 1 : mumps_integer(vm, in[2]);
    const Entry *entry = count > 3 ? routines_find_entry(vm, in + 3, count - 3) : NULL;
    remove_breakpoints(debugger, entry);
    if (adds && entry != NULL) {
        const Breakpoint breakpoint = {{entry->unit, entry->line},
                                       entry->code,
                                       is_given(in[1]) ? mumps_to_string(in[1]) : value_undefined(),
                                       arrival < 1 ? 0 : arrival - 1};
        VECTOR_PUSH(&debugger->breakpoints, breakpoint);
        vm_interrupt();
    }
    return value_undefined();
}
