/* Which grammar rules a set of programs reduces.
 *
 * The record is a file for each dialect, with a byte for each rule. `conform` and every process
 * that it starts map it, so code compiled at run time and in jobs counts, however they end. */
#ifndef PATOIS_TOOLS_CONFORM_COVERAGE_H
#define PATOIS_TOOLS_CONFORM_COVERAGE_H

#include "tools/dialect.h"

/* Names the folder of the records. */
#define COVERAGE_VARIABLE "PATOIS_COVERAGE"

/* Both give what Compilation.reduced_rules takes. The first makes an empty record, or gives NULL
 * with errno set. The second finds the one that the environment names, or gives NULL. */
bool *coverage_create(const Dialect *dialect, const char *folder);
bool *coverage_attach(const Dialect *dialect);

/* `reduced_rules` may be NULL. */
void coverage_detach(const Dialect *dialect, bool *reduced_rules);

/* Appends a line of totals, and one for each rule not reduced. Returns how many those are. */
size_t coverage_describe(Buffer *out, const Dialect *dialect, const bool *reduced_rules);

#endif
