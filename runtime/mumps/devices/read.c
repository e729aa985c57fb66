/* READ. Input stays in the channel until a whole answer is there, so an error in the middle of a
 * wait loses none of it. */
#include "runtime/mumps/devices/device.h"
#include "runtime/mumps/values/unicode.h"

/* How much of the unread input a READ takes. */
typedef struct Cut {
    size_t length;
    size_t characters;
    const Value *delimiter; /* the one that follows, or NULL */
} Cut;

static const Value *delimiter_at(const Channel *channel, Text rest) {
    for (size_t index = 0; index < channel->delimiters.count; index++) {
        const Text delimiter = string_text(&channel->delimiters.items[index]);
        if (rest.bytes[0] == delimiter.bytes[0] && text_starts_with(rest, delimiter)) {
            return &channel->delimiters.items[index];
        }
    }
    return NULL;
}

/* Whether what is left might grow into a delimiter or a character of several bytes. */
static bool is_unfinished(const Channel *channel, Text rest, bool utf8) {
    for (size_t index = 0; index < channel->delimiters.count; index++) {
        if (text_starts_with(string_text(&channel->delimiters.items[index]), rest)) {
            return true;
        }
    }
    const unsigned char lead = (unsigned char)rest.bytes[0];
    size_t offset = 1;
    while (offset < rest.length && ((unsigned char)rest.bytes[offset] & 0xC0) == 0x80) {
        offset++;
    }
    return utf8 && lead >= 0xC2 && offset == rest.length &&
           rest.length < 2U + (lead >= 0xE0) + (lead >= 0xF0);
}

/* The bytes that are left of a fixed record. */
static size_t record_room(const Device *device) {
    return device->fixed && device->status.x < device->width
               ? (size_t)(device->width - device->status.x)
               : SIZE_MAX;
}

/* Extends the cut over what has arrived. Returns whether it is complete. */
static bool scan(const Device *device, Cut *cut, size_t most, bool more_may_come) {
    const Channel *channel = device->channel;
    const Text unread = channel_unread(channel);
    const bool utf8 = io_is_utf8(device);
    const size_t room = record_room(device);
    const bool delimited = !device->fixed && channel->delimiters.count != 0;
    if (!utf8 && delimited && channel->delimiters.count == 1 &&
        string_text(&channel->delimiters.items[0]).length == 1) {
        const size_t end = unread.length < most ? unread.length : most;
        const char *found =
            memchr(unread.bytes + cut->length, string_text(&channel->delimiters.items[0]).bytes[0],
                   end - cut->length);
        cut->length = cut->characters = found == NULL ? end : (size_t)(found - unread.bytes);
        cut->delimiter = found == NULL ? NULL : &channel->delimiters.items[0];
        return found != NULL || end == most;
    }
    while (cut->length < unread.length && cut->characters < most && cut->length < room) {
        const Text rest = text_slice(unread, cut->length, unread.length);
        cut->delimiter = delimited ? delimiter_at(channel, rest) : NULL;
        if (cut->delimiter != NULL) {
            return true;
        }
        if (more_may_come && is_unfinished(channel, rest, utf8)) {
            return false;
        }
        cut->length += utf8 ? unicode_skip(rest, 1) : 1;
        cut->characters++;
    }
    return cut->characters == most || cut->length >= room;
}

static void take(Device *device, const ReadRequest *request, const Cut *cut, Buffer *text) {
    Channel *channel = device->channel;
    DeviceStatus *status = &device->status;
    const size_t ending = cut->delimiter == NULL ? 0 : string_text(cut->delimiter).length;
    buffer_append(
        text, text_slice(channel_unread(channel), 0, cut->length + (request->single ? ending : 0)));
    channel->taken += cut->length + ending;
    if (cut->delimiter != NULL) {
        value_replace(&status->key, value_copy(cut->delimiter));
        value_replace(&status->ending, value_copy(cut->delimiter));
    }
    if (device->class == &standard_class) {
        return; /* its $X and $Y describe the output, which is another file */
    }
    status->x += (int64_t)(device->fixed ? cut->length : cut->characters);
    const bool ends_record = device->fixed && status->x >= device->width;
    if (cut->delimiter != NULL || ends_record) {
        io_count_line(device);
    }
    /* In UTF-8 the padding is no whole number of columns, so it is not part of the record. */
    while (ends_record && io_is_utf8(device) && !request->single && text->length != 0 &&
           text->bytes[text->length - 1] == ' ') {
        text->length--;
    }
}

static Arrival read_channel(Vm *vm, Device *device, const ReadRequest *request, Buffer *text) {
    Channel *channel = device->channel;
    const size_t most = request->most;
    const bool takes_any = device->short_read && channel->delimiters.count == 0 && most == SIZE_MAX;
    Cut cut = {0};
    Arrival arrival = ARRIVAL_DATA;
    while (!scan(device, &cut, most, arrival == ARRIVAL_DATA) && arrival == ARRIVAL_DATA &&
           !(takes_any && cut.length != 0)) {
        vm_check_length(vm, cut.length);
        arrival = channel_receive(vm, device, channel, request->deadline);
    }
    vm_check_length(vm, cut.length);
    take(device, request, &cut, text);
    /* A last line that lacks its delimiter is a line all the same. */
    return arrival == ARRIVAL_END && cut.length != 0 ? ARRIVAL_DATA : arrival;
}

/* The first READ at the end only sets $ZEOF, unless the device has an EXCEPTION. */
static void reach_end(Vm *vm, Device *device) {
    const bool again = device->status.at_end;
    const bool is_socket = device->class == &socket_class;
    device->status.at_end = true;
    if (device->class == &file_class && !again) {
        io_count_line(device);
    }
    io_set_outcome(device, is_socket ? "Connection reset by peer" : "Device detected EOF");
    if (is_socket ? !device->quiet : again || is_given(&device->exception)) {
        io_raise(vm, device, "ZIOEOF", "has no more input");
    }
}

/* The result lasts until the next READ. */
static Text read_text(Vm *vm, const ReadRequest *request, const Value *timeout) {
    MumpsDevices *devices = devices_of(vm);
    Device *device = devices->current;
    if (device->channel == NULL) {
        io_raise(vm, device, "ZNOSOCKETINDEV", "has no socket");
    }
    if (device->channel->input < 0) {
        io_raise(vm, device, "ZDEVICEWRITEONLY", "is not open for reading");
    }
    if (device->writing && device->class != &standard_class) {
        io_flush(vm, device);
        device->writing = device->status.at_end = false;
    }
    value_replace(&device->status.key, string_empty());
    value_replace(&device->status.ending, string_empty());
    if (device->class->begin_reading != NULL) {
        device->class->begin_reading(device);
    }
    devices->line.length = 0;
    const Arrival arrival = (device->class->read == NULL ? read_channel : device->class->read)(
        vm, device, request, &devices->line);
    if (timeout != NULL) {
        system_set_test(vm, arrival != ARRIVAL_TIMEOUT);
    }
    if (arrival == ARRIVAL_END) {
        reach_end(vm, device);
    } else {
        device->status.at_end = false;
        io_set_outcome(device, NULL);
    }
    return buffer_text(&devices->line);
}

NATIVE(device_read) {
    const Value *most = optional(in, count, 0);
    const Value *timeout = optional(in, count, 1);
    ReadRequest request = {.most = SIZE_MAX, .deadline = deadline_after(vm, timeout)};
    if (most != NULL) {
        const int64_t characters = mumps_integer(vm, most);
        if (characters <= 0) {
            vm_raise(vm, "M18", "READ needs a count of at least 1 after #");
        }
        request.most = (size_t)characters;
    }
    return string_from_text(read_text(vm, &request, timeout));
}

NATIVE(device_read_code) {
    const Value *timeout = optional(in, count, 0);
    const ReadRequest request = {1, true, deadline_after(vm, timeout)};
    const Text text = read_text(vm, &request, timeout);
    if (text.length == 0) {
        return value_integer(-1);
    }
    size_t offset = 0;
    const int32_t code = io_is_utf8(devices_of(vm)->current) ? unicode_next(text, &offset) : -1;
    return value_integer(code < 0 ? (unsigned char)text.bytes[0] : code);
}
