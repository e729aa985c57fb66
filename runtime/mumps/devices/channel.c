#include "runtime/mumps/devices/device.h"
#include "runtime/mumps/globals/globals.h"

#include <errno.h>
#include <unistd.h>

enum {
    RECEIVE_SIZE = 32 * 1024
};

static bool commit_first(void *context) {
    MumpsDevices *devices = context;
    devices->commit_problem = globals_commit(devices->mumps->globals);
    if (devices->commit_problem != NULL) {
        devices_discard_output(devices);
    }
    return devices->commit_problem == NULL;
}

void channel_guard(MumpsDevices *devices, Output *output) {
    output->before_flush = commit_first;
    output->context = devices;
}

void channel_open(Channel *channel, MumpsDevices *devices, int input, int output) {
    *channel = (Channel){.input = input};
    if (output >= 0) {
        channel->own_output = output_open(output);
        channel->output = &channel->own_output;
        channel_guard(devices, channel->output);
    }
    VECTOR_PUSH(&channel->delimiters, string_from_byte('\n'));
}

void channel_free(Channel *channel) {
    output_close(&channel->own_output);
    buffer_free(&channel->received);
    channel_set_delimiters(channel, TEXT(""));
    VECTOR_FREE(&channel->delimiters);
}

void channel_set_delimiters(Channel *channel, Text list) {
    while (channel->delimiters.count != 0) {
        value_release(channel->delimiters.items[--channel->delimiters.count]);
    }
    size_t start = 0;
    for (size_t index = 0; index <= list.length; index++) {
        if (index == list.length || list.bytes[index] == ':') {
            if (index > start) {
                VECTOR_PUSH(&channel->delimiters, string_from_text(text_slice(list, start, index)));
            }
            start = index + 1;
        }
    }
}

Arrival channel_receive(Vm *vm, Device *device, Channel *channel, Deadline deadline) {
    Buffer *received = &channel->received;
    if (channel->taken != 0) {
        received->length -= channel->taken;
        memmove(received->bytes, received->bytes + channel->taken, received->length);
        channel->taken = 0;
    }
    for (;;) {
        struct pollfd wanted = {.fd = channel->input, .events = POLLIN};
        if (!system_wait(vm, &wanted, 1, deadline)) {
            return ARRIVAL_TIMEOUT;
        }
        const ssize_t count =
            read(channel->input, buffer_reserve(received, RECEIVE_SIZE), RECEIVE_SIZE);
        if (count > 0) {
            received->length += (size_t)count;
            return ARRIVAL_DATA;
        }
        if (count == 0 && device->follows) {
            if (!system_pause(vm, deadline)) {
                return ARRIVAL_TIMEOUT;
            }
            continue;
        }
        /* A terminal that has hung up gives EIO. */
        if (count == 0 || errno == ECONNRESET ||
            (errno == EIO && device->class == &terminal_class)) {
            return ARRIVAL_END;
        }
        if (errno != EINTR && errno != EAGAIN) {
            io_raise_system(vm, device, errno, "read from");
        }
    }
}
