/* VIEW "TRACE": counts and times the lines that run, and stores the result as GT.M does:
 *
 *     @name@(routine,label)=entries:user:system:total:elapsed
 *     @name@(routine,label,offset)=runs:user:system:total:elapsed
 *
 * Times are in microseconds. While it is on, the machine is interrupted before every instruction.
 */
#include "runtime/mumps/process/internal.h"

#include <sys/resource.h>

Native reference_set;

typedef struct Tally {
    int64_t count;
    int64_t user;
    int64_t system;
    int64_t elapsed;
} Tally;

typedef struct Traced {
    const Unit *unit;
    Tally lines[]; /* from line 0, which stays empty */
} Traced;

/* An object, so that an error frees it. */
struct Trace {
    Object object;
    Value target; /* a reference */
    VECTOR(Traced *) routines;
    Tally *running;
    Tally clocks; /* when the running line began */
    Traced *latest;
};

static int64_t microseconds(struct timeval time) {
    return (int64_t)time.tv_sec * 1000000 + time.tv_usec;
}

static void switch_to(Trace *trace, Tally *line) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    const Tally now = {0, microseconds(usage.ru_utime), microseconds(usage.ru_stime),
                       deadline_in(0)};
    if (trace->running != NULL) {
        trace->running->user += now.user - trace->clocks.user;
        trace->running->system += now.system - trace->clocks.system;
        trace->running->elapsed += now.elapsed - trace->clocks.elapsed;
    }
    trace->running = line;
    trace->clocks = now;
}

static Traced *traced(Trace *trace, const Unit *unit) {
    for (size_t index = 0; index < trace->routines.count; index++) {
        if (trace->routines.items[index]->unit == unit) {
            return trace->routines.items[index];
        }
    }
    Traced *routine =
        memory_allocate_zeroed(1, sizeof *routine + (unit->source->line_count + 1) * sizeof(Tally));
    routine->unit = unit;
    VECTOR_PUSH(&trace->routines, routine);
    return routine;
}

void trace_poll(Vm *vm) {
    Trace *trace = process_of(vm)->trace;
    if (trace == NULL) {
        return;
    }
    vm_interrupt();
    const Unit *unit = vm->frame->unit;
    const Entry *entry = unit == NULL || unit->is_fragment || unit->name.length == 0
                             ? NULL
                             : unit_entry_on_line(unit, vm_frame_position(vm, vm->frame).line);
    if (entry == NULL) {
        return;
    }
    if (trace->latest == NULL || trace->latest->unit != unit) {
        trace->latest = traced(trace, unit);
    }
    Tally *line = &trace->latest->lines[entry->line];
    if (line != trace->running) {
        switch_to(trace, line);
    }
    /* Lines without code share the address of the next that has some. A label on one is entered. */
    for (int64_t number = entry->line; entry != NULL && entry->code == vm->pc;
         entry = unit_entry_on_line(unit, --number)) {
        trace->latest->lines[number].count +=
            line == &trace->latest->lines[number] || entry->name.length != 0;
    }
}

static void store_tally(Vm *vm, Value *const *place, size_t count, Tally tally) {
    Buffer *text = vm_scratch(vm);
    buffer_format(text, "%lld:%lld:%lld:%lld:%lld", (long long)tally.count, (long long)tally.user,
                  (long long)tally.system, (long long)tally.user + tally.system,
                  (long long)tally.elapsed);
    Value value = string_from_text(buffer_text(text));
    Value *operands[] = {place[0], place[1], place[2], place[3], NULL};
    operands[count] = &value;
    vm_hold(vm, value);
    reference_set(vm, operands, count + 1);
    value_release(vm_unhold(vm));
}

static void store_routine(Vm *vm, Value *target, const Traced *routine) {
    const Unit *unit = routine->unit;
    Value name = string_from_text(unit->name);
    vm_hold(vm, name);
    Tally sum = {0};
    const Entry *previous = NULL;
    for (uint32_t line = 1; line <= unit->source->line_count; line++) {
        const Tally tally = routine->lines[line];
        if (tally.count == 0) {
            continue;
        }
        const Entry *entry = unit_named_entry_before(unit, line);
        sum = entry == previous ? sum : (Tally){.count = tally.count};
        sum = (Tally){sum.count, sum.user + tally.user, sum.system + tally.system,
                      sum.elapsed + tally.elapsed};
        previous = entry;
        Value label = string_from_text(entry == NULL ? TEXT("^") : entry->name);
        Value offset = value_integer(line - (entry == NULL ? 0 : entry->line));
        vm_hold(vm, label);
        Value *const place[] = {target, &name, &label, &offset};
        store_tally(vm, place, 3, sum);
        store_tally(vm, place, 4, tally);
        value_release(vm_unhold(vm));
    }
    value_release(vm_unhold(vm));
}

static void destroy_trace(Object *object) {
    Trace *trace = (Trace *)object;
    for (size_t index = 0; index < trace->routines.count; index++) {
        memory_free(trace->routines.items[index]);
    }
    VECTOR_FREE(&trace->routines);
    value_release(trace->target);
}

static Value reference_named(Vm *vm, const Value *name) {
    NumberText space;
    const Unit *code = vm_fragment(vm, TEXT("reference"), mumps_text(name, &space));
    return vm_call(vm, code->entries.items[0], FRAME_FUNCTION, NULL, 0);
}

void trace_start(Vm *vm, const Value *name) {
    static const ObjectClass class = {"trace", destroy_trace};
    MumpsProcess *process = process_of(vm);
    if (name == NULL) {
        vm_raise(vm, "ZVIEWARGCNT", "VIEW \"TRACE\":1 needs the name of a global for its results");
    }
    const Value target = reference_named(vm, name);
    if (process->trace == NULL) {
        process->trace = object_new(&class, sizeof(Trace));
    }
    value_replace(&process->trace->target, target);
    vm_interrupt();
}

void trace_stop(Vm *vm, const Value *name) {
    Trace *trace = process_of(vm)->trace;
    if (trace == NULL) {
        return;
    }
    process_of(vm)->trace = NULL;
    vm_hold(vm, value_object(&trace->object));
    switch_to(trace, NULL);
    if (name != NULL) {
        value_replace(&trace->target, reference_named(vm, name));
    }
    for (size_t index = 0; index < trace->routines.count; index++) {
        store_routine(vm, &trace->target, trace->routines.items[index]);
    }
    value_release(vm_unhold(vm));
}
