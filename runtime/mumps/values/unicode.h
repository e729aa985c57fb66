/* Text as UTF-8. A byte that is no part of a well-formed sequence counts as one character. ICU
 * loads when the properties of a character beyond ASCII are first needed. */
#ifndef PATOIS_MUMPS_VALUES_UNICODE_H
#define PATOIS_MUMPS_VALUES_UNICODE_H

#include "runtime/vm/native.h"

/* The code point at *offset, which moves past it. A stray byte gives -1. */
int32_t unicode_next(Text text, size_t *offset);

bool unicode_is_ascii(Text text);
size_t unicode_count(Text text);

/* The offset after `count` characters, or the text's length if it has fewer. */
size_t unicode_skip(Text text, size_t count);

/* Takes the first character from *rest. It is empty at the end of the text. */
static inline Text unicode_take(Text *rest) {
    const Text character = text_slice(*rest, 0, unicode_skip(*rest, 1));
    *rest = text_slice(*rest, character.length, rest->length);
    return character;
}

/* False, with nothing appended, for a surrogate, a noncharacter or a number out of range. */
bool unicode_append(Buffer *out, int64_t code);

/* The columns that the text takes on a screen. */
size_t unicode_width(Vm *vm, Text text);

/* The pattern code of a character beyond ASCII: 'U', 'L', 'A' (a letter with no case), 'P', 'C'. */
char unicode_class(Vm *vm, int32_t code);

/* Appends the text in 'U'pper, 'L'ower or 'T'itle case. */
void unicode_change_case(Vm *vm, Buffer *out, Text text, char mode);

#endif
