#include "frontends/source/reader.h"

#include "runtime/base/encoding.h"
#include "runtime/base/file.h"

#include <errno.h>
#include <unistd.h>

Source *source_decode(const char *name, Buffer *contents, bool keep_legacy_bytes,
                      const char **problem) {
    const Encoding encoding = encoding_detect(buffer_text(contents));
    if (encoding != ENCODING_WINDOWS_1252 || !keep_legacy_bytes) {
        *problem = encoding_decode(contents, encoding);
        if (*problem != NULL) {
            return NULL;
        }
    }
    encoding_normalize_lines(contents);
    Text text = buffer_text(contents);
    if (text_starts_with(text, TEXT("#!"))) {
        const char *feed = memchr(text.bytes, '\n', text.length);
        const size_t end = feed == NULL ? text.length : (size_t)(feed - text.bytes);
        text = text_slice(text, end, text.length);
    }
    return source_new(name, text);
}

Source *source_read(const char *path, bool keep_legacy_bytes, const char **problem) {
    const bool piped = strcmp(path, "-") == 0;
    Buffer contents = {0};
    Source *source = NULL;
    if (piped ? file_read_all(STDIN_FILENO, &contents) : file_read(path, &contents)) {
        source = source_decode(piped ? "<stdin>" : path, &contents, keep_legacy_bytes, problem);
    } else {
        *problem = strerror(errno);
    }
    buffer_free(&contents);
    return source;
}
