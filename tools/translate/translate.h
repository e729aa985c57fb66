/* `patois translate`: the front ends as a translation sees them, and the check of its result. */
#ifndef PATOIS_TOOLS_TRANSLATE_TRANSLATE_H
#define PATOIS_TOOLS_TRANSLATE_TRANSLATE_H

#include "tools/dialect.h"

typedef struct TranslateRequest {
    const Arguments *arguments;
    const char *path;
    const Dialect *from;
    const Dialect *to;
    Text name; /* of the program that is written */
} TranslateRequest;

/* Appends the translation; or prints the program's errors or what was refused, and returns false.
 */
bool translate_file(const TranslateRequest *request, Buffer *out);

/* Runs the program and its translation. Prints how they differ, and returns false, if they do. */
bool translate_verify(const TranslateRequest *request, Text translation);

#endif
