#include "runtime/value/string.h"

#include "runtime/base/limits.h"
#include "runtime/base/memory.h"

__extension__ typedef unsigned __int128 Packed;

/* malloc rounds to this, so the slack is free room to append into. */
enum {
    CAPACITY_STEP = 16
};

/* A string that has outgrown its room once is likely to keep growing. Room never passes the limit,
 * so whatever fits needs no check. */
static size_t roomy(size_t length) {
    const size_t capacity = length + length / 2;
    return capacity > LIMIT_STRING_LENGTH && length <= LIMIT_STRING_LENGTH ? LIMIT_STRING_LENGTH
                                                                           : capacity;
}

static String *allocate_string(size_t length, size_t capacity) {
    capacity = (capacity + CAPACITY_STEP - 1) & ~(size_t)(CAPACITY_STEP - 1);
    String *string = memory_allocate(sizeof *string + capacity);
    *string = (String){{1}, (uint32_t)length, (uint32_t)capacity, {0, 0, 0}};
    return string;
}

static Value value_from_string(String *string) {
    return value_from_words(VALUE_STRING, (uintptr_t)string);
}

/* Up to 14 bytes as one number, by two loads that may overlap. Building a short string in
 * registers avoids both a call to memcpy and the stall of reading back single bytes as words. */
static ALWAYS_INLINE Packed pack(Text text) {
    const size_t length = text.length;
    if (length >= sizeof(uint64_t)) {
        uint64_t first;
        uint64_t last;
        memcpy(&first, text.bytes, sizeof first);
        memcpy(&last, text.bytes + length - sizeof last, sizeof last);
        return first | (Packed)last << 8 * (length - sizeof last);
    }
    if (length >= sizeof(uint32_t)) {
        uint32_t first;
        uint32_t last;
        memcpy(&first, text.bytes, sizeof first);
        memcpy(&last, text.bytes + length - sizeof last, sizeof last);
        return first | (uint64_t)last << 8 * (length - sizeof last);
    }
    if (length == 0) {
        return 0;
    }
    const unsigned char *bytes = (const unsigned char *)text.bytes;
    return bytes[0] | (uint32_t)bytes[length / 2] << 8 * (length / 2) |
           (uint32_t)bytes[length - 1] << 8 * (length - 1);
}

static ALWAYS_INLINE Value short_string(Packed bytes, size_t length) {
    const Packed words = bytes << 16 | length << 8 | VALUE_SHORT_STRING;
    return value_from_words((uint64_t)words, (uint64_t)(words >> 64));
}

Value string_from_text(Text text) {
    if (text.length <= SHORT_STRING_CAPACITY) {
        return short_string(pack(text), text.length);
    }
    String *string = allocate_string(text.length, text.length);
    memcpy(string->bytes, text.bytes, text.length);
    return value_from_string(string);
}

Value string_from_integer(int64_t integer) {
    if (integer < 0 || integer > INT64_C(99999999999999)) {
        char space[INTEGER_TEXT_SIZE];
        return string_from_text(text_from_integer(integer, space));
    }
    Packed digits = 0;
    size_t length = 0;
    uint64_t rest = (uint64_t)integer;
    do {
        digits = digits << 8 | ('0' + rest % 10);
        rest /= 10;
        length++;
    } while (rest != 0);
    return short_string(digits, length);
}

char *string_create(Value *slot, size_t length) {
    if (length <= SHORT_STRING_CAPACITY) {
        value_initialize(slot, short_string(0, length));
        return slot->short_string.bytes;
    }
    value_initialize(slot, value_from_string(allocate_string(length, length)));
    return slot->string->bytes;
}

char *string_extend(Value *slot, size_t length) {
    String *string = slot->string;
    if (UNLIKELY(length > string->capacity)) {
        const size_t capacity = roomy(length);
        string = memory_resize(string, sizeof *string + capacity);
        string->capacity = (uint32_t)capacity;
        slot->string = string;
    }
    char *end = string->bytes + string->length;
    string->length = (uint32_t)length;
    string->bookmark.key = 0;
    return end;
}

static bool has_room(const Value *slot, size_t length) {
    return slot->tag == VALUE_STRING && slot->string->counted.references == 1 &&
           length <= slot->string->capacity && length > SHORT_STRING_CAPACITY;
}

static bool lies_within(Text part, Text whole) {
    return (uintptr_t)part.bytes - (uintptr_t)whole.bytes < whole.length;
}

void string_splice(Value *slot, size_t start, size_t end, Text replacement) {
    const Text old = string_text(slot);
    const Text tail = text_slice(old, end, old.length);
    const size_t length = start + replacement.length + tail.length;
    if (has_room(slot, length) && !lies_within(replacement, old)) {
        String *string = slot->string;
        memmove(string->bytes + start + replacement.length, tail.bytes, tail.length);
        text_copy(string->bytes + start, replacement);
        string->length = (uint32_t)length;
        string->bookmark.key = 0;
        return;
    }
    Value result;
    char *bytes;
    if (length > old.length && slot->tag == VALUE_STRING && slot->counted->references == 1) {
        result = value_from_string(allocate_string(length, roomy(length)));
        bytes = result.string->bytes;
    } else {
        bytes = string_create(&result, length);
    }
    text_copy(text_copy(text_copy(bytes, text_slice(old, 0, start)), replacement), tail);
    value_replace(slot, result);
}

void string_append(Value *slot, Text suffix) {
    const size_t old_length = string_text(slot).length;
    const size_t length = old_length + suffix.length;
    if (length <= SHORT_STRING_CAPACITY) {
        const Packed old = ((Packed)slot->words.body << 64 | slot->words.head) >> 16;
        value_initialize(slot, short_string(old | pack(suffix) << 8 * old_length, length));
    } else if (has_room(slot, length)) {
        String *string = slot->string;
        text_copy(string->bytes + old_length, suffix);
        string->length = (uint32_t)length;
        string->bookmark.key = 0;
    } else {
        string_splice(slot, old_length, old_length, suffix);
    }
}
