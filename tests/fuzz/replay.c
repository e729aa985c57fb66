/* Stands in for libFuzzer in the ordinary tests: gives a target each file named, once. */
#include "runtime/base/file.h"
#include "tests/fuzz/fuzz.h"

#include <stdio.h>

int main(int argc, char **argv) {
    fuzz_require(argc > 1, "there are inputs", TEXT(""));
    for (int index = 1; index < argc; index++) {
        Buffer input = {0};
        fprintf(stderr, "%s\n", argv[index]);
        fuzz_require(file_read(argv[index], &input), "the input can be read", TEXT(""));
        LLVMFuzzerTestOneInput((const uint8_t *)input.bytes, input.length);
        buffer_free(&input);
    }
    return 0;
}
