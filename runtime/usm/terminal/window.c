/* The terminal for a person, drawn with ncurses: the screen, help for the keypad, and the paper.
 * Everything is redrawn from this state after each change, so a resize needs nothing more. */
#include "runtime/base/library.h"
#include "runtime/usm/terminal/device.h"

#define NCURSES_NOMACROS
#include <locale.h>
#include <ncurses.h>
#include <poll.h>
#include <unistd.h>

#define CURSES_FUNCTIONS(FUNCTION)                                                                 \
    FUNCTION(newterm)                                                                              \
    FUNCTION(newwin)                                                                               \
    FUNCTION(delwin)                                                                               \
    FUNCTION(endwin)                                                                               \
    FUNCTION(cbreak)                                                                               \
    FUNCTION(noecho)                                                                               \
    FUNCTION(nonl)                                                                                 \
    FUNCTION(keypad)                                                                               \
    FUNCTION(set_escdelay)                                                                         \
    FUNCTION(wtimeout)                                                                             \
    FUNCTION(wgetch)                                                                               \
    FUNCTION(werase)                                                                               \
    FUNCTION(wmove)                                                                                \
    FUNCTION(waddnstr)                                                                             \
    FUNCTION(wattrset)                                                                             \
    FUNCTION(wrefresh)                                                                             \
    FUNCTION(curs_set) FUNCTION(getmaxx) FUNCTION(getmaxy) FUNCTION(beep) FUNCTION(tigetstr)

typedef struct Curses {
#define FUNCTION(name) __typeof__(name) *(name);
    CURSES_FUNCTIONS(FUNCTION)
#undef FUNCTION
} Curses;

enum {
    HELP_TOP = SCREEN_ROWS + 3,
    HELP_ROWS = 5,
    PAPER_LEFT = SCREEN_COLUMNS + 4,
    MOST_PAPER_ROWS = 20000,
    PAGE_ROWS = 10,
    ESCAPE = 27,
    ESCAPE_MILLISECONDS = 50,
    /* A signal that comes just before a wait is noticed after this long. */
    SLICE_MILLISECONDS = 200
};

/* Room for a row of the screen or the paper, at four bytes a character. */
typedef struct Row {
    char bytes[PAPER_COLUMNS * 4];
    uint8_t length;
    bool heavy;
} Row;

typedef struct Window {
    Device device;
    Vm *vm;
    Curses curses;
    WINDOW *canvas;
    Screen screen; /* its text is in `rows` */
    Row rows[SCREEN_ROWS];
    VECTOR(Row) paper;
    size_t scrolled; /* rows of paper wound back */
    Buffer swipe;    /* as far as it has been typed */
} Window;

static const char *const help[][HELP_ROWS] = {
    [WANT_NOTHING] = {""},
    [WANT_KEY] = {"Enter     the Enter key", "Esc       the Cancel key"},
    [WANT_CHOICE] = {"Up Down   move", "0-9       jump to an option", "Enter     choose",
                     "Esc       cancel"},
    [WANT_TEXT] = {"Enter     next line, or finish", "Up Down   change line",
                   "Backspace erase; Ctrl-U erases all", "Esc       cancel"},
    [WANT_SECRET] = {"Enter     finish", "Backspace erase; Ctrl-U erases all", "Esc       cancel"},
    [WANT_CARD] = {"F2        swipe test card ...1111", "F3        swipe refused ...0002",
                   "% or ;    type tracks, then Enter", "Enter     no swipe", "Esc       cancel"},
};

static const char *const test_cards[] = {
    "%B4111111111111111^TEST/CARD^9912101?;4111111111111111=9912101?",
    "%B4000000000000002^REFUSED/CARD^9912101?;4000000000000002=9912101?",
};

static Row make_row(Text text, size_t columns, bool heavy) {
    Row row = {.heavy = heavy};
    const size_t length = columns_to_bytes(text, columns);
    row.length = (uint8_t)(length < sizeof row.bytes ? length : sizeof row.bytes);
    text_copy(row.bytes, (Text){text.bytes, row.length});
    return row;
}

static Text row_text(const Row *row) {
    return (Text){row->bytes, row->length};
}

/* Clips, so that nothing wraps in a small window. */
static void put(const Window *window, int y, int x, Text text, int attributes) {
    const Curses *curses = &window->curses;
    const int room = curses->getmaxx(window->canvas) - x;
    if (room > 0 && text.length != 0 && curses->wmove(window->canvas, y, x) == OK) {
        curses->wattrset(window->canvas, attributes);
        curses->waddnstr(window->canvas, text.bytes, (int)columns_to_bytes(text, (size_t)room));
    }
}

static void fill(const Window *window, int y, int x, int columns, char byte, int attributes) {
    char run[PAPER_COLUMNS];
    memset(run, byte, sizeof run);
    put(window, y, x, (Text){run, (size_t)columns}, attributes);
}

static void draw_edge(const Window *window, int y, int x, int columns, Text title) {
    put(window, y, x, TEXT("+"), A_NORMAL);
    fill(window, y, x + 1, columns, '-', A_NORMAL);
    put(window, y, x + 2, title, A_NORMAL);
    put(window, y, x + columns + 1, TEXT("+"), A_NORMAL);
}

static void draw_row(const Window *window, int y, int x, int columns, Text text, int attributes) {
    put(window, y, x, TEXT("|"), A_NORMAL);
    fill(window, y, x + 1, columns, ' ', attributes);
    put(window, y, x + 1, text, attributes);
    put(window, y, x + columns + 1, TEXT("|"), A_NORMAL);
}

static void draw_screen(const Window *window) {
    const Screen *screen = &window->screen;
    draw_edge(window, 0, 0, SCREEN_COLUMNS, TEXT(" Simulated terminal "));
    for (int index = 0; index < SCREEN_ROWS; index++) {
        const bool chosen = screen->wanted == WANT_CHOICE && index == screen->cursor;
        draw_row(window, index + 1, 0, SCREEN_COLUMNS, screen->rows[index],
                 (int)(chosen ? A_REVERSE : A_NORMAL));
        put(window, index + 1, 0, chosen ? TEXT(">") : TEXT(""), A_BOLD);
    }
    draw_edge(window, SCREEN_ROWS + 1, 0, SCREEN_COLUMNS, TEXT(""));
    int y = HELP_TOP;
    for (int index = 0; index < HELP_ROWS && help[screen->wanted][index] != NULL; index++) {
        put(window, y++, 0, text_from(help[screen->wanted][index]), A_NORMAL);
    }
    put(window, y++, 0, TEXT("PgUp PgDn wind the paper"), A_NORMAL);
    put(window, y, 0, TEXT("Ctrl-C    stop the program"), A_NORMAL);
    if (window->swipe.length != 0) {
        put(window, HELP_TOP - 1, 0, TEXT("Reading the card..."), A_BOLD);
    }
}

/* Beside the screen if there is room, and else under the help. */
static void draw_paper(const Window *window) {
    const Curses *curses = &window->curses;
    const bool beside = curses->getmaxx(window->canvas) >= PAPER_LEFT + PAPER_COLUMNS + 2;
    const int x = beside ? PAPER_LEFT : 0;
    const int top = beside ? 0 : HELP_TOP + HELP_ROWS + 2;
    const int room = curses->getmaxy(window->canvas) - top - 1;
    size_t index = window->paper.count - window->scrolled;
    index = room > 0 && index > (size_t)room ? index - (size_t)room : 0;
    draw_edge(window, top, x, PAPER_COLUMNS, TEXT(" Paper "));
    for (int y = top + 1; y <= top + room; y++, index++) {
        const Row *row = index < window->paper.count ? &window->paper.items[index] : &(Row){0};
        draw_row(window, y, x, PAPER_COLUMNS, row_text(row), (int)(row->heavy ? A_BOLD : A_NORMAL));
    }
}

static void draw(const Window *window) {
    const Curses *curses = &window->curses;
    const Screen *screen = &window->screen;
    const bool editing = screen->wanted == WANT_TEXT || screen->wanted == WANT_SECRET;
    curses->werase(window->canvas);
    draw_screen(window);
    draw_paper(window);
    curses->curs_set(editing);
    if (editing) {
        const int x = (int)count_columns(screen->rows[screen->cursor]) + 1;
        put(window, screen->cursor + 1, x, TEXT("_"), A_NORMAL);
        curses->wmove(window->canvas, screen->cursor + 1, x);
    }
    curses->wrefresh(window->canvas);
}

static void show(Device *device, const Screen *screen) {
    Window *window = (Window *)device;
    Row rows[SCREEN_ROWS];
    for (int index = 0; index < SCREEN_ROWS; index++) {
        rows[index] = make_row(screen->rows[index], SCREEN_COLUMNS, false);
    }
    window->screen = *screen;
    for (int index = 0; index < SCREEN_ROWS; index++) {
        window->rows[index] = rows[index];
        window->screen.rows[index] = row_text(&window->rows[index]);
    }
    window->swipe.length = 0;
    draw(window);
}

static void scroll_in(Device *device, Text row) {
    do {
        Screen screen = {0};
        memcpy(screen.rows, ((Window *)device)->screen.rows + 1, sizeof(Text) * (SCREEN_ROWS - 1));
        screen.rows[SCREEN_ROWS - 1] = row;
        show(device, &screen);
        row = text_slice(row, columns_to_bytes(row, SCREEN_COLUMNS), row.length);
    } while (row.length != 0);
}

static void print(Device *device, Text row, bool heavy) {
    Window *window = (Window *)device;
    if (window->paper.count == MOST_PAPER_ROWS) {
        window->paper.count /= 2;
        memcpy(window->paper.items, window->paper.items + window->paper.count,
               window->paper.count * sizeof(Row));
    }
    VECTOR_PUSH(&window->paper, make_row(row, PAPER_COLUMNS, heavy));
    window->scrolled = 0;
    draw(window);
}

static void refuse(Device *device, UNUSED const char *reason) {
    ((Window *)device)->curses.beep();
}

static int64_t milliseconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* ERR if the time ran out. */
static int wait_for_key(const Window *window) {
    const int seconds =
        window->screen.can_wait ? 0 : usm_state(window->vm)->settings.timeout_seconds;
    const int64_t deadline = milliseconds_now() + (int64_t)seconds * 1000;
    int key = ERR;
    while (key == ERR && (seconds == 0 || milliseconds_now() < deadline)) {
        key = window->curses.wgetch(window->canvas);
        usm_poll(window->vm);
        struct pollfd keyboard = {.fd = STDIN_FILENO};
        if (key == ERR && poll(&keyboard, 1, 0) > 0) {
            usm_raise(window->vm, USM_INPUT_ERROR, "the keyboard has gone away");
        }
    }
    return key;
}

/* 0 for a key that the keypad lacks. */
static int keypad_code(int key) {
    static const int keys[][2] = {
        {'\r', KEYPAD_ENTER},         {'\n', KEYPAD_ENTER},          {KEY_ENTER, KEYPAD_ENTER},
        {ESCAPE, KEYPAD_CANCEL},      {KEY_UP, KEYPAD_UP},           {KEY_DOWN, KEYPAD_DOWN},
        {0x7F, KEYPAD_ERASE},         {KEY_BACKSPACE, KEYPAD_ERASE}, {'\b', KEYPAD_ERASE},
        {KEYPAD_CLEAR, KEYPAD_CLEAR},
    };
    for (size_t index = 0; index < COUNT_OF(keys); index++) {
        if (keys[index][0] == key) {
            return keys[index][1];
        }
    }
    return key >= ' ' && key <= UINT8_MAX ? key : 0;
}

/* A reader that plugs in as a keyboard types the tracks and then Enter. False until a key ends the
 * wait, and then *event is what happened. */
static bool read_card(Window *window, int key, Event *event) {
    Buffer *swipe = &window->swipe;
    const int code = event->number;
    if (key >= KEY_F(2) && key < KEY_F(2) + (int)COUNT_OF(test_cards)) {
        *event = (Event){.kind = EVENT_SWIPE, .text = text_from(test_cards[key - KEY_F(2)])};
        return true;
    }
    if (code == KEYPAD_ENTER && swipe->length != 0) {
        *event = (Event){.kind = EVENT_SWIPE, .text = buffer_text(swipe)};
    } else if (code == KEYPAD_ERASE) {
        swipe->length -= swipe->length != 0;
    } else if (swipe->length == 0 ? code == '%' || code == ';'
                                  : code >= ' ' && swipe->length < LONGEST_ANSWER) {
        buffer_append_byte(swipe, (char)code);
    }
    return code == KEYPAD_ENTER || code == KEYPAD_CANCEL;
}

static Event listen(Device *device) {
    Window *window = (Window *)device;
    for (;; draw(window)) {
        const int key = wait_for_key(window);
        Event event = {.kind = key == ERR ? EVENT_TIMEOUT : EVENT_KEY, .number = keypad_code(key)};
        if (key == KEY_PPAGE && window->scrolled + PAGE_ROWS < window->paper.count) {
            window->scrolled += PAGE_ROWS;
        } else if (key == KEY_NPAGE && window->scrolled != 0) {
            window->scrolled -= PAGE_ROWS;
        } else if (key == ERR ||
                   (window->screen.wanted == WANT_CARD ? read_card(window, key, &event)
                                                       : event.number != 0)) {
            return event;
        }
    }
}

/* The paper stays behind on the ordinary screen, and so does a last screen that nobody answered. */
static void close_window(Device *device) {
    Window *window = (Window *)device;
    window->curses.delwin(window->canvas);
    window->curses.endwin();
    Buffer *out = &vm_output(window->vm)->pending;
    for (size_t index = 0; index < window->paper.count; index++) {
        buffer_append(out, row_text(&window->paper.items[index]));
        buffer_append_byte(out, '\n');
    }
    if (window->screen.wanted == WANT_NOTHING && window->screen.rows[0].bytes != NULL) {
        screen_describe(out, &window->screen);
    }
    VECTOR_FREE(&window->paper);
    buffer_free(&window->swipe);
    memory_free(window);
}

Device *window_open(Vm *vm) {
    Curses curses;
    const LibrarySymbol symbols[] = {
#define FUNCTION(name) LIBRARY_SYMBOL(curses.name, name),
        CURSES_FUNCTIONS(FUNCTION)
#undef FUNCTION
    };
    if (library_load("libncursesw.so.6", symbols, COUNT_OF(symbols)) != NULL) {
        return NULL;
    }
    setlocale(LC_CTYPE, "");
    if (curses.newterm(NULL, stdout, stdin) == NULL) {
        return NULL;
    }
    /* A terminal such as `dumb` is known to ncurses, but cannot move its cursor. */
    WINDOW *canvas = curses.tigetstr("cup") == NULL ? NULL : curses.newwin(0, 0, 0, 0);
    if (canvas == NULL) {
        curses.endwin();
        return NULL;
    }
    curses.cbreak();
    curses.noecho();
    curses.nonl();
    curses.set_escdelay(ESCAPE_MILLISECONDS);
    curses.keypad(canvas, TRUE);
    curses.wtimeout(canvas, SLICE_MILLISECONDS);
    Window *window = memory_allocate(sizeof *window);
    *window = (Window){.device = {show, listen, refuse, print, scroll_in, close_window},
                       .vm = vm,
                       .curses = curses,
                       .canvas = canvas};
    return &window->device;
}
