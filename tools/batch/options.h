/* Options whose values are numbers or come from a fixed list. Each function leaves its result alone
 * if the option is absent, and returns false after printing a usage error. */
#ifndef PATOIS_TOOLS_BATCH_OPTIONS_H
#define PATOIS_TOOLS_BATCH_OPTIONS_H

#include "tools/arguments.h"

bool option_number(const Arguments *arguments, const char *name, uint64_t least, uint64_t most,
                   uint64_t *number);

/* `choices` ends with NULL. The result is an index into it. */
bool option_choice(const Arguments *arguments, const char *name, const char *const *choices,
                   size_t *choice);

#endif
