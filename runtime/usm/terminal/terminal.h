/* What the terminal's procedures are built from. A procedure starts with terminal_begin, and may
 * then raise an error at any point, since all that it allocates is the terminal's. */
#ifndef PATOIS_RUNTIME_USM_TERMINAL_TERMINAL_H
#define PATOIS_RUNTIME_USM_TERMINAL_TERMINAL_H

#include "runtime/usm/terminal/device.h"

typedef struct Terminal {
    Vm *vm;
    Device *device; /* NULL until it is needed, and again once a window has closed */
    bool is_window;
    Arena arena; /* emptied by terminal_begin */
    Buffer answer;
    Buffer row;
    int transaction_count;
} Terminal;

typedef struct Lines {
    Text *items;
    size_t count;
} Lines;

Terminal *terminal_begin(Vm *vm);

/* Gives the ordinary screen back, if a window has it. */
void terminal_close(Vm *vm);
void terminal_free(Vm *vm);

/* Empties the stack into lines of text. */
Lines terminal_take_lines(Terminal *terminal);

/* A copy with a space for each control character. */
Text terminal_printable(Terminal *terminal, Text text);

/* The screen with these lines at its top or its bottom. Too many is an error. */
Screen terminal_screen(Terminal *terminal, Lines lines, bool at_bottom);

/* Shows the screen, and waits. */
Event terminal_ask(Terminal *terminal, Screen *screen);

static inline bool event_is_key(Event event, int key) {
    return event.kind == EVENT_KEY && event.number == key;
}

static inline bool event_cancels(Event event) {
    return event.kind == EVENT_TIMEOUT || event_is_key(event, KEYPAD_CANCEL);
}

/* The option chosen, counting from 1; or -1. */
int terminal_menu(Terminal *terminal, Lines title, Lines options, int first);

/* Edits the answers, which stand beside the last of the lines. False if that was cancelled. */
bool terminal_form(Terminal *terminal, Lines lines, Lines answers, Wanted wanted);

typedef enum Alignment {
    ALIGN_LEFT = -1,
    ALIGN_CENTRE,
    ALIGN_RIGHT
} Alignment;

enum {
    FONT_NORMAL = 0,
    FONT_WIDE = 0x10,
    FONT_TALL = 0x20
};

void terminal_print(Terminal *terminal, Alignment alignment, int font, Text text);

struct tm terminal_clock(const Vm *vm);

#endif
