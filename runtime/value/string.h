/* String values. Callers keep lengths within LIMIT_STRING_LENGTH: see vm_check_length. */
#ifndef PATOIS_VALUE_STRING_H
#define PATOIS_VALUE_STRING_H

#include "runtime/value/value.h"

/* The bytes of a string value. A short string's are inside *value, and last only as long. */
static inline Text string_text(const Value *value) {
    if (value->tag == VALUE_SHORT_STRING) {
        return (Text){value->short_string.bytes, value->short_string.length};
    }
    return (Text){value->string->bytes, value->string->length};
}

static inline Value string_empty(void) {
    return value_from_words(VALUE_SHORT_STRING, 0);
}

static inline Value string_from_byte(unsigned char byte) {
    return value_from_words(VALUE_SHORT_STRING | 1U << 8 | (uint64_t)byte << 16, 0);
}

Value string_from_text(Text text);
Value string_from_integer(int64_t integer);

/* Makes *slot, which holds no count, a string of this length, and returns its bytes to fill. */
char *string_create(Value *slot, size_t length);

/* Replaces bytes [start, end) of the string in *slot, in place if it is not shared.
 * `replacement` may lie within that string. */
void string_splice(Value *slot, size_t start, size_t end, Text replacement);
void string_append(Value *slot, Text suffix);

/* Lengthens a VALUE_STRING that is not shared, and returns its new bytes to fill. */
char *string_extend(Value *slot, size_t length);

static inline bool string_equal(const Value *left, const Value *right) {
    if (left->tag == VALUE_STRING && right->tag == VALUE_STRING && left->string != right->string) {
        return text_equal(string_text(left), string_text(right));
    }
    return value_identical(left, right);
}

#endif
