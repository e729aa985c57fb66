/* Each file in targets/ is a libFuzzer target. It aborts where a promise is broken, and leaves
 * memory errors to the sanitizers. */
#ifndef PATOIS_TESTS_FUZZ_FUZZ_H
#define PATOIS_TESTS_FUZZ_FUZZ_H

#include "runtime/base/diagnostic.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts, showing the promise and the text, unless it was kept. */
void fuzz_require(bool kept, const char *promise, Text detail);

/* Checks, formats and compiles the input, but does not run it. A first byte below the number of
 * goals chooses one; otherwise the input is a file. */
void fuzz_program(const char *dialect_name, const char *const *goals, size_t goal_count,
                  Text input);

#endif
