#ifndef PATOIS_TESTS_UNIT_SUITE_H
#define PATOIS_TESTS_UNIT_SUITE_H

#include <check.h>

/* Each folder of unit tests defines this once, adding all its tests. */
void add_tests(TCase *tests);

#endif
