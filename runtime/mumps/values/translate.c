/* $TRANSLATE. */
#include "runtime/base/table.h"
#include "runtime/mumps/values/number.h"
#include "runtime/mumps/values/private.h"
#include "runtime/mumps/values/unicode.h"

enum {
    REMOVED = UINT8_MAX + 1
};

static void prepare(Translation *translation, const Value *from_value, const Value *to_value) {
    value_replace(&translation->from, value_copy(from_value));
    value_replace(&translation->to, value_copy(to_value));
    NumberText spaces[2];
    const Text from = mumps_text(from_value, &spaces[0]);
    const Text to = mumps_text(to_value, &spaces[1]);
    translation->ascii = unicode_is_ascii(from) && unicode_is_ascii(to);
    memset(translation->changes, 0, sizeof translation->changes);
    /* Backwards, so that the first mention of a byte wins. */
    for (size_t i = from.length; i-- > 0;) {
        translation->changes[(unsigned char)from.bytes[i]] =
            i < to.length ? (unsigned char)(from.bytes[i] ^ to.bytes[i]) : REMOVED;
    }
}

static void translate_bytes(Buffer *out, Text text, const Translation *translation) {
    char *bytes = buffer_reserve(out, text.length);
    size_t length = 0;
    for (size_t i = 0; i < text.length; i++) {
        const unsigned char byte = (unsigned char)text.bytes[i];
        const unsigned change = translation->changes[byte];
        bytes[length] = (char)(byte ^ change);
        length += change != REMOVED;
    }
    out->length = length;
}

static void translate_characters(Buffer *out, Text text, Text from, Text to) {
    const char *const end = to.bytes + to.length;
    Table replacements = {0}; /* where each starts in `to`; at its end for a removal */
    while (from.length != 0) {
        const Text character = unicode_take(&from);
        const Text replacement = unicode_take(&to);
        if (table_get(&replacements, character) == NULL) {
            table_put(&replacements, character, (void *)replacement.bytes);
        }
    }
    while (text.length != 0) {
        const Text character = unicode_take(&text);
        const char *start = table_get(&replacements, character);
        Text rest = start == NULL ? character : (Text){start, (size_t)(end - start)};
        buffer_append(out, unicode_take(&rest));
    }
    table_free(&replacements);
}

static Value translate(Vm *vm, Value *const *in, size_t count, bool utf8) {
    const Value none = string_empty();
    const Value *to = count > 2 ? in[2] : &none;
    NumberText spaces[3];
    const Text text = mumps_text(in[0], &spaces[0]);
    Translation *translation = &values_of(vm)->translation;
    if (!value_identical(&translation->from, in[1]) || !value_identical(&translation->to, to)) {
        prepare(translation, in[1], to);
    }
    Buffer *out = vm_scratch(vm);
    if (utf8 && !translation->ascii) {
        translate_characters(out, text, mumps_text(in[1], &spaces[1]), mumps_text(to, &spaces[2]));
    } else {
        translate_bytes(out, text, translation);
    }
    return string_from_buffer(vm, out);
}

NATIVE(text_translate) {
    return translate(vm, in, count, uses_utf8(vm));
}

NATIVE(octets_translate) {
    return translate(vm, in, count, false);
}
