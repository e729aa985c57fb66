#include "runtime/exalt/characters.h"

#include <unicode/utf8.h>

size_t characters_count(Text text) {
    size_t count = 0;
    for (size_t offset = 0; offset < text.length; offset++) {
        count += offset == 0 || !U8_IS_TRAIL(text.bytes[offset]);
    }
    return count;
}

size_t characters_skip(Text text, size_t count) {
    size_t offset = 0;
    for (; count > 0 && offset < text.length; count--) {
        do {
            offset++;
        } while (offset < text.length && U8_IS_TRAIL(text.bytes[offset]));
    }
    return offset;
}

uint32_t characters_next(Text text, size_t *offset) {
    const Text rest = text_slice(text, *offset, text.length);
    const int32_t length = (int32_t)characters_skip(rest, 1);
    const uint8_t *bytes = (const uint8_t *)rest.bytes;
    int32_t index = 0;
    UChar32 code = 0;
    U8_NEXT_OR_FFFD(bytes, index, length, code);
    *offset += (size_t)length;
    return (uint32_t)code;
}

void characters_append(Buffer *buffer, uint32_t code) {
    uint8_t *bytes = (uint8_t *)buffer_reserve(buffer, U8_MAX_LENGTH);
    size_t length = 0;
    U8_APPEND_UNSAFE(bytes, length, code);
    buffer->length += length;
}
