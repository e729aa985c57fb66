#include "runtime/base/output.h"

#include "runtime/base/file.h"

#include <errno.h>
#include <unistd.h>

enum {
    FLUSH_THRESHOLD = 64 * 1024
};

Output output_open(int descriptor) {
    return (Output){.descriptor = descriptor, .flush_lines = isatty(descriptor) != 0};
}

bool output_write(Output *output, Text text) {
    if (output->error != 0) {
        return false;
    }
    buffer_append(&output->pending, text);
    if (output->pending.length >= FLUSH_THRESHOLD ||
        (output->flush_lines && text.length != 0 && memchr(text.bytes, '\n', text.length))) {
        return output_flush(output);
    }
    return true;
}

bool output_flush(Output *output) {
    if (output->pending.length != 0 && output->error == 0) {
        if (output->before_flush != NULL && !output->before_flush(output->context)) {
            return false;
        }
        if (!file_write_all(output->descriptor, buffer_text(&output->pending))) {
            output->error = errno;
        }
        output->pending.length = 0;
    }
    return output->error == 0;
}

bool output_close(Output *output) {
    const bool flushed = output_flush(output);
    buffer_free(&output->pending);
    return flushed;
}
