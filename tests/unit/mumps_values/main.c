#include "tests/unit/mumps_values/parts.h"

void add_tests(TCase *tests) {
    add_number_tests(tests);
    add_pattern_tests(tests);
    add_search_tests(tests);
    add_tree_tests(tests);
}
