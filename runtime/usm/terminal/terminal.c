/* The terminal's life, its text, and its clock. */
#include "runtime/usm/terminal/terminal.h"

#include "runtime/usm/data/data_file.h"

#include <errno.h>
#include <unistd.h>

static bool starts_character(char byte) {
    return ((unsigned char)byte & 0xC0) != 0x80;
}

size_t columns_to_bytes(Text text, size_t columns) {
    size_t at = 0;
    for (; at < text.length; at++) {
        if (starts_character(text.bytes[at]) && columns-- == 0) {
            break;
        }
    }
    return at;
}

size_t count_columns(Text text) {
    size_t columns = 0;
    for (size_t at = 0; at < text.length; at++) {
        columns += starts_character(text.bytes[at]);
    }
    return columns;
}

static void describe_edge(Buffer *out) {
    buffer_append_byte(out, '+');
    buffer_repeat(out, '-', SCREEN_COLUMNS);
    buffer_append_string(out, "+\n");
}

void screen_describe(Buffer *out, const Screen *screen) {
    describe_edge(out);
    for (int index = 0; index < SCREEN_ROWS; index++) {
        Text row = screen->rows[index];
        row.length = columns_to_bytes(row, SCREEN_COLUMNS);
        buffer_append_byte(out,
                           screen->wanted == WANT_CHOICE && index == screen->cursor ? '>' : '|');
        buffer_append(out, row);
        buffer_repeat(out, ' ', SCREEN_COLUMNS - count_columns(row));
        buffer_append_string(out, "|\n");
    }
    describe_edge(out);
}

Terminal *terminal_begin(Vm *vm) {
    Usm *usm = usm_state(vm);
    data_save(vm);
    if (usm->terminal == NULL) {
        usm->terminal = memory_allocate_zeroed(1, sizeof(Terminal));
        usm->terminal->vm = vm;
    }
    Terminal *terminal = usm->terminal;
    arena_free(&terminal->arena);
    if (terminal->device == NULL && usm->settings.input_path == NULL && !usm->settings.at_prompt &&
        isatty(STDIN_FILENO) && isatty(STDOUT_FILENO)) {
        vm_flush(vm);
        terminal->device = window_open(vm);
        terminal->is_window = terminal->device != NULL;
    }
    if (terminal->device == NULL) {
        terminal->device = script_open(vm);
    }
    return terminal;
}

void terminal_close(Vm *vm) {
    Terminal *terminal = usm_state(vm)->terminal;
    if (terminal != NULL && terminal->is_window) {
        terminal->device->close(terminal->device);
        terminal->device = NULL;
        terminal->is_window = false;
    }
}

void terminal_free(Vm *vm) {
    Terminal *terminal = usm_state(vm)->terminal;
    if (terminal == NULL) {
        return;
    }
    if (terminal->device != NULL) {
        terminal->device->close(terminal->device);
    }
    arena_free(&terminal->arena);
    buffer_free(&terminal->answer);
    buffer_free(&terminal->row);
    memory_free(terminal);
}

Text terminal_printable(Terminal *terminal, Text text) {
    char *bytes = arena_allocate(&terminal->arena, text.length + 1);
    for (size_t at = 0; at < text.length; at++) {
        const unsigned char byte = (unsigned char)text.bytes[at];
        bytes[at] = (char)(byte < ' ' || byte == 0x7F ? ' ' : byte);
    }
    return (Text){bytes, text.length};
}

Lines terminal_take_lines(Terminal *terminal) {
    Usm *usm = usm_state(terminal->vm);
    const Lines lines = {ARENA_ARRAY(&terminal->arena, Text, usm->stack.count), usm->stack.count};
    for (size_t index = 0; index < lines.count; index++) {
        lines.items[index] = terminal_printable(terminal, USM_TEXT(&usm->stack.items[index]));
    }
    usm_clear_stack(usm);
    return lines;
}

Screen terminal_screen(Terminal *terminal, Lines lines, bool at_bottom) {
    if (lines.count > SCREEN_ROWS) {
        usm_raise(terminal->vm, USM_STACK_OVERFLOW,
                  "the screen has %d lines, but the stack holds %zu; .clear it first", SCREEN_ROWS,
                  lines.count);
    }
    Screen screen = {.is_new = true};
    for (size_t index = 0; index < lines.count; index++) {
        screen.rows[index + (at_bottom ? SCREEN_ROWS - lines.count : 0)] = lines.items[index];
    }
    return screen;
}

Event terminal_ask(Terminal *terminal, Screen *screen) {
    terminal->device->show(terminal->device, screen);
    screen->is_new = false;
    return terminal->device->listen(terminal->device);
}

struct tm terminal_clock(const Vm *vm) {
    const UsmSettings *settings = &usm_state(vm)->settings;
    struct tm clock = settings->clock;
    if (!settings->clock_is_fixed) {
        tzset();
        localtime_r(&(time_t){time(NULL)}, &clock);
    }
    return clock;
}

NATIVE(usm_date) {
    const struct tm clock = terminal_clock(vm);
    char text[32];
    return string_from_text((Text){text, strftime(text, sizeof text, "%Y-%m-%d", &clock)});
}

NATIVE(usm_time) {
    const struct tm clock = terminal_clock(vm);
    char text[32];
    return string_from_text((Text){text, strftime(text, sizeof text, "%H:%M:%S", &clock)});
}

NATIVE(usm_user) {
    return string_from_text(text_from(usm_state(vm)->settings.user));
}

/* While the clock stands still there is nothing to wait for, unless someone is watching. */
NATIVE(usm_wait) {
    const Usm *usm = usm_state(vm);
    const int32_t hundredths = usm_as_number(in[0]);
    const bool watched = usm->terminal != NULL && usm->terminal->is_window;
    usm_poll(vm);
    if (hundredths > 0 && (watched || !usm->settings.clock_is_fixed)) {
        vm_flush(vm);
        struct timespec left = {hundredths / 100, hundredths % 100 * 10000000L};
        while (nanosleep(&left, &left) != 0 && errno == EINTR && !usm->settings.at_prompt) {
            usm_poll(vm);
        }
    }
    return value_undefined();
}
