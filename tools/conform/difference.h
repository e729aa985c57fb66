/* How two texts differ, line by line, for a person to read. */
#ifndef PATOIS_TOOLS_CONFORM_DIFFERENCE_H
#define PATOIS_TOOLS_CONFORM_DIFFERENCE_H

#include "runtime/base/buffer.h"

/* Appends the first few changes, each line with its number, and a line of context around them.
 * Control characters, trailing blanks and a missing last line end are made visible. */
void difference_append(Buffer *out, Text expected, Text actual);

#endif
