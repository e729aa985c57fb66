/* The functions that count characters. Each takes `utf8`, which is false for its $Z twin. */
#include "runtime/base/table.h"
#include "runtime/mumps/values/number.h"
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

static void translate_bytes(Buffer *out, Text text, Text from, Text to) {
    enum {
        REMOVED = UINT8_MAX + 1
    };
    /* The bits to flip in each byte, so that a zeroed table changes nothing. */
    uint16_t changes[UINT8_MAX + 1] = {0};
    for (size_t i = from.length; i-- > 0;) {
        changes[(unsigned char)from.bytes[i]] =
            i < to.length ? (unsigned char)(from.bytes[i] ^ to.bytes[i]) : REMOVED;
    }
    char *bytes = buffer_reserve(out, text.length);
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        const unsigned char byte = (unsigned char)text.bytes[i];
        const unsigned change = changes[byte];
        bytes[length] = (char)(byte ^ change);
        length += change != REMOVED;
    }
    out->length = length;
}

/* Empty at the end of the text. */
static Text take_character(Text *rest) {
    const Text character = text_slice(*rest, 0, unicode_skip(*rest, 1));
    *rest = text_slice(*rest, character.length, rest->length);
    return character;
}

static void translate_characters(Buffer *out, Text text, Text from, Text to) {
    const char *const end = to.bytes + to.length;
    Table replacements = {0}; /* where each starts in `to`; at its end for a removal */
    while (from.length != 0) {
        const Text character = take_character(&from);
        const Text replacement = take_character(&to);
        if (table_get(&replacements, character) == NULL) {
            table_put(&replacements, character, (void *)replacement.bytes);
        }
    }
    while (text.length != 0) {
        const Text character = take_character(&text);
        const char *start = table_get(&replacements, character);
        Text rest = start == NULL ? character : (Text){start, (size_t)(end - start)};
        buffer_append(out, take_character(&rest));
    }
    table_free(&replacements);
}

static Value translate(Vm *vm, Value *const *in, size_t count, bool utf8) {
    NumberText spaces[3];
    const Text text = mumps_text(in[0], &spaces[0]);
    const Text from = mumps_text(in[1], &spaces[1]);
    const Text to = count > 2 ? mumps_text(in[2], &spaces[2]) : TEXT("");
    Buffer *out = vm_scratch(vm);
    if (utf8 && !(unicode_is_ascii(from) && unicode_is_ascii(to))) {
        translate_characters(out, text, from, to);
    } else {
        translate_bytes(out, text, from, to);
    }
    return string_from_buffer(vm, out);
}

NATIVE(text_translate) {
    return translate(vm, in, count, uses_utf8(vm));
}

NATIVE(octets_translate) {
    return translate(vm, in, count, false);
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
        const Text character = take_character(&text);
        end -= character.length;
        memcpy(end, character.bytes, character.length);
    }
    return result;
}
