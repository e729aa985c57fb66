/* The operators on text, and the functions that rewrite a whole text. */
#include "runtime/mumps/values/pieces.h"
#include "runtime/mumps/values/private.h"
#include "runtime/mumps/values/subscript.h"
#include "runtime/mumps/values/unicode.h"

#include <ctype.h>
#include <iconv.h>

NATIVE(mumps_string) {
    return mumps_to_string(in[0]);
}

NATIVE(text_concatenate) {
    Buffer *out = vm_scratch(vm);
    for (size_t i = 0; i < count; i++) {
        NumberText space;
        const Text part = mumps_text(in[i], &space);
        vm_check_length(vm, out->length + part.length);
        buffer_append(out, part);
    }
    return string_from_text(buffer_text(out));
}

static bool same_text(const Value *left, const Value *right) {
    if (value_is_string(left) == value_is_string(right)) {
        return string_equal(left, right);
    }
    const Value key = subscript_key(value_is_string(left) ? left : right);
    return value_identical(&key, value_is_string(left) ? right : left);
}

NATIVE(text_equals) {
    return value_integer(same_text(in[0], in[1]));
}

NATIVE(text_differs) {
    return value_integer(!same_text(in[0], in[1]));
}

static NOINLINE Value contains_any(Value *const *in) {
    NumberText spaces[2];
    const Text sought = mumps_text(in[1], &spaces[1]);
    return value_integer(sought.length == 0 ||
                         text_search(mumps_text(in[0], &spaces[0]), sought) != NULL);
}

/* A test for one of a few characters, as in "YN"[X, is over before memchr would have begun. */
NATIVE(text_contains) {
    if (in[0]->tag != VALUE_SHORT_STRING || !string_is_one_byte(in[1])) {
        return contains_any(in);
    }
    for (size_t i = 0; i < in[0]->short_string.length; i++) {
        if (in[0]->short_string.bytes[i] == in[1]->short_string.bytes[0]) {
            return value_integer(true);
        }
    }
    return value_integer(false);
}

NATIVE(text_follows) {
    if (subscript_is_empty(in[1])) {
        return value_integer(!subscript_is_empty(in[0]));
    }
    NumberText spaces[2];
    return value_integer(
        text_compare(mumps_text(in[0], &spaces[0]), mumps_text(in[1], &spaces[1])) > 0);
}

NATIVE(text_sorts_after) {
    const Value left = subscript_key(in[0]);
    const Value right = subscript_key(in[1]);
    return value_integer(subscript_compare(&left, &right) > 0);
}

NATIVE(text_quote) {
    NumberText space;
    Text text = mumps_text(in[0], &space);
    Buffer *out = vm_scratch(vm);
    if (count == 1 || !mumps_truth(vm, in[1])) {
        quote_text(out, text, zwr_style(vm));
    } else if (!quote_read(&text, out, uses_utf8(vm)) || text.length != 0) {
        return string_empty();
    }
    return string_from_buffer(vm, out);
}

NATIVE(text_width) {
    NumberText space;
    const Text text = mumps_text(in[0], &space);
    if (uses_utf8(vm)) {
        return value_integer((int64_t)unicode_width(vm, text));
    }
    int64_t width = 0;
    for (size_t i = 0; i < text.length; i++) {
        const unsigned char byte = (unsigned char)text.bytes[i];
        width += byte >= ' ' && byte != '\x7F';
    }
    return value_integer(width);
}

/* $ZCONVERT */

static void change_ascii_case(Buffer *out, Text text, char mode) {
    char *bytes = buffer_reserve(out, text.length);
    for (size_t i = 0; i < text.length; i++) {
        const char byte = text.bytes[i];
        const bool starts_word = i == 0 || text.bytes[i - 1] == ' ';
        if (mode == 'U' || (mode == 'T' && starts_word)) {
            bytes[i] = (char)(byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte);
        } else {
            bytes[i] = (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
        }
    }
    out->length = text.length;
}

static Value change_case(Vm *vm, Text text, Text name) {
    const char mode = (char)(name.length == 1 ? toupper((unsigned char)name.bytes[0]) : 0);
    if (mode != 'U' && mode != 'L' && mode != 'T') {
        vm_raise(vm, "ZBADCASECODE", "the case %s is not \"U\", \"L\" or \"T\"",
                 values_excerpt(vm, name));
    }
    Buffer *out = vm_scratch(vm);
    if (uses_utf8(vm) && (mode == 'T' || !unicode_is_ascii(text))) {
        unicode_change_case(vm, out, text, mode);
    } else {
        change_ascii_case(out, text, mode);
    }
    return string_from_buffer(vm, out);
}

/* The C library's name for one of GT.M's encodings. */
static const char *encoding_named(Vm *vm, Text name) {
    static const char *const encodings[][2] = {{"UTF-8", "UTF-8"},
                                               {"UTF-16", "UTF-16BE"},
                                               {"UTF-16BE", "UTF-16BE"},
                                               {"UTF-16LE", "UTF-16LE"},
                                               {"W-1252", "WINDOWS-1252"}};
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        if (text_equal_ignoring_case(name, text_from(encodings[i][0]))) {
            return encodings[i][1];
        }
    }
    vm_raise(vm, "ZBADCHSET", "the encoding %s is not UTF-8, UTF-16, UTF-16BE, UTF-16LE or W-1252",
             values_excerpt(vm, name));
}

static Value change_encoding(Vm *vm, Text text, Text from, Text to) {
    const char *source = encoding_named(vm, from);
    const char *target = encoding_named(vm, to);
    const bool little = text_starts_with(text, TEXT("\xFF\xFE"));
    if (text_equal_ignoring_case(from, TEXT("UTF-16")) &&
        (little || text_starts_with(text, TEXT("\xFE\xFF")))) {
        source = little ? "UTF-16LE" : source;
        text = text_slice(text, 2, text.length);
    }
    Buffer *out = vm_scratch(vm);
    if (text_equal_ignoring_case(to, TEXT("UTF-16")) && text.length != 0) {
        buffer_append(out, TEXT("\xFF\xFE"));
        target = "UTF-16LE";
    }
    /* The most that a text grows is from one byte of W-1252 to three of UTF-8. */
    size_t room = 3 * text.length;
    char *written = buffer_reserve(out, room);
    char *unread = (char *)text.bytes;
    iconv_t converter = iconv_open(target, source);
    if ((intptr_t)converter == -1) {
        vm_raise(vm, "ZBADCHSET", "this system cannot convert %s to %s", source, target);
    }
    const size_t outcome = iconv(converter, &unread, &text.length, &written, &room);
    iconv_close(converter);
    if (outcome == (size_t)-1) {
        vm_raise(vm, "ZBADCHAR", "byte %td of the text cannot be converted from %s to %s",
                 unread - text.bytes + 1, source, target);
    }
    out->length = (size_t)(written - out->bytes);
    return string_from_buffer(vm, out);
}

NATIVE(text_convert) {
    NumberText spaces[3];
    const Text text = mumps_text(in[0], &spaces[0]);
    const Text second = mumps_text(in[1], &spaces[1]);
    return count == 2 ? change_case(vm, text, second)
                      : change_encoding(vm, text, second, mumps_text(in[2], &spaces[2]));
}
