/* Puts that wait to be applied in key order, which is several times faster than at random.
 * A zeroed WriteBuffer is empty. */
#ifndef PATOIS_STORE_WRITE_BUFFER_H
#define PATOIS_STORE_WRITE_BUFFER_H

#include "runtime/base/buffer.h"
#include "runtime/base/vector.h"

typedef struct BufferedPut {
    uint64_t rank;   /* while sorting, eight bytes of the key */
    uint32_t offset; /* of its lengths, key and value in `bytes` */
} BufferedPut;

typedef struct WriteBuffer {
    Buffer bytes;
    VECTOR(BufferedPut) puts;
    bool disordered; /* some key is not above the one before it */
} WriteBuffer;

static inline bool write_buffer_is_empty(const WriteBuffer *buffer) {
    return buffer->puts.count == 0;
}

/* Returns whether the buffer is now full. */
bool write_buffer_add(WriteBuffer *buffer, Text key, Text value);

/* Orders the puts by key, and keeps only the latest of each. */
void write_buffer_sort(WriteBuffer *buffer);

Text write_buffer_key(const WriteBuffer *buffer, size_t index);
Text write_buffer_value(const WriteBuffer *buffer, size_t index);

void write_buffer_clear(WriteBuffer *buffer);
void write_buffer_free(WriteBuffer *buffer);

#endif
