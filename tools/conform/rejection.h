/* A case's .reject file: what `patois check` must find in it, at each of some levels. */
#ifndef PATOIS_TOOLS_CONFORM_REJECTION_H
#define PATOIS_TOOLS_CONFORM_REJECTION_H

#include "tools/conform/case.h"

typedef enum Expectation {
    EXPECT_NOTHING,
    EXPECT_ACCEPTANCE,
    EXPECT_ERRORS
} Expectation;

/* Fails the case unless each section's findings are as listed. `standard`, which may be NULL, is
 * the level of a section that names none. */
void rejection_judge(Case *subject, const char *standard, bool portability);

/* What the file asks of an implementation of this level, which may be NULL. */
Expectation rejection_expectation(Case *subject, const char *standard);

#endif
