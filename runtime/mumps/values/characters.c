/* The functions that count characters. Each takes `utf8`, which is false for its $Z twin. */
#include "runtime/mumps/values/digits.h"
#include "runtime/mumps/values/pieces.h"
#include "runtime/mumps/values/private.h"
#include "runtime/mumps/values/unicode.h"

#include <inttypes.h>

static ALWAYS_INLINE Span span_of(const Value *value, Text text, int64_t first, int64_t last,
                                  bool utf8) {
    return UNLIKELY(utf8) ? span_of_characters(value, text, first, last)
                          : span_of_bytes(text, first, last);
}

static ALWAYS_INLINE int64_t length_of(Text text, bool utf8) {
    return (int64_t)(UNLIKELY(utf8) ? unicode_count(text) : text.length);
}

static NOINLINE Value measure(const Value *value, bool utf8) {
    if (value->tag == VALUE_INTEGER && value->integer > 0) {
        return value_integer(digit_count((uint64_t)value->integer));
    }
    NumberText space;
    return value_integer(length_of(mumps_text(value, &space), utf8));
}

NATIVE(text_length) {
    if (value_is_string(in[0]) && !uses_utf8(vm)) {
        return value_integer((int64_t)string_text(in[0]).length);
    }
    return measure(in[0], uses_utf8(vm));
}

NATIVE(octets_length) {
    return measure(in[0], false);
}

static Value extract(Vm *vm, Value *const *in, size_t count, bool utf8) {
    NumberText space;
    const Text text = mumps_text(in[0], &space);
    int64_t first = count > 1 ? mumps_integer(vm, in[1]) : 1;
    const int64_t last = count > 2 ? mumps_integer(vm, in[2]) : first;
    first = first < 1 ? 1 : first;
    if (last < first) {
        return string_empty();
    }
    const Span span = span_of(in[0], text, first, last, utf8);
    return string_from_text(text_slice(text, span.start, span.end));
}

/* Whether the operands are a string and the position of one of its bytes: the usual case of a loop
 * over a text, which then needs no conversion and no stack frame. */
static ALWAYS_INLINE bool names_byte(Value *const *in, size_t count) {
    if (!value_is_string(in[0])) {
        return false;
    }
    const size_t length = string_text(in[0]).length;
    return count == 1
               ? length != 0
               : count == 2 && in[1]->tag == VALUE_INTEGER && (uint64_t)in[1]->integer - 1 < length;
}

static ALWAYS_INLINE unsigned char named_byte(Value *const *in, size_t count) {
    return (unsigned char)string_text(in[0]).bytes[count == 1 ? 0 : in[1]->integer - 1];
}

NATIVE(text_extract) {
    if (names_byte(in, count) && !uses_utf8(vm)) {
        return string_from_byte(named_byte(in, count));
    }
    return extract(vm, in, count, uses_utf8(vm));
}

NATIVE(octets_extract) {
    return extract(vm, in, count, false);
}

NATIVE(octets_substring) {
    NumberText space;
    const Text text = mumps_text(in[0], &space);
    const int64_t first = mumps_integer(vm, in[1]);
    const int64_t size = count > 2 ? mumps_integer(vm, in[2]) : LIMIT_STRING_LENGTH;
    const int64_t from = first < 1 ? 1 : first;
    const size_t start = span_of(in[0], text, from, from, uses_utf8(vm)).start;
    size_t end = start;
    while (end < text.length) {
        const size_t step = uses_utf8(vm) ? unicode_skip(text_slice(text, end, text.length), 1) : 1;
        if ((int64_t)(end + step - start) > size) {
            break;
        }
        end += step;
    }
    return string_from_text(text_slice(text, start, end));
}

/* A negative width marks a field that is justified to the right, and takes the same room. */
NATIVE(text_field) {
    NumberText space;
    NumberText widths_space;
    const Text text = mumps_text(in[0], &space);
    const Text widths = mumps_text(in[1], &widths_space);
    const int64_t index = mumps_integer(vm, in[2]);
    int64_t first = 1;
    int64_t width = 0;
    for (int64_t field = 1; field <= index; field++) {
        const Span span = span_of_pieces(in[1], widths, TEXT(","), field, field);
        first += width;
        if (span.missing != 0 || first > (int64_t)text.length) {
            return string_empty();
        }
        width =
            imaxabs(number_truncate(number_parse(vm, text_slice(widths, span.start, span.end))));
    }
    if (width == 0) {
        return string_empty();
    }
    const Span span = span_of(in[0], text, first, first + width - 1, uses_utf8(vm));
    return string_from_text(text_slice(text, span.start, span.end));
}

static Value find(Vm *vm, Value *const *in, size_t count, bool utf8) {
    NumberText space;
    NumberText sought_space;
    const Text text = mumps_text(in[0], &space);
    const Text sought = mumps_text(in[1], &sought_space);
    int64_t first = count > 2 ? mumps_integer(vm, in[2]) : 1;
    first = first < 1 ? 1 : first;
    if (sought.length == 0) {
        return value_integer(first);
    }
    const size_t start = span_of(in[0], text, first, first, utf8).start;
    const char *found = text_search(text_slice(text, start, text.length), sought);
    if (found == NULL) {
        return value_integer(0);
    }
    const size_t end = (size_t)(found - text.bytes) + sought.length;
    return value_integer(first + length_of(text_slice(text, start, end), utf8));
}

NATIVE(text_find) {
    return find(vm, in, count, uses_utf8(vm));
}

NATIVE(octets_find) {
    return find(vm, in, count, false);
}

static Value ascii(Vm *vm, Value *const *in, size_t count, bool utf8) {
    NumberText space;
    const Text text = mumps_text(in[0], &space);
    const int64_t position = count > 1 ? mumps_integer(vm, in[1]) : 1;
    size_t offset =
        position < 1 ? text.length : span_of(in[0], text, position, position, utf8).start;
    if (offset == text.length) {
        return value_integer(-1);
    }
    return value_integer(utf8 ? unicode_next(text, &offset) : (unsigned char)text.bytes[offset]);
}

NATIVE(text_ascii) {
    if (names_byte(in, count) && !uses_utf8(vm)) {
        return value_integer(named_byte(in, count));
    }
    return ascii(vm, in, count, uses_utf8(vm));
}

NATIVE(octets_ascii) {
    return ascii(vm, in, count, false);
}

static Value characters(Vm *vm, Value *const *in, size_t count, bool utf8) {
    Buffer *out = vm_scratch(vm);
    for (size_t i = 0; i < count; i++) {
        const int64_t code = mumps_integer(vm, in[i]);
        if (!utf8 && code >= 0 && code <= UINT8_MAX) {
            buffer_append_byte(out, (char)code);
        } else if (utf8 && code >= 0 && !unicode_append(out, code)) {
            vm_raise(vm, "ZINVDLRCVAL", "%" PRId64 " is not the code of a Unicode character", code);
        }
    }
    return string_from_text(buffer_text(out));
}

/* A few ASCII codes, the same in either character set, are packed without touching memory. */
NATIVE(text_char) {
    const size_t header = offsetof(Value, short_string.bytes);
    uint64_t head = VALUE_SHORT_STRING | count << 8;
    for (size_t i = 0; i < count; i++) {
        if (header + i == sizeof head || in[i]->tag != VALUE_INTEGER ||
            (uint64_t)in[i]->integer > INT8_MAX) {
            return characters(vm, in, count, uses_utf8(vm));
        }
        head |= (uint64_t)in[i]->integer << 8 * (header + i);
    }
    return value_from_words(head, 0);
}

NATIVE(octets_char) {
    return characters(vm, in, count, false);
}

static void reverse_bytes(char *end, Text text) {
    size_t offset = 0;
    for (uint64_t word; offset + sizeof word <= text.length; offset += sizeof word) {
        memcpy(&word, text.bytes + offset, sizeof word);
        word = __builtin_bswap64(word);
        end -= sizeof word;
        memcpy(end, &word, sizeof word);
    }
    for (; offset < text.length; offset++) {
        *--end = text.bytes[offset];
    }
}

NATIVE(text_reverse) {
    NumberText space;
    Text text = mumps_text(in[0], &space);
    Value result;
    char *end = string_create(&result, text.length) + text.length;
    if (!uses_utf8(vm)) {
        reverse_bytes(end, text);
        return result;
    }
    while (text.length != 0) {
        const Text character = unicode_take(&text);
        end -= character.length;
        memcpy(end, character.bytes, character.length);
    }
    return result;
}
