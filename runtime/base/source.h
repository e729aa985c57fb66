/* Decoded program text, and places in it. */
#ifndef PATOIS_BASE_SOURCE_H
#define PATOIS_BASE_SOURCE_H

#include "runtime/base/text.h"

/* Both count from 1, and the column counts bytes. Line 0 means no place. */
typedef struct Position {
    uint32_t line;
    uint32_t column;
} Position;

typedef struct Source {
    const char *name; /* as it appears in messages */
    Text text;        /* lines end in LF alone; a NUL follows the last byte */
    uint32_t line_count;
    const uint32_t *line_starts; /* one for each line, and one past the last */
} Source;

/* Copies the name and the text. */
Source *source_new(const char *name, Text text);
void source_free(Source *source);

/* Without its line feed. Empty for a line that does not exist. */
Text source_line(const Source *source, uint32_t line);

#endif
