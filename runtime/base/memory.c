#include "runtime/base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t allocations_until_failure;

void memory_exhausted(void) {
    static bool exiting;
    if (exiting) {
        _Exit(1);
    }
    exiting = true;
    fputs("patois: error: out of memory [memory]\n", stderr);
    exit(1);
}

void memory_fail_after(size_t allocations) {
    allocations_until_failure = allocations;
}

static void count_allocation(void) {
    if (UNLIKELY(allocations_until_failure != 0) && --allocations_until_failure == 0) {
        memory_exhausted();
    }
}

static void *checked(void *block) {
    if (UNLIKELY(block == NULL)) {
        memory_exhausted();
    }
    return block;
}

void *memory_allocate(size_t size) {
    count_allocation();
    return checked(malloc(size == 0 ? 1 : size));
}

void *memory_allocate_zeroed(size_t count, size_t size) {
    count_allocation();
    return checked(calloc(count == 0 ? 1 : count, size));
}

void *memory_resize(void *block, size_t size) {
    count_allocation();
    return checked(realloc(block, size == 0 ? 1 : size));
}

void memory_free(void *block) {
    free(block);
}

char *memory_copy_string(const char *string) {
    const size_t size = strlen(string) + 1;
    return memcpy(memory_allocate(size), string, size);
}
