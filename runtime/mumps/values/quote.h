/* Values and names as M writes them, and the way back. Nothing here evaluates code. */
#ifndef PATOIS_MUMPS_VALUES_QUOTE_H
#define PATOIS_MUMPS_VALUES_QUOTE_H

#include "runtime/value/string.h"

typedef enum QuoteStyle {
    QUOTE_PLAIN,   /* every byte stands between the quotes: the standard's $NAME */
    QUOTE_ZWR,     /* "a"_$C(9)_"b" for whatever is not printable, as ZWRITE has it */
    QUOTE_ZWR_UTF8 /* the same by code points, with $ZCH() for bytes that are not UTF-8 */
} QuoteStyle;

/* Appends a canonical number as it is, and any other text as a literal. */
void quote_text(Buffer *out, Text text, QuoteStyle style);
void quote_value(Buffer *out, const Value *value, QuoteStyle style);

/* Appends (1,"a"), or nothing if there are no subscripts. */
void quote_subscripts(Buffer *out, Value *const *subscripts, size_t count, QuoteStyle style);

/* Reads a canonical number, or literals, $C() and $ZCH() joined by `_`, from the start of *rest.
 * Appends the text that they stand for, and moves *rest past them. False if they are malformed.
 * With `utf8`, $C() holds code points. */
bool quote_read(Text *rest, Buffer *out, bool utf8);

#endif
