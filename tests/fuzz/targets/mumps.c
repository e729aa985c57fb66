#include "frontends/source/frontend.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* The prompt, XECUTE, and the kinds of indirection; a command's name is for its arguments. */
    static const char *const goals[] = {
        GOAL_INTERACTIVE, "execute", "trap", "ztrap", "entry",  "indicator", "expression",
        "reference",      "pattern", "name", "label", "text",   "set",       "do",
        "write",          "kill",    "new",  "lock",  "open",   "read",      "if",
        "goto",           "merge",   "job",  "use",   "xecute", "zwrite",    "quit"};
    fuzz_program("mumps", goals, COUNT_OF(goals), (Text){(const char *)data, size});
    return 0;
}
