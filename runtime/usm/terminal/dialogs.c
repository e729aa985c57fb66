/* The screen's procedures: messages, menus and forms. */
#include "runtime/usm/data/data_file.h"
#include "runtime/usm/terminal/terminal.h"

NATIVE(usm_screen) {
    Terminal *terminal = terminal_begin(vm);
    const Screen screen = terminal_screen(terminal, terminal_take_lines(terminal), false);
    terminal->device->show(terminal->device, &screen);
    return value_undefined();
}

NATIVE(usm_any_key) {
    Terminal *terminal = terminal_begin(vm);
    Screen screen = terminal_screen(terminal, terminal_take_lines(terminal), true);
    screen.wanted = WANT_KEY;
    screen.can_wait = true;
    return value_integer(terminal_ask(terminal, &screen).number);
}

typedef struct Menu {
    int count;
    int current; /* from 1 */
    int top;     /* the first option on the screen */
    int typed;   /* the digits so far */
} Menu;

/* Digits run together for as long as they name an option, so 1 then 2 reaches the twelfth. */
static void move_in_menu(Menu *menu, int key) {
    if (key >= '0' && key <= '9') {
        const int digit = key - '0';
        menu->typed = menu->typed * 10 + digit <= menu->count ? menu->typed * 10 + digit : digit;
        menu->current =
            menu->typed >= 1 && menu->typed <= menu->count ? menu->typed : menu->current;
        return;
    }
    menu->typed = 0;
    menu->current += key == KEYPAD_DOWN && menu->current < menu->count;
    menu->current -= key == KEYPAD_UP && menu->current > 1;
}

static void lay_out_menu(Menu *menu, Screen *screen, int first_row, Lines options) {
    const int rows = SCREEN_ROWS - first_row;
    menu->top = menu->current < menu->top ? menu->current : menu->top;
    menu->top = menu->current >= menu->top + rows ? menu->current - rows + 1 : menu->top;
    for (int row = 0; row < rows && menu->top + row <= menu->count; row++) {
        screen->rows[first_row + row] = options.items[menu->top + row - 1];
    }
    screen->cursor = first_row + menu->current - menu->top;
}

int terminal_menu(Terminal *terminal, Lines title, Lines options, int first) {
    if (title.count >= SCREEN_ROWS) {
        usm_raise(terminal->vm, USM_STACK_OVERFLOW,
                  "a title of %zu lines leaves no room for options; .clear the stack first",
                  title.count);
    }
    Screen screen = terminal_screen(terminal, title, false);
    screen.wanted = WANT_CHOICE;
    Menu menu = {.count = (int)options.count, .top = 1};
    menu.current = first >= 1 && first <= menu.count ? first : 1;
    for (;;) {
        lay_out_menu(&menu, &screen, (int)title.count, options);
        const Event event = terminal_ask(terminal, &screen);
        if (event_cancels(event)) {
            return -1;
        }
        if (event_is_key(event, KEYPAD_ENTER)) {
            return menu.count == 0 ? -1 : menu.current;
        }
        if (event.kind == EVENT_KEY) {
            move_in_menu(&menu, event.number);
        } else if (event.number >= 1 && event.number <= menu.count) {
            return event.number;
        } else {
            terminal->device->refuse(terminal->device, "the menu has no such option");
        }
    }
}

NATIVE(usm_menu) {
    Terminal *terminal = terminal_begin(vm);
    const Lines lines = terminal_take_lines(terminal);
    if (lines.count == 0) {
        usm_raise(vm, USM_STACK_UNDERFLOW,
                  ".Menu needs a title and options under its first choice");
    }
    const Lines options = {lines.items + 1, lines.count - 1};
    return value_integer(
        terminal_menu(terminal, (Lines){lines.items, 1}, options, usm_as_number(in[0])));
}

NATIVE(usm_file_menu) {
    Terminal *terminal = terminal_begin(vm);
    const DataFile *file = data_open_existing(vm, USM_TEXT(in[0]));
    Lines options = {ARENA_ARRAY(&terminal->arena, Text, file->records.count), file->records.count};
    for (size_t index = 0; index < options.count; index++) {
        options.items[index] =
            terminal_printable(terminal, string_text(&file->records.items[index]));
    }
    /* What follows a file's last line end counts as a record, but is nothing to choose. */
    while (options.count != 0 && options.items[options.count - 1].length == 0) {
        options.count--;
    }
    const Lines title = terminal_take_lines(terminal);
    return value_integer(terminal_menu(terminal, title, options, usm_as_number(in[1])));
}

/* A question and its answer. The row being edited shows its end, with room for the cursor. */
static Text form_row(Terminal *terminal, Text question, Text answer, Wanted wanted, bool active) {
    Buffer *row = &terminal->row;
    row->length = 0;
    buffer_append(row, question);
    if (wanted == WANT_SECRET) {
        buffer_repeat(row, '*', count_columns(answer));
    } else {
        buffer_append(row, answer);
    }
    const Text text = buffer_text(row);
    const size_t columns = count_columns(text);
    const size_t hidden = active && columns >= SCREEN_COLUMNS ? columns - SCREEN_COLUMNS + 1 : 0;
    return terminal_printable(terminal,
                              text_slice(text, columns_to_bytes(text, hidden), text.length));
}

/* The keypad has no bar, so that no answer can add a field to a record. */
static bool edit_answer(Terminal *terminal, Text *answer, Event event) {
    Buffer *edited = &terminal->answer;
    edited->length = 0;
    if (event.kind == EVENT_ANSWER) {
        buffer_append(edited, event.text);
    } else if (event.number == KEYPAD_ERASE && answer->length != 0) {
        buffer_append(
            edited, text_slice(*answer, 0, columns_to_bytes(*answer, count_columns(*answer) - 1)));
    } else if (event.number != KEYPAD_CLEAR) {
        buffer_append(edited, *answer);
        if (event.number >= ' ') {
            buffer_append_byte(edited, (char)event.number);
        }
    }
    const bool has_bar = event.kind == EVENT_ANSWER
                             ? memchr(event.text.bytes, '|', event.text.length) != NULL
                             : event.number == '|';
    if (has_bar || (edited->length > LONGEST_ANSWER && edited->length > answer->length)) {
        terminal->device->refuse(terminal->device,
                                 has_bar ? "the keypad has no '|'" : "the answer is too long");
        return false;
    }
    *answer = arena_copy(&terminal->arena, buffer_text(edited));
    return true;
}

bool terminal_form(Terminal *terminal, Lines lines, Lines answers, Wanted wanted) {
    Screen screen = terminal_screen(terminal, lines, true);
    screen.wanted = answers.count == 0 ? WANT_KEY : wanted;
    if (answers.count == 0) {
        return !event_cancels(terminal_ask(terminal, &screen));
    }
    const Text *questions = lines.items + lines.count - answers.count;
    const size_t first_row = SCREEN_ROWS - answers.count;
    for (size_t current = 0; current < answers.count;) {
        for (size_t index = 0; index < answers.count; index++) {
            screen.rows[first_row + index] = form_row(
                terminal, questions[index], answers.items[index], wanted, index == current);
        }
        screen.cursor = (int)(first_row + current);
        const Event event = terminal_ask(terminal, &screen);
        if (event_cancels(event)) {
            return false;
        }
        if (event_is_key(event, KEYPAD_UP)) {
            current -= current > 0;
        } else if (event_is_key(event, KEYPAD_DOWN)) {
            current += current + 1 < answers.count;
        } else if (event_is_key(event, KEYPAD_ENTER) ||
                   (edit_answer(terminal, &answers.items[current], event) &&
                    event.kind == EVENT_ANSWER)) {
            current++;
        }
    }
    return true;
}

NATIVE(usm_form) {
    Terminal *terminal = terminal_begin(vm);
    const Lines lines = terminal_take_lines(terminal);
    if (lines.count < count) {
        usm_raise(vm, USM_STACK_UNDERFLOW,
                  ".Form needs a line for each of its %zu outputs, but the stack holds %zu", count,
                  lines.count);
    }
    const Lines answers = {ARENA_ARRAY(&terminal->arena, Text, count), count};
    for (size_t index = 0; index < count; index++) {
        answers.items[index] = arena_copy(&terminal->arena, USM_TEXT(in[index]));
    }
    const bool accepted = terminal_form(terminal, lines, answers, WANT_TEXT);
    for (size_t index = 0; index < count; index++) {
        usm_stack_add(vm, string_from_text(accepted ? answers.items[index] : USM_TEXT(in[index])));
    }
    return value_undefined();
}
