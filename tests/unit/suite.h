#ifndef PATOIS_TESTS_UNIT_SUITE_H
#define PATOIS_TESTS_UNIT_SUITE_H

#include <check.h>
#include <stdint.h>

/* Each folder of unit tests defines this once, adding all its tests. */
void add_tests(TCase *tests);

/* Check records each assertion that passes, which is too slow for a loop of a million. */
#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            ck_abort_msg("%s", #condition);                                                        \
        }                                                                                          \
    } while (0)

/* The same series on every run. */
static inline uint32_t random_below(uint64_t *state, uint32_t range) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33) % range;
}

#endif
