/* INPUT, and reading values from text. Input is a stream of items, which lines do not divide. */
#include "runtime/base/encoding.h"
#include "runtime/base/file.h"
#include "runtime/exalt/characters.h"
#include "runtime/exalt/number.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    READ_SIZE = 65536,
    LONGEST_QUOTATION = 40,
    CONTROL_Z = 0x1A
};

/* Reads [sign] digits [. digits] [exponent] at *cursor, where the exponent follows # or E. */
static bool read_real(char **cursor, Numeric *number) {
    char *start = *cursor;
    char *next = start + (*start == '+' || *start == '-');
    size_t digits = strspn(next, "0123456789");
    next += digits;
    const char *whole_end = next;
    if (*next == '.') {
        digits += strspn(next + 1, "0123456789");
        next += 1 + strspn(next + 1, "0123456789");
    }
    if (*next == '#' || *next == 'E' || *next == 'e') {
        *next++ = 'e';
        next += *next == '+' || *next == '-';
        next += strspn(next, "0123456789");
    }
    *number = numeric_real(strtod(start, cursor));
    errno = 0;
    const int64_t integer = strtoll(start, NULL, 10);
    if (next == whole_end && errno == 0) {
        *number = numeric_integer(integer);
    }
    return digits != 0 && *cursor == next && isfinite(number->parts[0]);
}

/* A number as PRINT writes it: 3, -2.5#3, 1.0-2.0&I. */
static bool read_number(Vm *vm, char *text, const char *end, Numeric *sum) {
    *sum = numeric_integer(0);
    for (size_t least = 0; least == 0 || text != end;) {
        Numeric term;
        if ((least != 0 && *text != '+' && *text != '-') || !read_real(&text, &term)) {
            return false;
        }
        const int unit = *text == '&' ? (text[1] | 0x20) - 'h' : 0;
        if (unit < (int)least || unit > 3 || (*text == '&' && unit == 0)) {
            return false;
        }
        if (unit != 0) {
            const double coefficient = term.parts[0];
            term = (Numeric){.kind = unit == 1 ? KIND_COMPLEX : KIND_QUATERNION};
            term.parts[unit] = coefficient;
            text += 2;
        }
        *sum = numeric_add(vm, *sum, term);
        least = (size_t)unit + 1;
    }
    return true;
}

Value exalt_from_string(Vm *vm, Text text, Kind kind) {
    if (kind == KIND_STRING) {
        return string_from_text(text);
    }
    while (text.length != 0 && (text.bytes[0] == ' ' || text.bytes[text.length - 1] == ' ')) {
        text = text.bytes[0] == ' ' ? text_slice(text, 1, text.length)
                                    : text_slice(text, 0, text.length - 1);
    }
    const bool is_marked = text.length == 2 && text.bytes[0] == '_';
    if ((kind == KIND_LOGICAL && (is_marked || text.length == 1)) ||
        (kind == KIND_MUTABLE && is_marked)) {
        const int letter = text.bytes[text.length - 1] | 0x20;
        if (letter == 't' || letter == 'f') {
            return value_logical(letter == 't');
        }
    }
    Buffer *copy = vm_scratch(vm);
    buffer_append(copy, text);
    buffer_string(copy);
    Numeric number;
    if (!read_number(vm, copy->bytes, copy->bytes + copy->length, &number)) {
        return kind == KIND_MUTABLE ? string_from_text(text) : value_undefined();
    }
    if (kind == KIND_INTEGER && number.kind == KIND_REAL &&
        number.parts[0] == trunc(number.parts[0]) && fabs(number.parts[0]) <= 0x1p53) {
        return value_integer((int64_t)number.parts[0]);
    }
    if (kind == KIND_MUTABLE) {
        return numeric_box(number);
    }
    return kind_is_numeric(kind) && number.kind <= kind ? numeric_box(numeric_widen(number, kind))
                                                        : value_undefined();
}

static void read_more(Vm *vm) {
    Exalt *exalt = exalt_state(vm);
    Buffer *unread = &exalt->input.unread;
    char *space = buffer_reserve(unread, READ_SIZE);
    const ssize_t count = file_read_some(STDIN_FILENO, space, READ_SIZE);
    if (count < 0) {
        EXALT_ERROR(vm, "cannot read the input: %s", strerror(errno));
    }
    unread->length += (size_t)count;
    exalt->input.has_ended = count == 0;
}

static void decode(Vm *vm, Buffer *text, Encoding encoding) {
    const char *problem = encoding == ENCODING_UTF8 ? NULL : encoding_decode(text, encoding);
    if (problem != NULL) {
        EXALT_ERROR(vm, "cannot decode the input: %s", problem);
    }
}

/* UTF-16 has no bytes that are line ends, so all of it is read and converted at once. */
static void start_reading(Vm *vm) {
    Exalt *exalt = exalt_state(vm);
    Buffer *unread = &exalt->input.unread;
    read_more(vm);
    const Encoding encoding = encoding_detect(buffer_text(unread));
    if (encoding != ENCODING_UTF16_LITTLE && encoding != ENCODING_UTF16_BIG) {
        return;
    }
    while (!exalt->input.has_ended && unread->length <= EXALT_LIMIT_BYTES) {
        read_more(vm);
    }
    if (!exalt->input.has_ended) {
        EXALT_ERROR(vm, "input in UTF-16 cannot be larger than %d MB", EXALT_LIMIT_BYTES >> 20);
    }
    decode(vm, unread, encoding);
}

/* False at the end of the input. CR ends a line too, and the LF after one makes no second line. */
static bool read_line(Vm *vm) {
    Exalt *exalt = exalt_state(vm);
    Buffer *unread = &exalt->input.unread;
    Buffer *line = &exalt->input.line;
    const bool follows_return =
        exalt->input.next != 0 && unread->bytes[exalt->input.next - 1] == '\r';
    line->length = exalt->input.column = 0;
    for (;;) {
        if (exalt->input.next == unread->length) {
            if (exalt->input.has_ended) {
                break;
            }
            const bool is_first = unread->bytes == NULL;
            unread->length = exalt->input.next = 0;
            vm_flush(vm);
            (is_first ? start_reading : read_more)(vm);
            continue;
        }
        const char byte = unread->bytes[exalt->input.next++];
        if (byte == '\n' || byte == '\r') {
            exalt->input.number -= byte == '\n' && follows_return && line->length == 0;
            buffer_append_byte(line, ' ');
            break;
        }
        vm_check_length(vm, line->length + 1);
        buffer_append_byte(line, (char)(byte == CONTROL_Z || byte == '\t' ? ' ' : byte));
    }
    exalt->input.number++;
    decode(vm, line, encoding_detect(buffer_text(line)));
    return line->length != 0;
}

static bool is_separator(char byte) {
    return byte == ' ' || byte == ',';
}

/* A quoted item, without its quotes, rewritten in place. */
static Text read_quoted(Vm *vm, Buffer *line, size_t *column) {
    const char quote = line->bytes[*column];
    char *bytes = line->bytes + *column;
    size_t length = 0;
    for (++*column; *column < line->length; ++*column) {
        if (line->bytes[*column] == quote &&
            (++*column == line->length || line->bytes[*column] != quote)) {
            return (Text){bytes, length};
        }
        bytes[length++] = line->bytes[*column];
    }
    EXALT_ERROR(vm, "line %zu of the input has a string that does not end",
                exalt_state(vm)->input.number);
}

static Text read_item(Vm *vm, bool *is_quoted) {
    Exalt *exalt = exalt_state(vm);
    Buffer *line = &exalt->input.line;
    size_t *column = &exalt->input.column;
    while (*column == line->length || is_separator(line->bytes[*column])) {
        if (*column < line->length) {
            ++*column;
        } else if (!read_line(vm)) {
            EXALT_ERROR(vm, "INPUT has reached the end of the input");
        }
    }
    const size_t start = *column;
    *is_quoted = line->bytes[start] == '"' || line->bytes[start] == '\'';
    if (*is_quoted) {
        return read_quoted(vm, line, column);
    }
    while (*column < line->length && !is_separator(line->bytes[*column])) {
        ++*column;
    }
    return text_slice(buffer_text(line), start, *column);
}

static Value read_scalar(Vm *vm, Kind kind) {
    if (kind > KIND_STRING && kind != KIND_MUTABLE) {
        EXALT_ERROR(vm, "INPUT cannot read a %s", kind_name(kind));
    }
    bool is_quoted = false;
    const Text item = read_item(vm, &is_quoted);
    const size_t line = exalt_state(vm)->input.number;
    /* Within a word, as in a name with an apostrophe, such a character is just text. */
    for (size_t index = 0; !is_quoted && index < (kind < KIND_STRING ? item.length : 1); index++) {
        const char *lookalike = encoding_name_lookalike(text_slice(item, index, item.length));
        if (lookalike != NULL) {
            EXALT_ERROR(vm, "line %zu of the input has %s", line, lookalike);
        }
    }
    const Value value =
        exalt_from_string(vm, item, is_quoted && kind == KIND_MUTABLE ? KIND_STRING : kind);
    if (!exalt_is_given(&value)) {
        EXALT_ERROR(vm, "expected %s on line %zu of the input, but found '%.*s'", kind_name(kind),
                    line,
                    TEXT_ARGUMENTS(text_slice(item, 0, characters_skip(item, LONGEST_QUOTATION))));
    }
    return value;
}

NATIVE(exalt_input_read) {
    const Array *model = array_of(*in[0]);
    const Kind kind = kind_of(*in[0]);
    if (model == NULL) {
        return read_scalar(vm, kind);
    }
    Gather gather = gather_open(vm, &model->shape, kind);
    while (gather.count < model->count) {
        gather_add(&gather, read_scalar(vm, kind));
    }
    return gather_close(&gather);
}
