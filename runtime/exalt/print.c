/* Printed forms, and PRINT. */
#include "runtime/exalt/characters.h"
#include "runtime/exalt/collections.h"
#include "runtime/exalt/number.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    DIGITS = 15,
    LEAST_PLAIN_EXPONENT = -5,
    CHUNK = 65536
};

/* Text goes to the state's buffer, and from there to the output, or else into a string. */
typedef struct Printer {
    Vm *vm;
    Buffer *out;
    bool streams;
} Printer;

static Printer open_printer(Vm *vm, bool streams) {
    Buffer *out = &exalt_state(vm)->printed;
    out->length = 0;
    return (Printer){vm, out, streams};
}

static void send(const Printer *printer) {
    Exalt *exalt = exalt_state(printer->vm);
    const Text text = buffer_text(printer->out);
    const char *feed = memrchr(text.bytes, '\n', text.length);
    const size_t start = feed == NULL ? 0 : (size_t)(feed + 1 - text.bytes);
    exalt->column =
        (feed == NULL ? exalt->column : 0) + characters_count(text_slice(text, start, text.length));
    printer->out->length = 0;
    vm_write(printer->vm, text);
}

static void print_real(Buffer *out, double real) {
    char text[DIGITS + 10];
    snprintf(text, sizeof text, "%.*e", DIGITS - 1, fabs(real));
    const long exponent = strtol(text + DIGITS + 2, NULL, 10);
    text[1] = text[0];
    const char *digits = text + 1;
    size_t length = DIGITS;
    while (length > 1 && digits[length - 1] == '0') {
        length--;
    }
    const bool is_plain = exponent >= LEAST_PLAIN_EXPONENT && exponent < DIGITS;
    const size_t whole = !is_plain ? 1 : exponent < 0 ? 0 : (size_t)exponent + 1;
    buffer_append_string(out, real < 0 ? "-" : "");
    buffer_append(out, whole == 0 ? TEXT("0") : (Text){digits, whole});
    buffer_append_byte(out, '.');
    buffer_repeat(out, '0', whole == 0 ? (size_t)(-exponent - 1) : 0);
    buffer_append(out, length > whole ? (Text){digits + whole, length - whole} : TEXT("0"));
    if (!is_plain) {
        buffer_format(out, "#%ld", exponent);
    }
}

static void print_number(Buffer *out, Numeric x) {
    if (x.kind == KIND_INTEGER) {
        char space[INTEGER_TEXT_SIZE];
        buffer_append(out, text_from_integer(x.integer, space));
        return;
    }
    print_real(out, x.parts[0]);
    for (size_t part = 1; part < array_element_size(x.kind) / sizeof(double); part++) {
        buffer_append_string(out, x.parts[part] < 0 ? "" : "+");
        print_real(out, x.parts[part]);
        buffer_format(out, "&%c", "IJK"[part - 1]);
    }
}

static void print_value(const Printer *printer, Value value);

/* An array inside another value is in parentheses. */
static void print_inner(const Printer *printer, Value value) {
    buffer_append_string(printer->out, array_of(value) != NULL ? "(" : "");
    print_value(printer, value);
    buffer_append_string(printer->out, array_of(value) != NULL ? ")" : "");
}

static void print_array(const Printer *printer, const Array *array) {
    array_check_walk(printer->vm, array);
    const Shape *shape = &array->shape;
    const size_t row = shape->lengths[shape->rank - 1];
    const size_t plane = shape_span(shape, shape->rank < 2 ? 0 : shape->rank - 2, shape->rank);
    const size_t mark = exalt_mark(printer->vm);
    for (size_t index = 0; index < array->count; index++) {
        if (index != 0) {
            buffer_append_string(printer->out, index % row != 0     ? " "
                                               : index % plane != 0 ? "\n"
                                                                    : "\n\n");
        }
        print_inner(printer, array_peek(printer->vm, array, index));
        exalt_release(printer->vm, mark);
    }
}

/* As _S would make it. An end that is itself left out has < or > before it. */
static void print_set(const Printer *printer, const Set *set) {
    Buffer *out = printer->out;
    const bool is_discrete = set->member <= KIND_INTEGER;
    buffer_append_string(out, set->starts_inside ? "&COMP _S(" : "_S(");
    for (size_t index = 0; index < set->count; index += 2) {
        const Cut low = set->cuts[index];
        Cut high = {
            value_from_words(low.value.words.head, set->member == KIND_LOGICAL ? 1 : INT64_MAX),
            true};
        if (index + 1 < set->count) {
            high = set->cuts[index + 1];
            high.value.words.body -= is_discrete;
        }
        buffer_format(out, "%s%s", index == 0 ? "" : ",", low.is_after ? ">" : "");
        print_value(printer, low.value);
        if (exalt_order(low.value, high.value) != 0) {
            buffer_append_string(out, is_discrete || high.is_after ? ":" : ":<");
            print_value(printer, high.value);
        }
    }
    buffer_append_byte(out, ')');
}

static void print_path(const Printer *printer, Value path) {
    Vm *vm = printer->vm;
    if (exalt_is_path(path) && !path_is_finite(path)) {
        buffer_append_string(printer->out, "PATH");
        return;
    }
    const Array *members = array_of(exalt_hold(
        vm, exalt_is_path(path) ? path_members(vm, path) : set_members(vm, set_of(path))));
    for (size_t index = 0; index < members->count; index++) {
        buffer_append_string(printer->out, index == 0 ? "" : " ?/ ");
        print_value(printer, array_values(members)[index]);
    }
    value_release(vm_unhold(vm));
}

static void print_list(const Printer *printer, const List *list) {
    const Array *names = array_of(list->names);
    const bool has_values = list->datum.kind == KIND_LIST;
    buffer_append_string(printer->out, has_values ? "_L(" : "_LMAKE(");
    for (size_t index = 0; index < names->count; index++) {
        buffer_append_string(printer->out, index == 0 ? "" : ",");
        print_inner(printer, array_values(names)[index]);
        if (has_values) {
            buffer_append_byte(printer->out, '=');
            print_inner(printer, array_values(array_of(list->values))[index]);
        }
    }
    buffer_append_byte(printer->out, ')');
}

static void print_value(const Printer *printer, Value value) {
    const Kind kind = kind_of(value);
    if (array_of(value) != NULL) {
        print_array(printer, array_of(value));
    } else if (kind_is_numeric(kind)) {
        print_number(printer->out, numeric_of(value));
    } else if (kind == KIND_STRING) {
        buffer_append(printer->out, string_text(&value));
    } else if (kind == KIND_LOGICAL) {
        buffer_append_string(printer->out, value.integer ? "_T" : "_F");
    } else if (kind == KIND_PATH) {
        print_path(printer, value);
    } else if (set_of(value) != NULL) {
        print_set(printer, set_of(value));
    } else if (list_of(value) != NULL) {
        print_list(printer, list_of(value));
    } else {
        buffer_append_string(printer->out, kind_name(kind));
    }
    if (!printer->streams) {
        vm_check_length(printer->vm, printer->out->length);
    } else if (printer->out->length >= CHUNK) {
        send(printer);
    }
}

Value exalt_to_string(Vm *vm, Value value) {
    const Printer printer = open_printer(vm, false);
    print_value(&printer, value);
    vm_check_length(vm, printer.out->length);
    return string_from_text(buffer_text(printer.out));
}

ELEMENTWISE(number_digits, "_PFIN", STRING) {
    if (in[0]->tag != VALUE_INTEGER && in[0]->tag != VALUE_REAL) {
        exalt_reject(vm, mapping->name, in, count, NULL);
    }
    const Printer printer = open_printer(vm, false);
    print_value(&printer, *in[0]);
    const Text text = buffer_text(printer.out);
    return string_from_text(text_slice(text, text.bytes[0] == '-', text.length));
}

static Value print_items(Vm *vm, Value *const *in, size_t count, const char *end) {
    const Printer printer = open_printer(vm, true);
    for (size_t index = 0; index < count; index++) {
        buffer_append_string(printer.out, index == 0 ? "" : " ");
        print_value(&printer, *in[index]);
    }
    buffer_append_string(printer.out, end);
    send(&printer);
    return value_undefined();
}

NATIVE(exalt_print_line) {
    return print_items(vm, in, count, "\n");
}

NATIVE(exalt_print_open) {
    return print_items(vm, in, count, "");
}

NATIVE(exalt_print_tab) {
    const int64_t column = exalt_whole(vm, *in[0], "a column");
    const size_t before = column < 1 ? 0 : (size_t)column - 1;
    const size_t done = exalt_state(vm)->column;
    vm_check_length(vm, before);
    const Printer printer = open_printer(vm, true);
    buffer_repeat(printer.out, ' ', before > done ? before - done : 0);
    send(&printer);
    return value_undefined();
}
