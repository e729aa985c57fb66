/* M's devices, as the rest of the M runtime uses them. */
#ifndef PATOIS_MUMPS_DEVICES_H
#define PATOIS_MUMPS_DEVICES_H

#include "runtime/mumps/state.h"

typedef struct MumpsDevices MumpsDevices;

/* What a program can see of a device, through the special variables. */
typedef struct DeviceStatus {
    Value name;    /* $IO */
    Value key;     /* $KEY */
    Value ending;  /* $ZB: what ended the last READ */
    Value outcome; /* $DEVICE */
    int64_t x;
    int64_t y;
    int64_t code; /* $ZA */
    bool at_end;  /* $ZEOF */
} DeviceStatus;

/* Opens the principal device on standard input and output. */
MumpsDevices *devices_new(Mumps *mumps);

/* Closes every device and frees them all. Returns false, with the first failure in `problem`. */
bool devices_finish(MumpsDevices *devices, Buffer *problem);

DeviceStatus *devices_current(const MumpsDevices *devices);
DeviceStatus *devices_principal(const MumpsDevices *devices);

/* Open devices in order of opening, then NULL. */
const DeviceStatus *devices_at(const MumpsDevices *devices, size_t index);

/* Appends what ZSHOW "D" says of that device: one or more lines, each with its line feed. */
void devices_describe(const MumpsDevices *devices, size_t index, Buffer *out);

/* $ZKEY: appends a file's position, or the sockets that are ready. */
void devices_position(const MumpsDevices *devices, Buffer *out);

/* $ZCLOSE: the exit status of the command of the last pipe that was closed. */
int devices_close_status(const MumpsDevices *devices);

/* Writes the text to the current device, and ends the line. */
void devices_write_line(Vm *vm, Text text);

/* Sends out all buffered output, having committed. Call it before waiting for another process. */
void devices_flush(Vm *vm);

/* Drops all buffered output, which may speak of updates that a failed commit has lost. */
void devices_discard_output(MumpsDevices *devices);

/* Flushes, and gives the terminal its own settings back until the next READ. */
void devices_yield_terminal(Vm *vm);

/* Only the second of those. Safe in a signal handler. */
void devices_restore_terminal(void);

/* Whether a person is at the principal device. */
bool devices_are_interactive(const MumpsDevices *devices);

/* Whether the program asked, with CTRAP, for Ctrl-C to be an error that it can trap. */
bool devices_trap_interrupt(const MumpsDevices *devices);

/* After an error: drops a half-opened device, and gives the EXCEPTION code of the device that
 * raised the error, or else undefined. */
Value devices_take_exception(MumpsDevices *devices);

/* For JOB: takes a socket that DETACH has put aside, and gives its descriptor; or raises. */
int devices_take_socket(Vm *vm, Text handle);

#endif
