/* Text files as editors save them, turned into UTF-8. ICU loads only if a file needs converting. */
#ifndef PATOIS_BASE_ENCODING_H
#define PATOIS_BASE_ENCODING_H

#include "runtime/base/buffer.h"

typedef enum Encoding {
    ENCODING_UTF8,
    ENCODING_UTF8_MARKED, /* with a byte-order mark */
    ENCODING_UTF16_LITTLE,
    ENCODING_UTF16_BIG,
    ENCODING_WINDOWS_1252 /* whatever is none of the others */
} Encoding;

Encoding encoding_detect(Text contents);

/* Both convert in place, dropping or adding the byte-order mark. They return NULL, or the reason
 * why the contents could not be converted and were left alone. */
const char *encoding_decode(Buffer *contents, Encoding encoding);
const char *encoding_encode(Buffer *contents, Encoding encoding);

/* Makes every CR and CRLF an LF, and drops a closing Ctrl-Z. */
void encoding_normalize_lines(Buffer *contents);

/* The name of the character that starts this text, if it is one that word processors put in
 * place of ASCII: "a curly quote (U+201C)". Otherwise NULL. */
const char *encoding_name_lookalike(Text text);

#endif
