/* Error processing.
 *
 * An error adds its code to $ECODE, and sends the frame in which it happened into the code of a
 * trap. $ETRAP's code ends with a QUIT; if $ECODE is still not empty when that frame ends, the
 * frame below is sent into its own trap, and so on down. A second error before then ends the frame
 * at once. $ZTRAP's code, and that of a device's EXCEPTION, ends by trying the line again, and
 * nothing follows when its frame ends. A frame with neither trap ends, unless none below has one
 * either: the program then fails with its frames intact, for the report. */
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/process/internal.h"

/* The code by which SET $ECODE enters error processing. */
#define SET_ECODE "ZSETECODE"

Native transaction_rollback;

/* "B" is GT.M's default $ZTRAP. It opens a prompt there, and handles nothing. */
static bool is_handler(const MumpsProcess *process, const Value *slot, const Value *code) {
    const Text text = string_text(code);
    return text.length != 0 &&
           !(slot == &process->settings[SETTING_ZTRAP] && keyword_matches(text, "BREAK", 1));
}

static bool has_handler(const MumpsProcess *process, ProcessSetting which) {
    return is_handler(process, &process->settings[which], &process->settings[which]);
}

static bool has_stacked_handler(const Vm *vm) {
    const MumpsProcess *process = process_of(vm);
    for (const Binding *binding = vm->binding_top; binding != vm->bindings;) {
        binding--;
        if ((binding->slot == &process->settings[SETTING_ETRAP] ||
             binding->slot == &process->settings[SETTING_ZTRAP]) &&
            is_handler(process, binding->slot, &binding->saved)) {
            return true;
        }
    }
    return false;
}

void trap_pop_frame(Vm *vm) {
    ErrorState *errors = &process_of(vm)->errors;
    const Frame frame = *vm->frame;
    vm_pop_frame(vm);
    if (errors->trap_level > vm->frame->level) {
        errors->trap_level = 0;
    }
    if (frame.is_first) {
        /* ZGOTO has left that code. */
        process_of(vm)->in_interrupt = process_of(vm)->debugger.acting = false;
    }
    if (frame.watched) {
        globals_frame_abandoned(vm, &frame);
    }
}

void trap_unwind(Vm *vm, uint32_t level) {
    while (vm->frame->level > level || vm->frame->kind == FRAME_INLINE) {
        trap_pop_frame(vm);
    }
}

static bool has_frame(const Vm *vm) {
    return vm->frame > vm->run->base && vm->frame->level >= stack_first_level(vm);
}

static void divert(Vm *vm, const Value *code, bool retries) {
    ErrorState *errors = &process_of(vm)->errors;
    Unit *fragment = vm_fragment(vm, retries ? TEXT("ztrap") : TEXT("trap"), string_text(code));
    vm_pop_inline_frames(vm);
    /* Only a line of a routine can be tried again. */
    while (retries && vm->frame->kind == FRAME_EXECUTE &&
           stack_frame_place(vm, vm->frame).unit == NULL) {
        trap_unwind(vm, vm->frame->level - 1);
    }
    const Diversion diversion = {vm->frame->level, fragment, stack_frame_place(vm, vm->frame),
                                 retries};
    while (errors->diversions.count != 0 &&
           VECTOR_LAST(&errors->diversions).level >= diversion.level) {
        errors->diversions.items[--errors->diversions.count].code->pins--;
    }
    fragment->pins++;
    VECTOR_PUSH(&errors->diversions, diversion);
    vm_transfer(vm, fragment->entries.items[0]);
    if (!retries) {
        vm->frame->watched = true;
        errors->trap_level = diversion.level;
    }
}

/* Sends the innermost frame that has a trap into it. With `failed`, passes over the frames whose
 * $ZTRAP is that code. Returns false if there is none. */
static bool enter_trap(Vm *vm, const Value *failed) {
    MumpsProcess *process = process_of(vm);
    const Value *ztrap = &process->settings[SETTING_ZTRAP];
    for (bool searched = false; has_frame(vm); searched = true) {
        if (has_handler(process, SETTING_ETRAP)) {
            divert(vm, &process->settings[SETTING_ETRAP], false);
            return true;
        }
        if (has_handler(process, SETTING_ZTRAP) &&
            (failed == NULL || !string_equal(ztrap, failed))) {
            divert(vm, ztrap, true);
            return true;
        }
        if (!searched && !has_stacked_handler(vm)) {
            return false;
        }
        trap_unwind(vm, vm->frame->level - 1);
    }
    return false;
}

static void copy_error(VmError *target, const VmError *source) {
    target->code.length = target->message.length = 0;
    buffer_append(&target->code, buffer_text(&source->code));
    buffer_append(&target->message, buffer_text(&source->message));
}

static void remember_origin(Vm *vm) {
    ErrorState *errors = &process_of(vm)->errors;
    copy_error(&errors->latest, &vm->error);
    const Frame *frame = stack_routine_frame(vm);
    errors->origin = NULL;
    if (frame == NULL) {
        return;
    }
    const Place place = stack_frame_place(vm, frame);
    const Entry *line = unit_entry_on_line(place.unit, place.line);
    errors->origin = place.unit;
    errors->origin_level = frame->level;
    if (frame->unit == place.unit) {
        errors->origin_instruction = vm_frame_instruction(vm, frame);
    } else {
        errors->origin_instruction = (line != NULL ? line : place.unit->entries.items[0])->code;
    }
}

/* Traps have ended the frame in which the error happened. The report should still point there. */
static _Noreturn void give_up(Vm *vm) {
    ErrorState *errors = &process_of(vm)->errors;
    errors->trap_level = 0;
    copy_error(&vm->error, &errors->latest);
    if (errors->origin != NULL && vm->frame->level < errors->origin_level) {
        vm->frame[1] = (Frame){.call = vm->pc,
                               .unit = errors->origin,
                               .routine = errors->origin,
                               .binding_mark = vm_binding_mark(vm),
                               .level = vm->frame->level + 1,
                               .kind = FRAME_PROCEDURE};
        vm->frame++;
        vm->pc = errors->origin_instruction;
    }
    vm_fail(vm);
}

static void add_to_ecode(Value *ecode, Text codes) {
    if (string_text(ecode).length == 0) {
        value_replace(ecode, string_from_byte(','));
    }
    string_append(ecode, codes);
    const Text text = string_text(ecode);
    if (text.length > LIMIT_ECODE_LENGTH) {
        const size_t start = text.length - LIMIT_ECODE_LENGTH / 2;
        const char *comma = memchr(text.bytes + start, ',', text.length - start);
        string_splice(ecode, 0, (size_t)(comma - text.bytes), TEXT(""));
    }
}

static void record(Vm *vm, bool in_trap) {
    MumpsProcess *process = process_of(vm);
    Value *ecode = &process->settings[SETTING_ECODE];
    const Text code = buffer_text(&vm->error.code);
    Buffer *text = vm_scratch(vm);
    if (text_is(code, SET_ECODE) && string_text(ecode).length != 0) {
        buffer_append(text, text_slice(string_text(ecode), 1, string_text(ecode).length));
    } else {
        codes_append_ecode(text, code, mumps_state(vm)->settings.gtm);
        add_to_ecode(ecode, buffer_text(text));
    }
    stack_record_error(vm, buffer_text(text), in_trap);
    Buffer place = {0};
    stack_append_place(&place, stack_position(vm));
    text->length = 0;
    codes_append_status(text, code, buffer_text(&place), buffer_text(&vm->error.message));
    buffer_free(&place);
    text->length = text->length < LIMIT_STRING_LENGTH ? text->length : LIMIT_STRING_LENGTH;
    value_replace(&process->settings[SETTING_ZSTATUS], string_from_text(buffer_text(text)));
    value_replace(&process->settings[SETTING_ZERROR], string_from_text(TEXT(UNPROCESSED_ZERROR)));
}

/* Ctrl-C must stop the program, and so must a standard output that keeps failing. */
static bool can_be_trapped(Vm *vm) {
    MumpsProcess *process = process_of(vm);
    const Text code = buffer_text(&vm->error.code);
    if (text_is(code, mumps_language.fault_codes[FAULT_OUTPUT])) {
        const bool is_first = !process->errors.output_failed;
        process->errors.output_failed = true;
        return is_first;
    }
    return !text_is(code, "ZCTRLC") && process->debugger.depth == 0 && !process->debugger.acting &&
           !process->in_interrupt;
}

static void call_zyerror(Vm *vm, UNUSED void *context) {
    Buffer *code = vm_scratch(vm);
    buffer_append(code, string_text(&process_of(vm)->settings[SETTING_ZYERROR]));
    vm_call(vm, vm_fragment(vm, TEXT("do"), buffer_text(code))->entries.items[0], FRAME_BLOCK, NULL,
            0);
}

/* $ZYERROR names code that fills in $ZERROR before any trap runs. */
static void prepare_zerror(Vm *vm) {
    MumpsProcess *process = process_of(vm);
    if (string_text(&process->settings[SETTING_ZYERROR]).length != 0) {
        process->in_interrupt = true;
        vm_protect(vm, call_zyerror, NULL);
        process->in_interrupt = false;
    }
}

/* A trap that says just QUIT in an extrinsic function ends it, and does not run again there. GT.M
 * treats any QUIT without its value in that way. */
static bool ends_function(const Vm *vm) {
    const Frame *host = stack_host(vm);
    return text_is(buffer_text(&vm->error.code), mumps_language.fault_codes[FAULT_VALUE_MISSING]) &&
           host->kind == FRAME_FUNCTION && !host->is_first &&
           (mumps_state(vm)->settings.gtm || stack_diversion(vm, host) != NULL);
}

/* Returns false if no trap takes the error. */
static bool handle(Vm *vm, const Value *exception) {
    MumpsProcess *process = process_of(vm);
    ErrorState *errors = &process->errors;
    if (ends_function(vm) && errors->trap_level == vm->frame->level) {
        trap_unwind(vm, vm->frame->level - 1);
        return enter_trap(vm, NULL);
    }
    remember_origin(vm);
    if (ends_function(vm)) {
        trap_unwind(vm, vm->frame->level - 1);
    }
    const Diversion *diversion = stack_diversion(vm, stack_host(vm));
    const bool in_ztrap = diversion != NULL && diversion->retries;
    record(vm, errors->trap_level == vm->frame->level);
    if (diversion != NULL && !in_ztrap && errors->trap_level == 0) {
        /* The trap's code has cleared $ECODE and then failed. It would only do so again. */
        errors->trap_level = vm->frame->level;
    }
    const bool is_second = errors->trap_level != 0 && errors->trap_level <= vm->frame->level;
    prepare_zerror(vm);
    if (is_given(exception) && !in_ztrap) {
        divert(vm, exception, true);
        return true;
    }
    if (is_second) {
        if (globals_transaction_level(mumps_state(vm)->globals) != 0) {
            transaction_rollback(vm, NULL, 0);
        }
        trap_unwind(vm, errors->trap_level - 1);
        return enter_trap(vm, NULL);
    }
    const Value ztrap = value_copy(&process->settings[SETTING_ZTRAP]);
    vm_hold(vm, ztrap);
    const bool entered = enter_trap(vm, in_ztrap ? &ztrap : NULL);
    value_release(vm_unhold(vm));
    return entered;
}

bool trap_error(Vm *vm) {
    const Value exception = devices_take_exception(mumps_state(vm)->devices);
    if (!can_be_trapped(vm)) {
        value_release(exception);
        return false;
    }
    vm_hold(vm, exception);
    if (!handle(vm, &exception)) {
        give_up(vm);
    }
    value_release(vm_unhold(vm));
    return true;
}

void trap_frame_returned(Vm *vm, const Frame *frame) {
    ErrorState *errors = &process_of(vm)->errors;
    if (frame->kind == FRAME_INLINE || errors->trap_level != frame->level) {
        globals_frame_returned(vm, frame);
        return;
    }
    errors->trap_level = 0;
    globals_frame_abandoned(vm, frame);
    if (!enter_trap(vm, NULL)) {
        give_up(vm);
    }
    vm_resume(vm);
}

/* Commas around and between codes, each of which starts with M, U or Z. */
static bool is_ecode(Text text) {
    if (text.length < 3 || text.bytes[0] != ',' || text.bytes[text.length - 1] != ',') {
        return false;
    }
    for (size_t index = 0; index + 1 < text.length; index++) {
        const char next = text.bytes[index + 1];
        if (text.bytes[index] == ',' && next != 'M' && next != 'U' && next != 'Z') {
            return false;
        }
    }
    return true;
}

void trap_set_ecode(Vm *vm, const Value *value) {
    MumpsProcess *process = process_of(vm);
    NumberText space;
    const Text text = mumps_text(value, &space);
    if (text.length != 0 && !is_ecode(text)) {
        vm_raise(vm, "M101", "$ECODE must be empty or a list such as \",U1,\", and not '%.*s'",
                 TEXT_ARGUMENTS(text));
    }
    value_replace(&process->settings[SETTING_ECODE], string_from_text(text));
    if (text.length != 0) {
        vm_raise(vm, SET_ECODE, "the program set $ECODE to %.*s", TEXT_ARGUMENTS(text));
    }
    stack_forget_errors(&process->errors);
    process->errors.trap_level = 0;
}

static void stack_as_empty(Vm *vm, Value *slot) {
    vm_bind(vm, slot);
    *slot = string_empty();
}

static void displace_other(Vm *vm, ProcessSetting which) {
    Value *other =
        &process_of(vm)->settings[which == SETTING_ETRAP ? SETTING_ZTRAP : SETTING_ETRAP];
    if (string_text(other).length != 0) {
        stack_as_empty(vm, other);
        stack_as_empty(vm, &process_of(vm)->settings[which]);
    }
}

void trap_set(Vm *vm, ProcessSetting which, const Value *code) {
    vm_hold(vm, mumps_to_string(code));
    displace_other(vm, which);
    value_replace(&process_of(vm)->settings[which], vm_unhold(vm));
}

void trap_new(Vm *vm, ProcessSetting which) {
    Value *slot = &process_of(vm)->settings[which];
    displace_other(vm, which);
    stack_as_empty(vm, slot);
    if (which == SETTING_ETRAP) {
        *slot = value_copy(&vm->binding_top[-1].saved);
    }
}

void trap_free(ErrorState *errors) {
    stack_forget_errors(errors);
    VECTOR_FREE(&errors->records);
    VECTOR_FREE(&errors->diversions);
    buffer_free(&errors->latest.code);
    buffer_free(&errors->latest.message);
}

NATIVE(error_retry) {
    const Diversion *diversion = stack_diversion(vm, stack_host(vm));
    const Entry *line = diversion == NULL || diversion->place.unit == NULL
                            ? NULL
                            : unit_entry_on_line(diversion->place.unit, diversion->place.line);
    if (line == NULL) {
        return value_undefined();
    }
    vm_transfer(vm, line);
    vm_resume(vm);
}
