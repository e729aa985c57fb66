#include "frontends/source/frontend.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const goals[] = {GOAL_INTERACTIVE};
    fuzz_program("usm", goals, COUNT_OF(goals), (Text){(const char *)data, size});
    return 0;
}
