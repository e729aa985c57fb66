/* The one interface between the terminal's procedures and whatever plays its screen, keypad, card
 * reader and printer: window.c for a person, or script.c for files and pipes. */
#ifndef PATOIS_RUNTIME_USM_TERMINAL_DEVICE_H
#define PATOIS_RUNTIME_USM_TERMINAL_DEVICE_H

#include "runtime/usm/state.h"

enum {
    SCREEN_ROWS = 8,
    SCREEN_COLUMNS = 32,
    PAPER_COLUMNS = 40,
    LONGEST_ANSWER = 255
};

/* Other keys give their ASCII codes. */
enum {
    KEYPAD_ERASE = 0x08,
    KEYPAD_DOWN = 0x0A,
    KEYPAD_UP = 0x0B,
    KEYPAD_CANCEL = 0x0C,
    KEYPAD_ENTER = 0x0D,
    KEYPAD_CLEAR = 0x15
};

typedef enum Wanted {
    WANT_NOTHING,
    WANT_KEY,
    WANT_CHOICE,
    WANT_TEXT,
    WANT_SECRET,
    WANT_CARD
} Wanted;

/* Text for a device has no control characters. */
typedef struct Screen {
    Text rows[SCREEN_ROWS];
    Wanted wanted;
    int cursor;    /* the row of the option or the answer, if one is wanted */
    bool is_new;   /* and not the last one again, as a key has changed it */
    bool can_wait; /* for ever */
} Screen;

typedef enum EventKind {
    EVENT_KEY,
    EVENT_TIMEOUT,
    EVENT_CHOICE, /* an option's number, and Enter */
    EVENT_ANSWER, /* a whole answer, and Enter */
    EVENT_SWIPE
} EventKind;

typedef struct Event {
    EventKind kind;
    int number; /* of the key or the option */
    Text text;  /* valid until the next event */
} Event;

typedef struct Device Device;

struct Device {
    void (*show)(Device *device, const Screen *screen);
    /* Waits for something that the screen last shown wants. */
    Event (*listen)(Device *device);
    /* Raises an error about the last event, or ignores it as a keypad would. */
    void (*refuse)(Device *device, const char *reason);
    void (*print)(Device *device, Text row, bool heavy);
    /* Scrolls the value of a .TestDisp onto the screen. Only a window has this. */
    void (*trace)(Device *device, Text row);
    /* Frees it. Must not raise an error. */
    void (*close)(Device *device);
};

Device *script_open(Vm *vm);

/* NULL if the terminal cannot be drawn on. */
Device *window_open(Vm *vm);

/* Columns count characters. This is the length in bytes of the first `columns` of them. */
size_t columns_to_bytes(Text text, size_t columns);
size_t count_columns(Text text);

/* Appends the screen in a frame, as plain text. */
void screen_describe(Buffer *out, const Screen *screen);

#endif
