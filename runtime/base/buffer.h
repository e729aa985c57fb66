/* Growing text. A zeroed Buffer is empty; set `length` to 0 to use one again. */
#ifndef PATOIS_BASE_BUFFER_H
#define PATOIS_BASE_BUFFER_H

#include "runtime/base/text.h"

#include <stdarg.h>

typedef struct Buffer {
    char *bytes;
    size_t length;
    size_t capacity;
} Buffer;

void buffer_grow(Buffer *buffer, size_t extra);

/* Makes room for `extra` bytes and a NUL, and returns where they go. The length stays as it is. */
static inline char *buffer_reserve(Buffer *buffer, size_t extra) {
    if (UNLIKELY(buffer->capacity - buffer->length <= extra)) {
        buffer_grow(buffer, extra);
    }
    return buffer->bytes + buffer->length;
}

static inline void buffer_append_byte(Buffer *buffer, char byte) {
    *buffer_reserve(buffer, 1) = byte;
    buffer->length++;
}

static inline void buffer_append(Buffer *buffer, Text text) {
    if (text.length != 0) {
        memcpy(buffer_reserve(buffer, text.length), text.bytes, text.length);
        buffer->length += text.length;
    }
}

static inline Text buffer_text(const Buffer *buffer) {
    return (Text){buffer->bytes == NULL ? "" : buffer->bytes, buffer->length};
}

void buffer_append_string(Buffer *buffer, const char *string);
void buffer_repeat(Buffer *buffer, char byte, size_t count);
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_format_list(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* In double quotes, with \" and \\, and \xHH for each byte that is not printable ASCII. */
void buffer_append_quoted(Buffer *buffer, Text text);

/* The contents with a NUL after them, valid until the next change. */
const char *buffer_string(Buffer *buffer);

void buffer_free(Buffer *buffer);

#endif
