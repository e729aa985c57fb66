#include "runtime/base/source.h"

#include "runtime/base/memory.h"

/* The offset after the line feed that ends this line, or that would end it. */
static size_t next_line(Text text, size_t start) {
    const char *feed = memchr(text.bytes + start, '\n', text.length - start);
    return (feed == NULL ? text.length : (size_t)(feed - text.bytes)) + 1;
}

Source *source_new(const char *name, Text text) {
    uint32_t line_count = 0;
    for (size_t start = 0; start < text.length; start = next_line(text, start)) {
        line_count++;
    }
    const size_t starts_size = (line_count + 1) * sizeof(uint32_t);
    const size_t name_size = strlen(name) + 1;
    Source *source = memory_allocate(sizeof *source + starts_size + name_size + text.length + 1);
    uint32_t *starts = (uint32_t *)(source + 1);
    char *name_copy = memcpy((char *)starts + starts_size, name, name_size);
    char *bytes = name_copy + name_size;
    if (text.length != 0) {
        memcpy(bytes, text.bytes, text.length);
    }
    bytes[text.length] = '\0';
    starts[0] = 0;
    for (uint32_t line = 0; line < line_count; line++) {
        starts[line + 1] = (uint32_t)next_line(text, starts[line]);
    }
    *source = (Source){name_copy, {bytes, text.length}, line_count, starts};
    return source;
}

void source_free(Source *source) {
    memory_free(source);
}

Text source_line(const Source *source, uint32_t line) {
    if (line == 0 || line > source->line_count) {
        return TEXT("");
    }
    return text_slice(source->text, source->line_starts[line - 1], source->line_starts[line] - 1);
}
