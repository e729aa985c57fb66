/* PIPE devices: a shell command's standard input and output. Its standard error joins its output,
 * unless STDERR names a second device, which can only be read. */
#include "runtime/mumps/devices/device.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    CLOSE_MILLISECONDS = 2000,
    STATUS_STILL_RUNNING = -99 /* $ZCLOSE, as GT.M has it */
};

typedef struct Pipe {
    Device device;
    Channel channel;
    Value command;
    Value error_device; /* its name, or undefined */
    pid_t child;        /* 0 once it is reaped or abandoned, and in the device for STDERR */
    bool independent;
} Pipe;

static void close_descriptor(int descriptor) {
    if (descriptor >= 0) {
        close(descriptor);
    }
}

static void end_output(Pipe *pipe) {
    if (pipe->channel.output != NULL) {
        output_flush(pipe->channel.output);
        close(pipe->channel.output->descriptor);
        pipe->channel.output->pending.length = 0;
        pipe->channel.output = NULL;
        pipe->device.writing = false;
    }
}

static void add_error_device(Pipe *pipe, Text name, int descriptor) {
    MumpsDevices *devices = pipe->device.devices;
    Pipe *errors = (Pipe *)io_create(devices, &pipe_class, name);
    errors->command = value_copy(&pipe->command);
    errors->device.channel = &errors->channel;
    errors->device.is_open = true;
    channel_open(&errors->channel, devices, descriptor, -1);
    VECTOR_PUSH(&devices->all, &errors->device);
    pipe->error_device = string_from_text(name);
}

/* Returns 0 or an errno. `ends` has a pipe, or two -1, for each of the three standard streams. */
static int start(Pipe *pipe, const char *shell, const char *command, int ends[3][2],
                 const bool wanted[3]) {
    int error = 0;
    for (size_t stream = 0; stream < 3; stream++) {
        ends[stream][0] = ends[stream][1] = -1;
        if (wanted[stream] && pipe2(ends[stream], O_CLOEXEC) != 0) {
            error = errno;
        }
    }
    const Launch launch = {
        .program = shell,
        .arguments = (char *const[]){(char *)shell, "-c", (char *)command, NULL},
        .descriptors = {ends[0][0], ends[1][1], wanted[2] ? ends[2][1] : ends[1][1], -1}};
    error = error != 0 ? error : child_launch(&launch, &pipe->child);
    for (size_t stream = 0; stream < 3; stream++) {
        const size_t childs_end = stream == 0 ? 0 : 1;
        close_descriptor(ends[stream][childs_end]);
        if (error != 0) {
            close_descriptor(ends[stream][1 - childs_end]);
        }
    }
    return error;
}

static bool open_pipe(Vm *vm, Device *device, const Parameters *parameters,
                      UNUSED Deadline deadline) {
    Pipe *pipe = (Pipe *)device;
    if (device->is_open) {
        return true;
    }
    system_require_trust(vm, "a PIPE device");
    NumberText spaces[3];
    const Text command = parameters_text(parameters, PARAMETER_COMMAND, &spaces[0]);
    const Text shell_name = parameters_text(parameters, PARAMETER_SHELL, &spaces[1]);
    const Text errors = parameters_text(parameters, PARAMETER_STDERR, &spaces[2]);
    if (command.length == 0 || memchr(command.bytes, '\0', command.length) != NULL) {
        io_raise(vm, device, "ZDEVOPENFAIL", "needs a COMMAND, without $CHAR(0)");
    }
    if (errors.length != 0 && (io_find(device->devices, errors) != NULL ||
                               text_equal(errors, string_text(&device->status.name)))) {
        io_raise(vm, device, "ZDEVOPENFAIL", "needs an unused name for STDERR");
    }
    Path shell;
    path_from_text(vm, &shell, shell_name.length == 0 ? TEXT("/bin/sh") : shell_name);
    system_commit(vm);
    devices_flush(vm);
    Buffer *line = vm_scratch(vm);
    buffer_append(line, command);
    buffer_string(line);
    int ends[3][2];
    const bool wanted[3] = {true, !parameters_have(parameters, PARAMETER_WRITEONLY),
                            errors.length != 0};
    const int error = start(pipe, shell.name, line->bytes, ends, wanted);
    if (error != 0) {
        io_raise_system(vm, device, error, "start the command of");
    }
    device->channel = &pipe->channel;
    channel_open(&pipe->channel, device->devices, ends[1][0], ends[0][1]);
    if (parameters_have(parameters, PARAMETER_READONLY)) {
        end_output(pipe);
    }
    pipe->command = string_from_text(command);
    pipe->independent = parameters_have(parameters, PARAMETER_INDEPENDENT);
    if (errors.length != 0) {
        add_error_device(pipe, errors, ends[2][0]);
    }
    value_replace(&device->status.key, value_integer(pipe->child));
    return true;
}

static bool close_pipe(Vm *vm, Device *device, const Parameters *parameters) {
    Pipe *pipe = (Pipe *)device;
    const Value *timeout = parameters->of[PARAMETER_TIMEOUT].value;
    end_output(pipe);
    close_descriptor(pipe->channel.input);
    pipe->channel.input = -1;
    Device *errors = is_given(&pipe->error_device)
                         ? io_find(device->devices, string_text(&pipe->error_device))
                         : NULL;
    if (errors != NULL && errors->class == &pipe_class && ((Pipe *)errors)->child == 0) {
        io_remove(errors);
    }
    if (pipe->child != 0 && !pipe->independent) {
        int status = STATUS_STILL_RUNNING;
        if (child_wait(vm, pipe->child,
                       timeout == NULL ? deadline_in(CLOSE_MILLISECONDS)
                                       : deadline_after(vm, timeout),
                       &status)) {
            pipe->child = 0;
        }
        device->devices->close_status = status;
    }
    return true;
}

static void release_pipe(Device *device) {
    Pipe *pipe = (Pipe *)device;
    if (device->channel != NULL) {
        end_output(pipe);
        close_descriptor(pipe->channel.input);
        channel_free(&pipe->channel);
    }
    if (pipe->child != 0) {
        child_abandon(device->devices->mumps, pipe->child);
    }
    value_release(pipe->command);
    value_release(pipe->error_device);
}

static bool control_pipe(Vm *vm, Device *device, Text name, UNUSED Value *const *arguments,
                         UNUSED size_t count) {
    if (!keyword_is(name, "EOF")) {
        return false;
    }
    if (device->writing && device->status.x != 0) {
        io_new_line(vm, device);
    }
    io_flush(vm, device);
    end_output((Pipe *)device);
    return true;
}

static void describe_pipe(const Device *device, Buffer *out) {
    buffer_format(out, "COMMAND=\"%.*s\" ",
                  TEXT_ARGUMENTS(string_text(&((const Pipe *)device)->command)));
}

const DeviceClass pipe_class = {
    .name = "PIPE",
    .size = sizeof(Pipe),
    .is_stream = true,
    .open = open_pipe,
    .close = close_pipe,
    .release = release_pipe,
    .control = control_pipe,
    .describe = describe_pipe,
};
