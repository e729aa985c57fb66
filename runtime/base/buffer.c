#include "runtime/base/buffer.h"

#include "runtime/base/memory.h"

#include <stdio.h>

enum {
    SMALLEST_CAPACITY = 64
};

void buffer_grow(Buffer *buffer, size_t extra) {
    if (extra > SIZE_MAX / 4) {
        memory_exhausted();
    }
    size_t capacity = buffer->capacity == 0 ? SMALLEST_CAPACITY : buffer->capacity * 2;
    if (capacity <= buffer->length + extra) {
        capacity = buffer->length + extra + 1;
    }
    buffer->bytes = memory_resize(buffer->bytes, capacity);
    buffer->capacity = capacity;
}

void buffer_append_string(Buffer *buffer, const char *string) {
    buffer_append(buffer, text_from(string));
}

void buffer_repeat(Buffer *buffer, char byte, size_t count) {
    memset(buffer_reserve(buffer, count), byte, count);
    buffer->length += count;
}

void buffer_format_list(Buffer *buffer, const char *format, va_list arguments) {
    va_list measured;
    va_copy(measured, arguments);
    const int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length > 0) {
        vsnprintf(buffer_reserve(buffer, (size_t)length), (size_t)length + 1, format, arguments);
        buffer->length += (size_t)length;
    }
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(buffer, format, arguments);
    va_end(arguments);
}

void buffer_append_quoted(Buffer *buffer, Text text) {
    buffer_append_byte(buffer, '"');
    for (size_t index = 0; index < text.length; index++) {
        const unsigned char byte = (unsigned char)text.bytes[index];
        if (byte < ' ' || byte > '~') {
            buffer_format(buffer, "\\x%02X", byte);
            continue;
        }
        if (byte == '"' || byte == '\\') {
            buffer_append_byte(buffer, '\\');
        }
        buffer_append_byte(buffer, (char)byte);
    }
    buffer_append_byte(buffer, '"');
}

const char *buffer_string(Buffer *buffer) {
    *buffer_reserve(buffer, 0) = '\0';
    return buffer->bytes;
}

void buffer_free(Buffer *buffer) {
    memory_free(buffer->bytes);
    *buffer = (Buffer){0};
}
