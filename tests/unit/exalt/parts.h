#ifndef PATOIS_TESTS_UNIT_EXALT_PARTS_H
#define PATOIS_TESTS_UNIT_EXALT_PARTS_H

#include "tests/unit/suite.h"

void add_builtin_tests(TCase *tests);
void add_kernel_tests(TCase *tests);

#endif
