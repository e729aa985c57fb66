#include "runtime/base/memory.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    GROWTH_STEP = 32 * 1024 * 1024
};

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

/* The heap grows in large steps, and what is still untouched of the last one gets huge pages: one
 * page fault for each 2 MB. It is only advice, so failure does not matter. */
void memory_expect_growth(void) {
    mallopt(M_TOP_PAD, GROWTH_STEP);
    mallopt(M_MMAP_THRESHOLD, GROWTH_STEP);
    const size_t page_mask = (size_t)sysconf(_SC_PAGESIZE) - 1;
    char *end = sbrk(0);
    end -= (uintptr_t)end & page_mask;
    madvise(end - GROWTH_STEP, GROWTH_STEP, MADV_HUGEPAGE);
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
