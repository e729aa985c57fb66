/* The inside of a device.
 *
 * Every device moves bytes through a Channel: a buffer in each direction over file descriptors.
 * WRITE and READ know only channels, so columns, wrapping, delimiters and timeouts work alike on
 * all of them. A DeviceClass adds what is particular: how to open and close, and which channel is
 * meant. Before any buffer is emptied the database commits, so no output outruns its updates. */
#ifndef PATOIS_MUMPS_DEVICES_DEVICE_H
#define PATOIS_MUMPS_DEVICES_DEVICE_H

#include "runtime/base/vector.h"
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/devices/parameters.h"
#include "runtime/mumps/process/system.h"

typedef struct Channel {
    int input;      /* a descriptor, or -1 if it cannot be read */
    Output *output; /* NULL if it cannot be written */
    Output own_output;
    Buffer received;
    size_t taken;             /* bytes of `received` that READ has had */
    VECTOR(Value) delimiters; /* strings that end a READ; WRITE ! sends the first */
} Channel;

typedef enum Arrival {
    ARRIVAL_DATA,
    ARRIVAL_END,
    ARRIVAL_TIMEOUT
} Arrival;

typedef struct ReadRequest {
    size_t most; /* characters; SIZE_MAX if the program set no limit */
    bool single; /* READ *: a terminator is a character like any other */
    Deadline deadline;
} ReadRequest;

typedef struct Device Device;

/* Any function may be NULL. */
typedef struct DeviceClass {
    const char *name; /* as ZSHOW has it */
    size_t size;      /* of the struct that begins with the Device */
    bool is_stream;   /* another program is at the other end, so lines go out as they are ended */
    /* Also called for an OPEN of a device that is open. Returns false if the time ran out. */
    bool (*open)(Vm *vm, Device *device, const Parameters *parameters, Deadline deadline);
    void (*use)(Vm *vm, Device *device, const Parameters *parameters);
    /* Acts on CLOSE's parameters. Returns false if the device is to stay open. */
    bool (*close)(Vm *vm, Device *device, const Parameters *parameters);
    /* Gives back all that the device holds, however far `open` came. Never raises. */
    void (*release)(Device *device);
    /* Called before the first WRITE after an OPEN, a USE or a READ. */
    void (*begin_writing)(Vm *vm, Device *device);
    /* Called before each READ. */
    void (*begin_reading)(Device *device);
    /* Replaces reading from the channel. It appends to `text`, and sets $KEY, $X and $Y. */
    Arrival (*read)(Vm *vm, Device *device, const ReadRequest *request, Buffer *text);
    /* Returns false if it has no control mnemonic of this name. */
    bool (*control)(Vm *vm, Device *device, Text name, Value *const *arguments, size_t count);
    void (*describe)(const Device *device, Buffer *out);
    void (*position)(const Device *device, Buffer *out);
} DeviceClass;

struct Device {
    DeviceStatus status;
    const DeviceClass *class;
    MumpsDevices *devices;
    Channel *channel; /* the one in use; NULL for a socket device with no socket */
    Value exception;  /* code to run on an error, or undefined */
    Value page_break; /* what WRITE # sends */
    int64_t width;    /* 0 for no limit */
    int64_t length;   /* lines on a page; 0 for no limit */
    bool is_open;
    bool wraps;
    bool truncates;  /* when it does not wrap, what passes the width is dropped */
    bool fixed;      /* records are padded to the width, and have no delimiter */
    bool is_binary;  /* CHSET="M": a character is a byte, whatever --charset says */
    bool filters;    /* $X and $Y follow control characters and escape sequences */
    bool immediate;  /* every WRITE goes out at once */
    bool writing;    /* the last transfer was a WRITE, so the channel has an output */
    bool quiet;      /* the other end going away only sets $DEVICE */
    bool follows;    /* at the end of input, a READ waits for more */
    bool short_read; /* without a delimiter, a READ takes whatever has come */
};

struct MumpsDevices {
    Mumps *mumps;
    VECTOR(Device *) all; /* the first is the principal device */
    Device *current;
    Device *opening; /* not yet in `all`; kept here so that an error does not leak it */
    Device *pool;    /* sockets that DETACH has put aside; made on first use */
    Value exception; /* see devices_take_exception */
    Buffer line;     /* what the running READ has so far */
    const char *commit_problem;
    int close_status;
    unsigned sockets_made;
    bool traps_interrupt;
};

extern const DeviceClass file_class;
extern const DeviceClass pipe_class;
extern const DeviceClass socket_class;
extern const DeviceClass standard_class;
extern const DeviceClass terminal_class;

static inline MumpsDevices *devices_of(const Vm *vm) {
    return mumps_state(vm)->devices;
}

static inline bool io_is_utf8(const Device *device) {
    return device->devices->mumps->settings.utf8 && !device->is_binary;
}

/* table.c */

Device *io_create(MumpsDevices *devices, const DeviceClass *class, Text name);

/* Takes an open device out of the table, and frees it. */
void io_remove(Device *device);

/* The open device of this name, or NULL. */
Device *io_find(const MumpsDevices *devices, Text name);

/* Raises an error that the device's EXCEPTION takes. The second form is for an errno. */
_Noreturn void io_raise(Vm *vm, Device *device, const char *code, const char *problem);
_Noreturn void io_raise_system(Vm *vm, Device *device, int error, const char *action);

/* Sets $DEVICE and $ZA: to success for NULL. */
void io_set_outcome(Device *device, const char *problem);

/* channel.c */

/* Either descriptor may be -1. The channel closes neither. */
void channel_open(Channel *channel, MumpsDevices *devices, int input, int output);
void channel_free(Channel *channel);

/* Makes the output commit before it flushes. */
void channel_guard(MumpsDevices *devices, Output *output);

/* Waits for more input, and adds it to `received`. */
Arrival channel_receive(Vm *vm, Device *device, Channel *channel, Deadline deadline);

static inline Text channel_unread(const Channel *channel) {
    return text_slice(buffer_text(&channel->received), channel->taken, channel->received.length);
}

/* Replaces the delimiters by those in a list that is separated by colons. */
void channel_set_delimiters(Channel *channel, Text list);

/* write.c */

/* Bytes as they are, without regard to $X. */
void io_send(Vm *vm, Device *device, Text bytes);
void io_write(Vm *vm, Device *device, Text text);
void io_new_line(Vm *vm, Device *device);
void io_flush(Vm *vm, Device *device);

/* Counts a new line in $X and $Y. */
void io_count_line(Device *device);

/* mnemonics.c: the controls of ANSI X3.64, for the principal device. */
bool io_screen_control(Vm *vm, Device *device, Text name, Value *const *arguments, size_t count);

/* socket.c: makes the principal device of a job that was handed a socket. */
void socket_adopt_standard(Device *device);

#endif
