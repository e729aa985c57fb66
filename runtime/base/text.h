/* A borrowed run of bytes. It may hold NULs and has no terminator. */
#ifndef PATOIS_BASE_TEXT_H
#define PATOIS_BASE_TEXT_H

#include "runtime/base/compiler.h"

#include <string.h>

typedef struct Text {
    const char *bytes;
    size_t length;
} Text;

#define TEXT(literal) ((Text){"" literal, sizeof(literal) - 1})

/* The arguments of a "%.*s" conversion. */
#define TEXT_ARGUMENTS(text) (int)(text).length, (text).length == 0 ? "" : (text).bytes

/* Room for any int64_t in decimal. */
#define INTEGER_TEXT_SIZE 20

static inline Text text_from(const char *string) {
    return (Text){string, strlen(string)};
}

static inline Text text_slice(Text text, size_t start, size_t end) {
    return (Text){text.bytes + start, end - start};
}

static inline bool text_equal(Text left, Text right) {
    return left.length == right.length &&
           (left.length == 0 || memcmp(left.bytes, right.bytes, left.length) == 0);
}

static inline bool text_is(Text text, const char *string) {
    return text_equal(text, text_from(string));
}

static inline bool text_starts_with(Text text, Text prefix) {
    return text.length >= prefix.length && text_equal((Text){text.bytes, prefix.length}, prefix);
}

/* Returns the end of the copy. A short text takes two moves that may overlap, and no call. */
static ALWAYS_INLINE char *text_copy(char *to, Text text) {
    const size_t length = text.length;
    if (length > 16) {
        memcpy(to, text.bytes, length);
    } else if (length >= 8) {
        memcpy(to, text.bytes, 8);
        memcpy(to + length - 8, text.bytes + length - 8, 8);
    } else if (length >= 4) {
        memcpy(to, text.bytes, 4);
        memcpy(to + length - 4, text.bytes + length - 4, 4);
    } else if (length != 0) {
        to[0] = text.bytes[0];
        to[length / 2] = text.bytes[length / 2];
        to[length - 1] = text.bytes[length - 1];
    }
    return to + length;
}

/* Byte order; a prefix sorts first. */
int text_compare(Text left, Text right);
bool text_equal_ignoring_case(Text left, Text right);
uint64_t text_hash(Text text);

/* The result lies within `space`. */
Text text_from_integer(int64_t integer, char space[INTEGER_TEXT_SIZE]);

#endif
