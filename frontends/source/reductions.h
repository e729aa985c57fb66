/* Which rules a parse reduced, for measuring coverage. */
#ifndef PATOIS_SOURCE_REDUCTIONS_H
#define PATOIS_SOURCE_REDUCTIONS_H

#include "frontends/source/grammar.h"

/* Takes the kinds of the tokens of a whole, successful parse, without the one that ends it. */
void reductions_note(const Grammar *grammar, const int *kinds, size_t count, bool *reduced_rules);

#endif
