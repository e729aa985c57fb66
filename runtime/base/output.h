/* Buffered writing to a file descriptor, with a hook that runs before any byte becomes visible. */
#ifndef PATOIS_BASE_OUTPUT_H
#define PATOIS_BASE_OUTPUT_H

#include "runtime/base/buffer.h"

typedef struct Output {
    int descriptor;
    bool flush_lines; /* set for a terminal */
    int error;        /* the errno of the first failed write; later output is dropped */
    /* May be NULL. Returning false keeps the pending bytes back, and fails the flush. */
    bool (*before_flush)(void *context);
    void *context;
    Buffer pending;
} Output;

Output output_open(int descriptor);

/* Both return false once a write has failed. */
bool output_write(Output *output, Text text);
bool output_flush(Output *output);

/* Flushes and frees the buffer. The descriptor stays open. */
bool output_close(Output *output);

#endif
