#ifndef PATOIS_TESTS_UNIT_MUMPS_VALUES_PARTS_H
#define PATOIS_TESTS_UNIT_MUMPS_VALUES_PARTS_H

#include "tests/unit/suite.h"

void add_number_tests(TCase *tests);
void add_pattern_tests(TCase *tests);
void add_search_tests(TCase *tests);
void add_tree_tests(TCase *tests);

#endif
