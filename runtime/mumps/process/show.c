/* ZSHOW and $ZJOBEXAM: the state of the process, as lines of text. */
#include "runtime/base/file.h"
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/process/internal.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

Native reference_kill;
Native reference_set;

static void show_breakpoints(Vm *vm, Buffer *out) {
    const Debugger *debugger = &process_of(vm)->debugger;
    for (size_t index = 0; index < debugger->breakpoints.count; index++) {
        const Breakpoint *breakpoint = &debugger->breakpoints.items[index];
        stack_append_place(out, breakpoint->place);
        if (is_given(&breakpoint->action)) {
            buffer_append_byte(out, '>');
            buffer_append(out, string_text(&breakpoint->action));
        }
        buffer_append_byte(out, '\n');
    }
}

static void show_devices(Vm *vm, Buffer *out) {
    const MumpsDevices *devices = mumps_state(vm)->devices;
    for (size_t index = 0; devices_at(devices, index) != NULL; index++) {
        devices_describe(devices, index, out);
    }
}

static void show_locks(Vm *vm, Buffer *out) {
    for (size_t index = 0;; index++) {
        Buffer *name = vm_scratch(vm);
        const size_t held = globals_held_lock(mumps_state(vm)->globals, index, name);
        if (held == 0) {
            return;
        }
        buffer_format(out, "LOCK %.*s LEVEL=%zu\n", TEXT_ARGUMENTS(buffer_text(name)), held);
    }
}

static void show_stack(Vm *vm, Buffer *out) {
    for (const Frame *frame = vm->frame; frame->level >= stack_first_level(vm); frame--) {
        const Place place = stack_frame_place(vm, frame);
        if (place.unit == NULL) {
            buffer_append_string(out, "        Indirection");
        } else {
            stack_append_place(out, place);
        }
        buffer_append_byte(out, '\n');
    }
}

/* In the order of ZSHOW "*". GT.M's other codes are for things that Patois does not have. */
static const struct Section {
    char code;
    void (*show)(Vm *vm, Buffer *out);
} sections[] = {{'I', special_list}, {'V', list_locals}, {'B', show_breakpoints},
                {'D', show_devices}, {'L', show_locks},  {'S', show_stack}};

static void emit(Vm *vm, char code, Text lines, Value *target) {
    Value letter = string_from_byte((unsigned char)code);
    for (Value number = value_integer(1); lines.length != 0; number.integer++) {
        const size_t length =
            (size_t)((const char *)memchr(lines.bytes, '\n', lines.length) - lines.bytes);
        if (target == NULL) {
            devices_write_line(vm, text_slice(lines, 0, length));
        } else {
            vm_check_length(vm, length);
            Value line = string_from_text(text_slice(lines, 0, length));
            vm_hold(vm, line);
            reference_set(vm, (Value *const[]){target, &letter, &number, &line}, 4);
            value_release(vm_unhold(vm));
        }
        lines = text_slice(lines, length + 1, lines.length);
    }
}

NATIVE(process_show) {
    /* Held, since the codes may be in the very variable that the lines replace. */
    const Value codes =
        optional(in, count, 0) == NULL ? string_from_byte('S') : mumps_to_string(in[0]);
    vm_hold(vm, codes);
    const Text letters = string_text(&codes);
    Value *target = optional(in, count, 1) == NULL ? NULL : in[1];
    if (target != NULL) {
        reference_kill(vm, &target, 1);
    }
    Buffer *lines = &process_of(vm)->lines;
    for (size_t index = 0; index < letters.length; index++) {
        const int letter = toupper((unsigned char)letters.bytes[index]);
        for (const struct Section *section = sections; section != sections + COUNT_OF(sections);
             section++) {
            if (letter == '*' || letter == section->code ||
                (letter == 'R' && section->code == 'S')) {
                lines->length = 0;
                section->show(vm, lines);
                emit(vm, section->code, buffer_text(lines), target);
            }
        }
    }
    value_release(vm_unhold(vm));
    return value_undefined();
}

/* The file is its owner's alone, since it holds the program's variables. */
NATIVE(host_examine) {
    MumpsProcess *process = process_of(vm);
    process->lines.length = 0;
    for (size_t index = 0; index < COUNT_OF(sections); index++) {
        sections[index].show(vm, &process->lines);
    }
    NumberText space;
    Buffer *name = vm_scratch(vm);
    buffer_append(name, optional(in, count, 0) == NULL ? TEXT("") : mumps_text(in[0], &space));
    if (name->length == 0) {
        buffer_format(name, "JOBEXAM.ZSHOW_DMP_%d_%u", (int)process->identifier,
                      ++process->examinations);
    }
    Path path;
    Path real;
    path_for_access(vm, &path, buffer_text(name));
    system_commit(vm);
    const int file = open(path.name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, S_IRUSR | S_IWUSR);
    const bool written = file >= 0 && file_write_all(file, buffer_text(&process->lines));
    const int error = errno;
    if (file >= 0) {
        close(file);
    }
    if (!written) {
        system_raise(vm, error, "write", text_from(path.name));
    }
    return string_from_text(
        text_from(realpath(path.name, real.name) == NULL ? path.name : real.name));
}
