#include "tests/unit/exalt/parts.h"

void add_tests(TCase *tests) {
    add_builtin_tests(tests);
    add_kernel_tests(tests);
}
