/* The search for a text, against the C library's. */
#include "runtime/mumps/values/pieces.h"
#include "tests/unit/mumps_values/parts.h"

#include <stdlib.h>

/* In a block of just its size, so that a sanitizer sees any read beyond it. */
static Text random_text(uint64_t *state, size_t length) {
    static const char alphabet[] = {'a', 'a', 'b', '\0', '\x80'};
    char *bytes = malloc(length);
    for (size_t at = 0; at < length; at++) {
        bytes[at] = alphabet[random_below(state, COUNT_OF(alphabet))];
    }
    return (Text){bytes, length};
}

START_TEST(a_search_finds_the_first_place) {
    uint64_t state = 1;
    size_t hits = 0;
    for (size_t round = 0; round < 50000; round++) {
        const Text text = random_text(&state, 1 + random_below(&state, round % 2 ? 20 : 600));
        const Text sought = random_text(&state, 1 + random_below(&state, 6));
        const char *found = text_search(text, sought);
        REQUIRE(found == memmem(text.bytes, text.length, sought.bytes, sought.length));
        hits += found != NULL;
        free((void *)text.bytes);
        free((void *)sought.bytes);
    }
    ck_assert_uint_gt(hits, 10000);
}
END_TEST

void add_search_tests(TCase *tests) {
    tcase_add_test(tests, a_search_finds_the_first_place);
}
