/* The printer, and the two procedures for tracing.
 *
 * A character cell cannot grow. So a wide font puts a space after each character, and a tall one
 * takes a second row, which underlines the first. */
#include "runtime/usm/terminal/terminal.h"

static void print_row(Terminal *terminal, Alignment alignment, int font, Text text) {
    const size_t spacing = font & FONT_WIDE ? 1 : 0;
    const size_t columns = count_columns(text) * (1 + spacing);
    const size_t margin = (PAPER_COLUMNS - columns) * (size_t)(alignment - ALIGN_LEFT) / 2;
    Buffer *row = &terminal->row;
    row->length = 0;
    buffer_repeat(row, ' ', margin);
    while (text.length != 0) {
        const size_t length = columns_to_bytes(text, 1);
        buffer_append(row, text_slice(text, 0, length));
        buffer_repeat(row, ' ', spacing);
        text = text_slice(text, length, text.length);
    }
    while (row->length != 0 && row->bytes[row->length - 1] == ' ') {
        row->length--;
    }
    terminal->device->print(terminal->device, buffer_text(row), font != FONT_NORMAL);
    if (font & FONT_TALL) {
        const size_t used = count_columns(buffer_text(row));
        row->length = used == 0 ? 0 : margin;
        buffer_repeat(row, '=', used - row->length);
        terminal->device->print(terminal->device, buffer_text(row), true);
    }
}

void terminal_print(Terminal *terminal, Alignment alignment, int font, Text text) {
    text = terminal_printable(terminal, text);
    do {
        const size_t length = columns_to_bytes(text, PAPER_COLUMNS / (font & FONT_WIDE ? 2 : 1));
        print_row(terminal, alignment, font, text_slice(text, 0, length));
        text = text_slice(text, length, text.length);
    } while (text.length != 0);
}

static bool is_one_of(const Value *value, int32_t lowest, int32_t step, int32_t highest) {
    const int32_t number = usm_as_number(value);
    return number >= lowest && number <= highest && (number - lowest) % step == 0 &&
           text_equal(USM_TEXT(value), text_from_integer(number, (char[INTEGER_TEXT_SIZE]){0}));
}

/* Nothing is printed unless all of it can be. */
static void check_receipt(Vm *vm, const Value *values, size_t count) {
    for (size_t index = 0; index + 3 <= count; index += 3) {
        if (!is_one_of(&values[index], ALIGN_LEFT, 1, ALIGN_RIGHT) ||
            !is_one_of(&values[index + 1], FONT_NORMAL, FONT_WIDE, FONT_WIDE | FONT_TALL)) {
            usm_raise(
                vm, USM_BAD_VALUE,
                "line %zu of the receipt must start with an alignment (-1, 0 or 1) and a font "
                "(0, 10H, 20H or 30H); was the stack clear?",
                index / 3 + 1);
        }
    }
    if (count % 3 != 0) {
        usm_raise(vm, USM_STACK_UNDERFLOW,
                  "each line of a receipt needs an alignment, a font and a string, but the stack "
                  "holds %zu values",
                  count);
    }
}

NATIVE(usm_receipt) {
    Usm *usm = usm_state(vm);
    check_receipt(vm, usm->stack.items, usm->stack.count);
    Terminal *terminal = terminal_begin(vm);
    for (size_t index = 0; index < usm->stack.count; index += 3) {
        const Value *line = &usm->stack.items[index];
        terminal_print(terminal, (Alignment)usm_as_number(&line[0]), usm_as_number(&line[1]),
                       USM_TEXT(&line[2]));
    }
    usm_clear_stack(usm);
    return value_undefined();
}

/* These two never open a window, so a program that only traces keeps the ordinary screen. */
static bool trace_plainly(Vm *vm, Text text) {
    const Terminal *terminal = usm_state(vm)->terminal;
    if (terminal != NULL && terminal->is_window) {
        return false;
    }
    vm_write(vm, text);
    vm_write(vm, TEXT("\n"));
    return true;
}

NATIVE(usm_test_print) {
    const Text text = USM_TEXT(in[0]);
    if (!trace_plainly(vm, text)) {
        terminal_print(terminal_begin(vm), ALIGN_LEFT, FONT_NORMAL, text);
    }
    return value_undefined();
}

NATIVE(usm_test_display) {
    const Text text = USM_TEXT(in[0]);
    if (!trace_plainly(vm, text)) {
        Terminal *terminal = terminal_begin(vm);
        terminal->device->trace(terminal->device, terminal_printable(terminal, text));
    }
    return value_undefined();
}
