/* The call stack as a program sees it: places, $STACK() and ZGOTO.
 *
 * While $ECODE is not empty, $STACK() describes the levels as they were at the error, even after
 * they have ended. So the first error copies them into records, and later ones add deeper
 * levels. A level keeps the codes of its first error. */
#include "runtime/mumps/process/internal.h"

uint32_t stack_first_level(const Vm *vm) {
    return process_of(vm)->start.is_job ? 2 : 1;
}

static Frame *host_of(Frame *frame) {
    while (frame->kind == FRAME_INLINE) {
        frame--;
    }
    return frame;
}

Frame *stack_host(const Vm *vm) {
    return host_of(vm->frame);
}

static bool is_routine(const Unit *unit) {
    return unit != NULL && !unit->is_fragment;
}

const Diversion *stack_diversion(const Vm *vm, const Frame *frame) {
    const ErrorState *errors = &process_of(vm)->errors;
    if (frame->unit == NULL || !frame->unit->is_fragment) {
        return NULL;
    }
    for (size_t index = errors->diversions.count; index > 0; index--) {
        const Diversion *diversion = &errors->diversions.items[index - 1];
        if (diversion->level <= frame->level) {
            return diversion->level == frame->level && diversion->code == frame->unit ? diversion
                                                                                      : NULL;
        }
    }
    return NULL;
}

Place stack_frame_place(const Vm *vm, const Frame *frame) {
    if (is_routine(frame->unit)) {
        return (Place){frame->unit, vm_frame_position(vm, frame).line};
    }
    const Diversion *diversion = stack_diversion(vm, frame);
    return diversion == NULL ? (Place){0} : diversion->place;
}

/* The search is bounded, since each level of an endless XECUTE may have an error of its own. */
const Frame *stack_routine_frame(const Vm *vm) {
    for (const Frame *frame = vm->frame;
         frame != vm->frames && vm->frame - frame < LIMIT_RECORDED_LEVELS; frame--) {
        if (stack_frame_place(vm, frame).unit != NULL) {
            return frame;
        }
    }
    return NULL;
}

Place stack_position(const Vm *vm) {
    const Frame *frame = stack_routine_frame(vm);
    return frame == NULL ? (Place){0} : stack_frame_place(vm, frame);
}

void stack_name_place(Buffer *out, const Unit *routine, uint32_t line) {
    const Entry *label = unit_named_entry_before(routine, line);
    if (label != NULL && label->line != 0) {
        buffer_append(out, label->name);
        line -= label->line;
    }
    if (line != 0) {
        buffer_format(out, "+%u", line);
    }
    buffer_append_byte(out, '^');
    buffer_append(out, routine->name);
}

void stack_append_place(Buffer *out, Place place) {
    if (place.unit == NULL || place.unit->name.length == 0) {
        buffer_append_byte(out, '@');
    } else {
        stack_name_place(out, place.unit, place.line);
    }
}

static LevelRecord describe(const Vm *vm, const Frame *frame) {
    LevelRecord record = {.kind = frame->kind, .place = stack_frame_place(vm, frame)};
    if (record.place.unit == NULL) {
        record.code = string_from_text(source_line(frame->unit->source, 1));
    }
    return record;
}

/* Levels only grow from frame to frame, so this is a binary search for the first of a level. */
static const Frame *frame_at(const Vm *vm, uint32_t level) {
    const Frame *low = vm->frames;
    const Frame *high = vm->frame;
    while (low < high) {
        const Frame *middle = low + (high - low) / 2;
        if (middle->level < level) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static uint32_t end_of_records(const ErrorState *errors) {
    return errors->records.count == 0 ? 0
                                      : errors->first_recorded + (uint32_t)errors->records.count;
}

void stack_forget_errors(ErrorState *errors) {
    while (errors->records.count != 0) {
        const LevelRecord record = errors->records.items[--errors->records.count];
        value_release(record.code);
        value_release(record.errors);
    }
}

void stack_record_error(Vm *vm, Text codes, bool in_trap) {
    ErrorState *errors = &process_of(vm)->errors;
    const uint32_t present = vm->frame->level;
    /* An error in a trap's own code counts as one level deeper, as the standard asks. */
    const uint32_t level = present + in_trap;
    if (level < errors->first_recorded || level >= end_of_records(errors) + LIMIT_RECORDED_LEVELS) {
        stack_forget_errors(errors);
    }
    if (errors->records.count == 0) {
        errors->first_recorded =
            level > LIMIT_RECORDED_LEVELS ? level - LIMIT_RECORDED_LEVELS + 1 : 1;
    }
    for (uint32_t next = errors->first_recorded + (uint32_t)errors->records.count; next <= level;
         next++) {
        VECTOR_PUSH(&errors->records, describe(vm, frame_at(vm, next < present ? next : present)));
    }
    Value *recorded = &errors->records.items[level - errors->first_recorded].errors;
    if (!is_given(recorded)) {
        *recorded = string_from_byte(',');
        string_append(recorded, codes);
    }
}

static Value how_reached(const Vm *vm, uint32_t level, FrameKind kind) {
    if (level == stack_first_level(vm)) {
        return string_from_text(process_of(vm)->start.is_job ? TEXT("JOB") : TEXT("RUN"));
    }
    if (kind == FRAME_FUNCTION) {
        return string_from_text(TEXT("$$"));
    }
    return string_from_text(kind == FRAME_EXECUTE ? TEXT("XECUTE") : TEXT("DO"));
}

static Value inspect(Vm *vm, const LevelRecord *record, Text item) {
    if (keyword_is(item, "ECODE")) {
        return is_given(&record->errors) ? value_copy(&record->errors) : string_empty();
    }
    Buffer *text = vm_scratch(vm);
    if (keyword_is(item, "PLACE")) {
        stack_append_place(text, record->place);
    } else if (record->place.unit == NULL) {
        return value_copy(&record->code);
    } else {
        routines_append_line(text, record->place);
    }
    return string_from_text(buffer_text(text));
}

NATIVE(stack_inspect) {
    const ErrorState *errors = &process_of(vm)->errors;
    const int64_t first = stack_first_level(vm);
    const int64_t level = mumps_integer(vm, in[0]) + first;
    const int64_t end = end_of_records(errors);
    const int64_t last = end > vm->frame->level ? end - 1 : vm->frame->level;
    NumberText space;
    const Text item = count > 1 ? mumps_text(in[1], &space) : TEXT("");
    if (count > 1 && !keyword_is(item, "ECODE") && !keyword_is(item, "MCODE") &&
        !keyword_is(item, "PLACE")) {
        vm_raise(vm, "ZINVSTACODE", "$STACK knows ECODE, MCODE and PLACE, and not '%.*s'",
                 TEXT_ARGUMENTS(item));
    }
    if (level == first - 1 && count == 1) {
        return value_integer(last - first);
    }
    const bool is_recorded = level >= errors->first_recorded && level < end;
    if (level < first || (!is_recorded && level > vm->frame->level)) {
        return string_empty();
    }
    const LevelRecord record = is_recorded ? errors->records.items[level - errors->first_recorded]
                                           : describe(vm, frame_at(vm, (uint32_t)level));
    const Value answer =
        count == 1 ? how_reached(vm, (uint32_t)level, record.kind) : inspect(vm, &record, item);
    if (!is_recorded) {
        value_release(record.code);
    }
    return answer;
}

/* Goes on after the call that made the frame above this level, as if it had given "". */
static void return_to(Vm *vm, uint32_t level) {
    trap_unwind(vm, level + 1);
    const Frame ending = *vm->frame;
    trap_pop_frame(vm);
    if (!ending.is_first) {
        if (ending.kind == FRAME_FUNCTION) {
            value_replace(variable_value(ending.call[1].site->result), string_empty());
        }
        vm->pc = ending.call + CALL_LENGTH;
    }
}

NATIVE(stack_unwind) {
    const Value *operand = optional(in, count, 0);
    const int64_t given = operand == NULL ? 1 : mumps_integer(vm, operand);
    /* A negative level counts down from $ZLEVEL. */
    const int64_t wanted =
        given >= 0 ? given : given + ((int64_t)vm->frame->level - stack_first_level(vm) + 1);
    const int64_t level = (wanted == 0 ? 1 : wanted) + stack_first_level(vm) - 1;
    if (wanted < 0) {
        vm_raise(vm, "ZGOTOLTZERO", "ZGOTO cannot end more levels than there are");
    }
    if (level > vm->frame->level) {
        vm_raise(vm, "ZGOTOTOOBIG", "ZGOTO's level cannot be more than $ZLEVEL");
    }
    if (process_of(vm)->debugger.depth != 0 && level <= vm->run->base->level &&
        (wanted != 0 || count > 1)) {
        vm_raise(vm, "ZUNIMPLOP", "ZGOTO cannot leave BREAK's prompt: use ZCONTINUE or HALT");
    }
    if (optional(in, count, 1) || optional(in, count, 2) || optional(in, count, 3)) {
        const Entry *entry = routines_find_entry(vm, in + 1, count - 1);
        trap_unwind(vm, (uint32_t)level);
        vm_transfer(vm, entry);
    } else if (wanted == 0) {
        vm_halt(vm, 0);
    } else if (level == vm->frame->level) {
        return value_undefined();
    } else {
        return_to(vm, (uint32_t)level);
    }
    vm_resume(vm);
}
