/* The principal device: on a terminal, or on whatever else standard input and output are.
 *
 * From its first use a terminal is in raw mode, and this file does the echoing and erasing, since
 * the driver's own line editing cannot time out in mid-line, count characters or report the key. */
#include "runtime/mumps/devices/device.h"
#include "runtime/mumps/values/unicode.h"

#include <ctype.h>
#include <signal.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

enum {
    KEY_INTERRUPT = 3,
    KEY_END = 4,
    KEY_KILL = 21,
    KEY_ESCAPE = 27,
    KEY_DELETE = 127,
    /* The longest gap within the bytes of one key. */
    SEQUENCE_MILLISECONDS = 100
};

typedef struct Principal {
    Device device;
    Channel channel;
    /* The rest is for a terminal. */
    bool terminators[UCHAR_MAX + 1];
    bool trapped[UCHAR_MAX + 1];
    bool echoes;
    bool escapes;  /* an escape sequence ends a READ as one key */
    bool converts; /* to upper case */
    bool passes_through;
    bool interruptible;
    bool type_ahead;
} Principal;

/* Static, because a signal handler must be able to put the terminal back. */
static struct termios usual_mode;
static volatile sig_atomic_t is_raw;

void devices_restore_terminal(void) {
    if (is_raw) {
        is_raw = false;
        tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
    }
}

static void enter_raw_mode(const Principal *terminal) {
    if (!is_raw && tcgetattr(STDIN_FILENO, &usual_mode) != 0) {
        return;
    }
    struct termios mode = usual_mode;
    mode.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
    mode.c_iflag &= ~(tcflag_t)(ICRNL | INLCR);
    if (terminal->passes_through) {
        mode.c_lflag &= ~(tcflag_t)ISIG;
        mode.c_iflag &= ~(tcflag_t)IXON;
    }
    if (!terminal->interruptible && !terminal->trapped[KEY_INTERRUPT]) {
        mode.c_cc[VINTR] = _POSIX_VDISABLE;
    }
    mode.c_cc[VMIN] = 1;
    mode.c_cc[VTIME] = 0;
    is_raw = true;
    tcsetattr(STDIN_FILENO, TCSANOW, &mode);
}

/* What is written may be a prompt, and the answer may come before the READ does. */
static void begin_writing(UNUSED Vm *vm, Device *device) {
    if (!is_raw && device->immediate && tcgetpgrp(STDIN_FILENO) == getpgrp()) {
        enter_raw_mode((Principal *)device);
    }
}

static void set_members(bool members[UCHAR_MAX + 1], Text characters) {
    memset(members, 0, UCHAR_MAX + 1);
    for (size_t index = 0; index < characters.length; index++) {
        members[(unsigned char)characters.bytes[index]] = true;
    }
}

static void discard_input(Principal *terminal) {
    tcflush(STDIN_FILENO, TCIFLUSH);
    terminal->channel.taken = terminal->channel.received.length;
}

static void move_cursor(Vm *vm, Device *device, const Parameters *parameters) {
    static const struct {
        ParameterKind kind;
        const char *sequence;
    } actions[] = {{PARAMETER_CLEARSCREEN, "\033[J"},
                   {PARAMETER_ERASELINE, "\033[K"},
                   {PARAMETER_DOWNSCROLL, "\033M"},
                   {PARAMETER_UPSCROLL, "\033D"}};
    const Value *x = parameters->of[PARAMETER_X].value;
    const Value *y = parameters->of[PARAMETER_Y].value;
    if (x != NULL || y != NULL) {
        Value row = value_integer((y == NULL ? device->status.y : mumps_integer(vm, y)) + 1);
        Value column = value_integer((x == NULL ? device->status.x : mumps_integer(vm, x)) + 1);
        io_screen_control(vm, device, TEXT("CUP"), (Value *const[]){&row, &column}, 2);
    }
    for (size_t index = 0; index < COUNT_OF(actions); index++) {
        if (parameters_have(parameters, actions[index].kind)) {
            io_send(vm, device, text_from(actions[index].sequence));
        }
    }
}

static void use_terminal(Vm *vm, Device *device, const Parameters *parameters) {
    Principal *terminal = (Principal *)device;
    NumberText space;
    parameters_switch(parameters, PARAMETER_ECHO, &terminal->echoes);
    parameters_switch(parameters, PARAMETER_ESCAPE, &terminal->escapes);
    parameters_switch(parameters, PARAMETER_CONVERT, &terminal->converts);
    parameters_switch(parameters, PARAMETER_PASTHRU, &terminal->passes_through);
    parameters_switch(parameters, PARAMETER_CENABLE, &terminal->interruptible);
    parameters_switch(parameters, PARAMETER_TYPEAHEAD, &terminal->type_ahead);
    if (parameters->of[PARAMETER_TERMINATOR].place != 0) {
        const Text keys = parameters_text(parameters, PARAMETER_TERMINATOR, &space);
        const bool usual = keys.length == 0 && parameters_have(parameters, PARAMETER_TERMINATOR);
        set_members(terminal->terminators, usual ? TEXT("\r\n\033") : keys);
    }
    if (parameters->of[PARAMETER_CTRAP].place != 0) {
        set_members(terminal->trapped, parameters_text(parameters, PARAMETER_CTRAP, &space));
        device->devices->traps_interrupt = terminal->trapped[KEY_INTERRUPT];
    }
    if (parameters_have(parameters, PARAMETER_FLUSH)) {
        discard_input(terminal);
    }
    if (is_raw || !terminal->echoes || !terminal->interruptible) {
        enter_raw_mode(terminal);
    }
    move_cursor(vm, device, parameters);
}

static bool open_standard(Vm *vm, Device *device, UNUSED const Parameters *parameters,
                          UNUSED Deadline deadline) {
    if (!device->is_open) {
        device->channel = &((Principal *)device)->channel;
        channel_open(device->channel, device->devices, STDIN_FILENO, -1);
        device->channel->output = vm_output(vm);
        device->immediate = vm_output(vm)->flush_lines;
    }
    return true;
}

static bool open_terminal(Vm *vm, Device *device, const Parameters *parameters, Deadline deadline) {
    Principal *terminal = (Principal *)device;
    if (!device->is_open) {
        open_standard(vm, device, parameters, deadline);
        set_members(terminal->terminators, TEXT("\r\n\033"));
        terminal->echoes = terminal->interruptible = terminal->type_ahead = true;
        terminal->escapes = !device->devices->mumps->settings.gtm;
        if (device->immediate) {
            value_replace(&device->page_break, string_from_text(TEXT("\033[H\033[J")));
        }
        atexit(devices_restore_terminal);
    }
    use_terminal(vm, device, parameters);
    return true;
}

static void release_principal(Device *device) {
    devices_restore_terminal();
    channel_free(device->channel);
}

/* The next byte, which stays unread; or -1, with the reason in *arrival. */
static int peek(Vm *vm, Principal *terminal, Deadline deadline, Arrival *arrival) {
    Channel *channel = &terminal->channel;
    *arrival = ARRIVAL_DATA;
    while (channel_unread(channel).length == 0 && *arrival == ARRIVAL_DATA) {
        /* In slices, since Ctrl-Z during the wait takes the terminal out of raw mode. */
        if (!is_raw) {
            enter_raw_mode(terminal);
        }
        const Deadline slice = deadline_in(1000);
        *arrival =
            channel_receive(vm, &terminal->device, channel, slice < deadline ? slice : deadline);
        if (*arrival == ARRIVAL_TIMEOUT && slice < deadline) {
            *arrival = ARRIVAL_DATA;
        }
    }
    return *arrival == ARRIVAL_DATA ? (unsigned char)channel_unread(channel).bytes[0] : -1;
}

/* Adds the next byte to the key, if it comes soon and is in this range. */
static bool extend_key(Vm *vm, Principal *terminal, int lowest, int highest) {
    Arrival arrival;
    const int byte = peek(vm, terminal, deadline_in(SEQUENCE_MILLISECONDS), &arrival);
    if (byte < lowest || byte > highest) {
        return false;
    }
    terminal->channel.taken++;
    string_append(&terminal->device.status.key, (Text){&(char){(char)byte}, 1});
    return true;
}

/* Puts the whole key that begins with this byte into $KEY. */
static Text complete_key(Vm *vm, Principal *terminal, int first) {
    Value *key = &terminal->device.status.key;
    value_replace(key, string_from_byte((unsigned char)first));
    if (first == KEY_ESCAPE && terminal->escapes && extend_key(vm, terminal, ' ', '~')) {
        const char kind = string_text(key).bytes[1];
        while (kind == '[' && extend_key(vm, terminal, ' ', '?')) {
        }
        if (kind == '[' || kind == 'O') {
            extend_key(vm, terminal, '@', '~');
        }
    } else if (first >= 0xC2 && mumps_state(vm)->settings.utf8) {
        for (int left = 1 + (first >= 0xE0) + (first >= 0xF0); left > 0; left--) {
            extend_key(vm, terminal, 0x80, 0xBF);
        }
    }
    return string_text(key);
}

/* Typing shows on the terminal even when standard output is a file. */
static void echo(Vm *vm, Principal *terminal, Text text, int64_t columns) {
    Device *device = &terminal->device;
    if (!terminal->echoes) {
        return;
    }
    if (device->immediate) {
        io_send(vm, device, text);
        device->status.x = device->status.x + columns < 0 ? 0 : device->status.x + columns;
    } else if (write(STDIN_FILENO, text.bytes, text.length) < 0) {
        terminal->echoes = false;
    }
}

static int64_t key_width(Vm *vm, Text key) {
    if ((unsigned char)key.bytes[0] < ' ') {
        return 0;
    }
    return mumps_state(vm)->settings.utf8 ? (int64_t)unicode_width(vm, key) : 1;
}

static void erase(Vm *vm, Principal *terminal, Buffer *text) {
    size_t start = text->length - 1;
    while (mumps_state(vm)->settings.utf8 && start > 0 &&
           ((unsigned char)text->bytes[start] & 0xC0) == 0x80) {
        start--;
    }
    for (int64_t left = key_width(vm, text_slice(buffer_text(text), start, text->length)); left > 0;
         left--) {
        echo(vm, terminal, TEXT("\b \b"), -1);
    }
    text->length = start;
}

typedef enum KeyEffect {
    KEY_EDITS,
    KEY_TERMINATES,
    KEY_ENDS_INPUT
} KeyEffect;

static KeyEffect press(Vm *vm, Principal *terminal, int byte, bool single, Buffer *text) {
    const Text key = complete_key(vm, terminal, terminal->converts ? toupper(byte) : byte);
    const bool edits = !single && !terminal->passes_through;
    if (terminal->trapped[byte]) {
        io_raise(vm, &terminal->device, "ZCTRAP", "received a character that CTRAP names");
    }
    if (terminal->terminators[byte] || (byte == KEY_ESCAPE && terminal->escapes)) {
        buffer_append(text, single ? key : TEXT(""));
        return KEY_TERMINATES;
    }
    if (edits && byte == KEY_END && text->length == 0) {
        return KEY_ENDS_INPUT;
    }
    if (edits && (byte == KEY_DELETE || byte == '\b' || byte == KEY_KILL)) {
        for (bool more = true; more && text->length != 0; more = byte == KEY_KILL) {
            erase(vm, terminal, text);
        }
        return KEY_EDITS;
    }
    vm_check_length(vm, text->length + key.length);
    buffer_append(text, key);
    echo(vm, terminal, key, key_width(vm, key));
    return KEY_EDITS;
}

static Arrival read_terminal(Vm *vm, Device *device, const ReadRequest *request, Buffer *text) {
    Principal *terminal = (Principal *)device;
    const bool utf8 = mumps_state(vm)->settings.utf8;
    if (!terminal->type_ahead) {
        discard_input(terminal);
    }
    Arrival arrival = ARRIVAL_DATA;
    KeyEffect effect = KEY_EDITS;
    while (effect == KEY_EDITS && (text->length < request->most ||
                                   (utf8 && unicode_count(buffer_text(text)) < request->most))) {
        const int byte = peek(vm, terminal, request->deadline, &arrival);
        if (byte < 0) {
            break;
        }
        terminal->channel.taken++;
        effect = press(vm, terminal, byte, request->single, text);
    }
    if (effect != KEY_TERMINATES) {
        value_replace(&device->status.key, string_empty());
    }
    value_replace(&device->status.ending, value_copy(&device->status.key));
    return effect == KEY_ENDS_INPUT ? ARRIVAL_END : arrival;
}

static void describe_terminal(const Device *device, Buffer *out) {
    const Principal *terminal = (const Principal *)device;
    buffer_format(out, "%s%s%s%s", terminal->echoes ? "" : "NOECHO ",
                  terminal->passes_through ? "PAST " : "NOPAST ",
                  terminal->escapes ? "" : "NOESCA ", terminal->type_ahead ? "TYPE " : "NOTYPE ");
}

const DeviceClass standard_class = {
    .name = "RMS STREAM",
    .size = sizeof(Principal),
    .open = open_standard,
    .release = release_principal,
    .control = io_screen_control,
};

const DeviceClass terminal_class = {
    .name = "TERMINAL",
    .size = sizeof(Principal),
    .open = open_terminal,
    .use = use_terminal,
    .release = release_principal,
    .begin_writing = begin_writing,
    .read = read_terminal,
    .control = io_screen_control,
    .describe = describe_terminal,
};
