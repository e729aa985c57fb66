/* Finding the parts of a text: pieces by their delimiter, and characters in UTF-8. Both searches
 * resume from a long string's bookmark, so that a walk over the parts takes linear time. */
#ifndef PATOIS_MUMPS_VALUES_PIECES_H
#define PATOIS_MUMPS_VALUES_PIECES_H

#include "runtime/value/string.h"

typedef struct Span {
    size_t start;
    size_t end;
    int64_t missing; /* parts that the text lacks before the first; the span is then at its end */
} Span;

/* `text` is that of *value; 1 <= first <= last; the delimiter is not empty. */
Span span_of_pieces(const Value *value, Text text, Text delimiter, int64_t first, int64_t last);
Span span_of_characters(const Value *value, Text text, int64_t first, int64_t last);

static inline Span span_of_bytes(Text text, int64_t first, int64_t last) {
    const int64_t length = (int64_t)text.length;
    if (first > length) {
        return (Span){text.length, text.length, first - 1 - length};
    }
    return (Span){(size_t)first - 1, (size_t)(last < length ? last : length), 0};
}

/* A bookmark's key for a delimiter of one byte. Its index counts the delimiters before its offset,
 * which is where a piece starts. */
static inline uint32_t delimiter_key(char delimiter) {
    return (uint32_t)(unsigned char)delimiter + 1;
}

static inline bool string_is_one_byte(const Value *value) {
    return (uint16_t)value->words.head == (VALUE_SHORT_STRING | 1U << 8);
}

const char *text_search_several(Text text, Text sought);

/* Where `sought`, which is not empty, first occurs; or NULL. */
static inline const char *text_search(Text text, Text sought) {
    return sought.length == 1 ? memchr(text.bytes, sought.bytes[0], text.length)
                              : text_search_several(text, sought);
}

#endif
