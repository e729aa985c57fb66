/* Strings are UTF-8, and their positions count characters. */
#ifndef PATOIS_EXALT_CHARACTERS_H
#define PATOIS_EXALT_CHARACTERS_H

#include "runtime/base/buffer.h"

enum {
    LAST_CHARACTER = 0x10FFFF
};

size_t characters_count(Text text);

/* The offset after this many characters, or the text's length if it has fewer. */
size_t characters_skip(Text text, size_t count);

/* The code of the character at *offset, which moves past it. */
uint32_t characters_next(Text text, size_t *offset);
void characters_append(Buffer *buffer, uint32_t code);

#endif
