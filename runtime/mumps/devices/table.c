/* The open devices, and OPEN, USE and CLOSE. */
#include "runtime/mumps/devices/device.h"

#include <sys/socket.h>
#include <unistd.h>

enum {
    STATUS_CODE_FAILED = 9, /* $ZA, as GT.M has it */
    DEFAULT_RECORD_SIZE = 32767
};

Device *io_create(MumpsDevices *devices, const DeviceClass *class, Text name) {
    Device *device = memory_allocate_zeroed(1, class->size);
    device->status = (DeviceStatus){.name = string_from_text(name),
                                    .key = string_empty(),
                                    .ending = string_empty(),
                                    .outcome = string_empty()};
    device->class = class;
    device->devices = devices;
    device->page_break = string_from_byte('\f');
    return device;
}

static void destroy(Device *device) {
    if (device == NULL) {
        return;
    }
    device->class->release(device);
    value_release(device->status.name);
    value_release(device->status.key);
    value_release(device->status.ending);
    value_release(device->status.outcome);
    value_release(device->exception);
    value_release(device->page_break);
    memory_free(device);
}

Device *io_find(const MumpsDevices *devices, Text name) {
    for (size_t index = 0; index < devices->all.count; index++) {
        if (text_equal(string_text(&devices->all.items[index]->status.name), name)) {
            return devices->all.items[index];
        }
    }
    return name.length == 0 || text_is(name, "0") ? devices->all.items[0] : NULL;
}

void io_set_outcome(Device *device, const char *problem) {
    Value *outcome = &device->status.outcome;
    device->status.code = problem == NULL ? 0 : STATUS_CODE_FAILED;
    value_replace(outcome, problem == NULL ? value_integer(0) : string_from_text(TEXT("1,")));
    if (problem != NULL) {
        string_append(outcome, text_from(problem));
    }
}

static Text title(const Device *device) {
    return device == device->devices->all.items[0] ? TEXT("the principal device")
                                                   : string_text(&device->status.name);
}

void io_raise(Vm *vm, Device *device, const char *code, const char *problem) {
    value_replace(&device->devices->exception, value_copy(&device->exception));
    vm_raise(vm, code, "%.*s %s", TEXT_ARGUMENTS(title(device)), problem);
}

void io_raise_system(Vm *vm, Device *device, int error, const char *action) {
    io_set_outcome(device, strerror(error));
    value_replace(&device->devices->exception, value_copy(&device->exception));
    system_raise(vm, error, action, title(device));
}

static int64_t measure(Vm *vm, const Parameter *parameter) {
    const int64_t number = parameter->value == NULL ? 0 : mumps_integer(vm, parameter->value);
    if (number < 0 || number > LIMIT_STRING_LENGTH) {
        vm_raise(vm, "ZDEVPARMNEG", "a device's width or length must be from 0 to %d",
                 LIMIT_STRING_LENGTH);
    }
    return number;
}

static void apply_layout(Vm *vm, Device *device, const Parameters *parameters) {
    const Parameter *of = parameters->of;
    const Parameter *width =
        &of[of[PARAMETER_WIDTH].place > of[PARAMETER_RECORDSIZE].place ? PARAMETER_WIDTH
                                                                       : PARAMETER_RECORDSIZE];
    parameters_switch(parameters, PARAMETER_WRAP, &device->wraps);
    if (width->place != 0) {
        device->width = measure(vm, width);
        device->wraps |= of[PARAMETER_WRAP].place == 0 ||
                         (width == &of[PARAMETER_WIDTH] && width->place > of[PARAMETER_WRAP].place);
    }
    if (of[PARAMETER_LENGTH].place != 0) {
        device->length = measure(vm, &of[PARAMETER_LENGTH]);
    }
    if (device->class == &file_class || device->class == &pipe_class) {
        parameters_switch(parameters, PARAMETER_FIXED, &device->fixed);
        device->fixed &= !parameters_have(parameters, PARAMETER_VARIABLE);
        device->truncates &= !parameters_have(parameters, PARAMETER_STREAM);
    }
    if (device->fixed && device->width == 0) {
        device->width = DEFAULT_RECORD_SIZE;
        device->wraps = true;
    }
    if (of[PARAMETER_FILTER].place != 0) {
        NumberText space;
        device->filters =
            parameters_have(parameters, PARAMETER_FILTER) &&
            !keyword_begins(parameters_text(parameters, PARAMETER_FILTER, &space), "NO");
    }
}

/* Bytes pass through devices unchanged, which suits M and UTF-8 and no other encoding. */
static void apply_character_set(Vm *vm, Device *device, const Parameters *parameters) {
    static const ParameterKind kinds[] = {PARAMETER_CHSET, PARAMETER_ICHSET, PARAMETER_OCHSET};
    for (size_t index = 0; index < COUNT_OF(kinds); index++) {
        NumberText space;
        const Text name = parameters_text(parameters, kinds[index], &space);
        if (name.length != 0 && !keyword_is(name, "M") && !keyword_is(name, "UTF-8")) {
            vm_raise(vm, "ZUNIMPLOP", "a device's character set is M or UTF-8, and not %.*s",
                     TEXT_ARGUMENTS(name));
        }
        if (name.length != 0) {
            device->is_binary = keyword_is(name, "M");
        }
    }
}

static void apply_exception(Device *device, const Parameters *parameters) {
    if (parameters->of[PARAMETER_EXCEPTION].place != 0) {
        NumberText space;
        const Text code = parameters_text(parameters, PARAMETER_EXCEPTION, &space);
        value_replace(&device->exception,
                      code.length == 0 ? value_undefined() : string_from_text(code));
    }
}

static void apply_common(Vm *vm, Device *device, const Parameters *parameters) {
    apply_exception(device, parameters);
    apply_character_set(vm, device, parameters);
    apply_layout(vm, device, parameters);
}

static const DeviceClass *class_for(Vm *vm, const Value *mnemonic_space) {
    NumberText space;
    const Text name = is_given(mnemonic_space) ? mumps_text(mnemonic_space, &space) : TEXT("");
    if (keyword_is(name, "PIPE")) {
        return &pipe_class;
    }
    if (keyword_is(name, "SOCKET")) {
        return &socket_class;
    }
    if (name.length != 0 && !keyword_is(name, "X3.64")) {
        vm_raise(vm, "M35", "there is no mnemonic space %.*s: there are PIPE, SOCKET and X3.64",
                 TEXT_ARGUMENTS(name));
    }
    return &file_class;
}

static void abandon_opening(MumpsDevices *devices) {
    destroy(devices->opening);
    devices->opening = NULL;
}

NATIVE(device_open) {
    MumpsDevices *devices = devices_of(vm);
    const Value *timeout = optional(in, count, 1);
    const Deadline deadline = deadline_after(vm, timeout);
    const DeviceClass *class = class_for(vm, in[2]);
    Parameters parameters;
    parameters_read(vm, &parameters, in + 3, count - 3);
    NumberText space;
    const Text name = mumps_text(in[0], &space);
    Device *device = io_find(devices, name);
    if (device == NULL) {
        abandon_opening(devices);
        device = devices->opening = io_create(devices, class, name);
        device->truncates = class == &file_class;
    }
    apply_common(vm, device, &parameters);
    const bool opened =
        device->class->open == NULL || device->class->open(vm, device, &parameters, deadline);
    if (opened && !device->is_open) {
        device->is_open = true;
        devices->opening = NULL;
        VECTOR_PUSH(&devices->all, device);
    }
    abandon_opening(devices);
    if (timeout != NULL) {
        system_set_test(vm, opened);
    }
    return value_undefined();
}

NATIVE(device_use) {
    MumpsDevices *devices = devices_of(vm);
    NumberText space;
    const Text name = mumps_text(in[0], &space);
    Device *device = io_find(devices, name);
    if (device == NULL) {
        vm_raise(vm, "ZIONOTOPEN", "the device %.*s is not open", TEXT_ARGUMENTS(name));
    }
    if (devices->current->class->is_stream) {
        io_flush(vm, devices->current);
    }
    if (count > 2 || is_given(in[1])) {
        class_for(vm, in[1]);
        Parameters parameters;
        parameters_read(vm, &parameters, in + 2, count - 2);
        apply_common(vm, device, &parameters);
        if (device->class->use != NULL) {
            device->class->use(vm, device, &parameters);
        }
    }
    devices->current = device;
    return value_undefined();
}

void io_remove(Device *device) {
    MumpsDevices *devices = device->devices;
    size_t kept = 0;
    for (size_t index = 0; index < devices->all.count; index++) {
        if (devices->all.items[index] != device) {
            devices->all.items[kept++] = devices->all.items[index];
        }
    }
    devices->all.count = kept;
    if (devices->current == device) {
        devices->current = devices->all.items[0];
    }
    destroy(device);
}

static void complete_output(Vm *vm, Device *device) {
    if (device->writing && device->status.x != 0 && device->class != &socket_class) {
        io_new_line(vm, device);
    }
    io_flush(vm, device);
}

NATIVE(device_close) {
    MumpsDevices *devices = devices_of(vm);
    NumberText space;
    Device *device = io_find(devices, mumps_text(in[0], &space));
    Parameters parameters;
    parameters_read(vm, &parameters, in + 1, count - 1);
    if (device == NULL) {
        return value_undefined();
    }
    if (device == devices->all.items[0]) {
        io_flush(vm, device);
        return value_undefined();
    }
    apply_exception(device, &parameters);
    complete_output(vm, device);
    if (device->class->close == NULL || device->class->close(vm, device, &parameters)) {
        io_remove(device);
    }
    return value_undefined();
}

static const DeviceClass *principal_class(const Mumps *mumps) {
    int type = 0;
    socklen_t size = sizeof type;
    if (system_is_job(mumps) && getsockopt(STDIN_FILENO, SOL_SOCKET, SO_TYPE, &type, &size) == 0) {
        return &socket_class;
    }
    return isatty(STDIN_FILENO) ? &terminal_class : &standard_class;
}

/* The standard wants different devices to have different names. GT.M calls a job's "0" too. */
static Text principal_name(const Mumps *mumps, const DeviceClass *class) {
    const char *terminal = class == &terminal_class ? ttyname(STDIN_FILENO) : NULL;
    if (terminal != NULL) {
        return text_from(terminal);
    }
    if (!system_is_job(mumps) || mumps->settings.gtm) {
        return TEXT("0");
    }
    Buffer *name = vm_scratch(mumps->vm);
    buffer_format(name, "job:%d", (int)getpid());
    return buffer_text(name);
}

MumpsDevices *devices_new(Mumps *mumps) {
    MumpsDevices *devices = memory_allocate_zeroed(1, sizeof *devices);
    devices->mumps = mumps;
    const DeviceClass *class = principal_class(mumps);
    Device *principal = io_create(devices, class, principal_name(mumps, class));
    channel_guard(devices, vm_output(mumps->vm));
    if (principal->class == &socket_class) {
        socket_adopt_standard(principal);
    } else {
        principal->class->open(mumps->vm, principal, &(Parameters){0}, DEADLINE_NEVER);
    }
    principal->is_open = true;
    devices->current = principal;
    VECTOR_PUSH(&devices->all, principal);
    return devices;
}

/* The principal device's last line is left as the program wrote it, except where a shell's prompt
 * follows, or where GT.M is being imitated. */
static void finish_device(Vm *vm, void *context) {
    Device *device = context;
    if (device != device->devices->all.items[0]) {
        complete_output(vm, device);
        return;
    }
    const bool is_broken = vm_output(vm)->error != 0; /* which was reported when it happened */
    if (!is_broken && device->status.x != 0 && device->class != &socket_class &&
        (vm_output(vm)->flush_lines || mumps_state(vm)->settings.gtm)) {
        io_new_line(vm, device);
    }
    if (!is_broken) {
        io_flush(vm, device);
    }
}

bool devices_finish(MumpsDevices *devices, Buffer *problem) {
    Vm *vm = devices->mumps->vm;
    bool finished = true;
    for (size_t index = 0; index < devices->all.count; index++) {
        if (!system_attempt(vm, finish_device, devices->all.items[index], problem)) {
            finished = false;
        }
    }
    destroy(devices->opening);
    destroy(devices->pool);
    while (devices->all.count != 0) {
        destroy(devices->all.items[--devices->all.count]);
    }
    /* Whatever is still pending is output whose updates could not be committed. */
    vm_output(vm)->pending.length = 0;
    vm_output(vm)->before_flush = NULL;
    VECTOR_FREE(&devices->all);
    value_release(devices->exception);
    buffer_free(&devices->line);
    memory_free(devices);
    return finished;
}

DeviceStatus *devices_current(const MumpsDevices *devices) {
    return &devices->current->status;
}

DeviceStatus *devices_principal(const MumpsDevices *devices) {
    return &devices->all.items[0]->status;
}

const DeviceStatus *devices_at(const MumpsDevices *devices, size_t index) {
    return index < devices->all.count ? &devices->all.items[index]->status : NULL;
}

void devices_describe(const MumpsDevices *devices, size_t index, Buffer *out) {
    const Device *device = devices->all.items[index];
    buffer_format(out, "%.*s OPEN %s ", TEXT_ARGUMENTS(string_text(&device->status.name)),
                  device->class->name);
    if (device->width != 0) {
        buffer_format(out, "%s%sWIDTH=%lld ", device->fixed ? "FIXED " : "",
                      device->wraps ? "" : "NOWRAP ", (long long)device->width);
    }
    if (device->class->describe != NULL) {
        device->class->describe(device, out);
    }
    buffer_append_byte(out, '\n');
}

void devices_position(const MumpsDevices *devices, Buffer *out) {
    if (devices->current->class->position != NULL) {
        devices->current->class->position(devices->current, out);
    }
}

int devices_close_status(const MumpsDevices *devices) {
    return devices->close_status;
}

void devices_flush(Vm *vm) {
    const MumpsDevices *devices = devices_of(vm);
    for (size_t index = 0; index < devices->all.count; index++) {
        io_flush(vm, devices->all.items[index]);
    }
}

void devices_discard_output(MumpsDevices *devices) {
    for (size_t index = 0; index < devices->all.count; index++) {
        Device *device = devices->all.items[index];
        if (device->channel != NULL && device->channel->output != NULL) {
            device->channel->output->pending.length = 0;
        }
        device->status.x = 0;
    }
}

void devices_yield_terminal(Vm *vm) {
    devices_flush(vm);
    devices_restore_terminal();
    devices_of(vm)->all.items[0]->writing = false;
}

bool devices_are_interactive(const MumpsDevices *devices) {
    return devices->all.items[0]->class == &terminal_class && isatty(STDOUT_FILENO);
}

bool devices_trap_interrupt(const MumpsDevices *devices) {
    return devices->traps_interrupt;
}

Value devices_take_exception(MumpsDevices *devices) {
    abandon_opening(devices);
    return value_take(&devices->exception);
}
