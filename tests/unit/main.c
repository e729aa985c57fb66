#include "tests/unit/suite.h"

#include <stdlib.h>

/* Generous, because the sanitizers and a busy machine both slow a test many times over. */
enum {
    TIMEOUT_SECONDS = 120
};

int main(int count, char **words) {
    Suite *suite = suite_create(count > 0 ? words[0] : "unit");
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
