/* WRITE /CUP(row,column) and the other common controls of ANSI X3.64. */
#include "runtime/mumps/devices/device.h"

typedef enum Motion {
    MOTION_NONE,
    MOTION_RELATIVE, /* by the first argument, times the row's steps */
    MOTION_COLUMN,
    MOTION_ROW,
    MOTION_ROW_AND_COLUMN
} Motion;

static const struct Control {
    const char *name;
    char final;
    Motion motion;
    int across;
    int down;
} controls[] = {
    {"CHA", 'G', MOTION_COLUMN, 0, 0},
    {"CUB", 'D', MOTION_RELATIVE, -1, 0},
    {"CUD", 'B', MOTION_RELATIVE, 0, 1},
    {"CUF", 'C', MOTION_RELATIVE, 1, 0},
    {"CUP", 'H', MOTION_ROW_AND_COLUMN, 0, 0},
    {"CUU", 'A', MOTION_RELATIVE, 0, -1},
    {"DCH", 'P', MOTION_NONE, 0, 0},
    {"DL", 'M', MOTION_NONE, 0, 0},
    {"DSR", 'n', MOTION_NONE, 0, 0},
    {"ECH", 'X', MOTION_NONE, 0, 0},
    {"ED", 'J', MOTION_NONE, 0, 0},
    {"EL", 'K', MOTION_NONE, 0, 0},
    {"HVP", 'f', MOTION_ROW_AND_COLUMN, 0, 0},
    {"ICH", '@', MOTION_NONE, 0, 0},
    {"IL", 'L', MOTION_NONE, 0, 0},
    {"RM", 'l', MOTION_NONE, 0, 0},
    {"SD", 'T', MOTION_NONE, 0, 0},
    {"SGR", 'm', MOTION_NONE, 0, 0},
    {"SM", 'h', MOTION_NONE, 0, 0},
    {"SU", 'S', MOTION_NONE, 0, 0},
    {"VPA", 'd', MOTION_ROW, 0, 0},
};

static int64_t at_least(int64_t number, int64_t least) {
    return number < least ? least : number;
}

static int64_t amount(Vm *vm, const Value *argument) {
    const int64_t number = argument == NULL ? 1 : mumps_integer(vm, argument);
    return number > INT32_MAX ? INT32_MAX : at_least(number, 1);
}

static void move(DeviceStatus *status, const struct Control *control, int64_t first,
                 int64_t second) {
    switch (control->motion) {
    case MOTION_RELATIVE:
        status->x = at_least(status->x + control->across * first, 0);
        status->y = at_least(status->y + control->down * first, 0);
        break;
    case MOTION_COLUMN:
        status->x = first - 1;
        break;
    case MOTION_ROW_AND_COLUMN:
        status->x = second - 1;
        status->y = first - 1;
        break;
    case MOTION_ROW:
        status->y = first - 1;
        break;
    case MOTION_NONE:
        break;
    }
}

bool io_screen_control(Vm *vm, Device *device, Text name, Value *const *arguments, size_t count) {
    const struct Control *control = controls;
    while (!keyword_is(name, control->name)) {
        if (++control == controls + COUNT_OF(controls)) {
            return false;
        }
    }
    Buffer *sequence = vm_scratch(vm);
    buffer_append_string(sequence, "\033[");
    for (size_t index = 0; index < count; index++) {
        buffer_append_string(sequence, index == 0 ? "" : ";");
        if (is_given(arguments[index])) {
            buffer_format(sequence, "%lld",
                          (long long)at_least(mumps_integer(vm, arguments[index]), 0));
        }
    }
    buffer_append_byte(sequence, control->final);
    io_send(vm, device, buffer_text(sequence));
    move(&device->status, control, amount(vm, optional(arguments, count, 0)),
         amount(vm, optional(arguments, count, 1)));
    return true;
}
