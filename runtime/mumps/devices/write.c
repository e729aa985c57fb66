/* WRITE, and the keeping of $X and $Y. */
#include "runtime/mumps/devices/device.h"
#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/values/unicode.h"

#include <errno.h>

enum {
    ESCAPE = 27
};

static COLD void fail_output(Vm *vm, Device *device) {
    Output *output = device->channel->output;
    if (output->error == 0) {
        vm_raise(vm, GLOBALS_ERROR, "%s", device->devices->commit_problem);
    }
    if (output == vm_output(vm)) {
        vm_flush(vm);
    }
    /* The program has been told, and may try again. */
    const int error = output->error;
    output->error = 0;
    if (device->quiet && (error == EPIPE || error == ECONNRESET)) {
        io_set_outcome(device, strerror(error));
        return;
    }
    io_raise_system(vm, device, error, "write to");
}

void io_flush(Vm *vm, Device *device) {
    Output *output = device->channel == NULL ? NULL : device->channel->output;
    if (output != NULL && output->pending.length != 0 && !output_flush(output)) {
        fail_output(vm, device);
    }
}

static COLD void begin_writing(Vm *vm, Device *device) {
    if (device->channel == NULL) {
        io_raise(vm, device, "ZNOSOCKETINDEV", "has no socket");
    }
    if (device->channel->output == NULL) {
        io_raise(vm, device, "ZDEVICEREADONLY", "is not open for writing");
    }
    if (device->class->begin_writing != NULL) {
        device->class->begin_writing(vm, device);
    }
    device->writing = true;
}

void io_send(Vm *vm, Device *device, Text bytes) {
    if (UNLIKELY(!device->writing)) {
        begin_writing(vm, device);
    }
    if (UNLIKELY(!output_write(device->channel->output, bytes))) {
        fail_output(vm, device);
    }
    if (UNLIKELY(device->immediate)) {
        io_flush(vm, device);
    }
}

static void send_spaces(Vm *vm, Device *device, int64_t count,
                        void (*send)(Vm *vm, Device *device, Text text)) {
    const Text spaces = TEXT("                                                                ");
    for (; count > 0; count -= (int64_t)spaces.length) {
        send(vm, device, count < (int64_t)spaces.length ? (Text){spaces.bytes, count} : spaces);
    }
}

void io_count_line(Device *device) {
    device->status.x = 0;
    device->status.y++;
    if (device->length != 0) {
        device->status.y %= device->length;
    }
}

void io_new_line(Vm *vm, Device *device) {
    if (UNLIKELY(!device->writing)) {
        begin_writing(vm, device);
    }
    const Channel *channel = device->channel;
    if (device->fixed) {
        send_spaces(vm, device, device->width - device->status.x, io_send);
    } else if (channel->delimiters.count != 0) {
        io_send(vm, device, string_text(&channel->delimiters.items[0]));
    }
    io_count_line(device);
    if (device->class->is_stream) {
        io_flush(vm, device);
    }
}

/* A fixed record is measured in bytes. */
static int64_t columns(Vm *vm, const Device *device, Text text) {
    return (int64_t)(io_is_utf8(device) && !device->fixed ? unicode_width(vm, text) : text.length);
}

/* The end of the escape sequence, or else of the character, that starts at this offset. */
static size_t unit_end(const Device *device, Text text, size_t offset) {
    if (device->filters && text.bytes[offset] == ESCAPE && offset + 1 < text.length) {
        const char last_inner = text.bytes[++offset] == '[' ? '?' : '/';
        offset += last_inner == '?';
        while (offset < text.length && text.bytes[offset] >= ' ' &&
               text.bytes[offset] <= last_inner) {
            offset++;
        }
        return offset + (offset < text.length);
    }
    if (!io_is_utf8(device)) {
        return offset + 1;
    }
    unicode_next(text, &offset);
    return offset;
}

static void follow_control(Device *device, char control) {
    DeviceStatus *status = &device->status;
    if (control == '\n') {
        status->y++;
    } else if (control == '\r' || control == '\f') {
        status->x = 0;
        status->y = control == '\f' ? 0 : status->y;
    } else if (control == '\b' && status->x > 0) {
        status->x--;
    }
}

static void write_by_character(Vm *vm, Device *device, Text text) {
    for (size_t start = 0, end = 0; start < text.length; start = end) {
        end = unit_end(device, text, start);
        const Text unit = text_slice(text, start, end);
        if (device->filters && (unsigned char)unit.bytes[0] < ' ') {
            io_send(vm, device, unit);
            follow_control(device, unit.bytes[0]);
            continue;
        }
        const int64_t width = columns(vm, device, unit);
        if (device->width != 0 && device->status.x + width > device->width) {
            if (device->wraps) {
                io_new_line(vm, device);
            } else if (device->truncates) {
                return;
            }
        }
        io_send(vm, device, unit);
        device->status.x += width;
    }
}

void io_write(Vm *vm, Device *device, Text text) {
    const int64_t end = device->status.x + columns(vm, device, text);
    if (UNLIKELY(device->filters || (device->width != 0 && end > device->width &&
                                     (device->wraps || device->truncates)))) {
        write_by_character(vm, device, text);
        return;
    }
    io_send(vm, device, text);
    device->status.x = end;
}

void devices_write_line(Vm *vm, Text text) {
    Device *device = devices_of(vm)->current;
    io_write(vm, device, text);
    io_new_line(vm, device);
}

NATIVE(device_write) {
    NumberText space;
    io_write(vm, devices_of(vm)->current, mumps_text(in[0], &space));
    return value_undefined();
}

NATIVE(device_new_line) {
    io_new_line(vm, devices_of(vm)->current);
    return value_undefined();
}

NATIVE(device_new_page) {
    Device *device = devices_of(vm)->current;
    if (device->status.x != 0 && device->class != &socket_class) {
        io_new_line(vm, device);
    }
    io_send(vm, device, string_text(&device->page_break));
    device->status.x = device->status.y = 0;
    if (device->class->is_stream) {
        io_flush(vm, device);
    }
    return value_undefined();
}

NATIVE(device_tab) {
    Device *device = devices_of(vm)->current;
    const int64_t spaces = mumps_integer(vm, in[0]) - device->status.x;
    if (spaces > 0) {
        vm_check_length(vm, (size_t)spaces);
        send_spaces(vm, device, spaces, io_write);
    }
    return value_undefined();
}

NATIVE(device_write_code) {
    Device *device = devices_of(vm)->current;
    const int64_t code = mumps_integer(vm, in[0]);
    Buffer *character = vm_scratch(vm);
    if (!io_is_utf8(device)) {
        buffer_append_byte(character, (char)code);
    } else if (!unicode_append(character, code)) {
        vm_raise(vm, "ZINVDLRCVAL", "%lld is not the code of a character", (long long)code);
    }
    /* On a screen this is how programs send controls, which take up no column. */
    if (device->class == &terminal_class && !device->filters) {
        io_send(vm, device, buffer_text(character));
    } else {
        io_write(vm, device, buffer_text(character));
    }
    return value_undefined();
}

NATIVE(device_control) {
    Device *device = devices_of(vm)->current;
    NumberText space;
    const Text name = mumps_text(in[0], &space);
    if (device->class->control == NULL ||
        !device->class->control(vm, device, name, in + 1, count - 1)) {
        vm_raise(vm, "ZINVCTLMNE", "the current device has no control mnemonic /%.*s",
                 TEXT_ARGUMENTS(name));
    }
    return value_undefined();
}
