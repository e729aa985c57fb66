#include "runtime/base/memory.h"

#include <limits.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HUGE_PAGE = 2 * 1024 * 1024,
    LARGE_HEAP = 2 * HUGE_PAGE,
    GROWTH_STEP = 32 * 1024 * 1024,
    ALLOCATIONS_BETWEEN_LOOKS = 512,
    SMALLEST_BULK = 64 * 1024,
    BULK_KEPT = 16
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

/* A small heap stays small. A large one grows in large steps, which get huge pages: one page fault
 * for each 2 MB. It is only advice, so failure does not matter. */
void memory_tend_heap(void) {
    static char *_Atomic first_end;
    static char *_Atomic latest_end;
    char *end = sbrk(0);
    char *old_end = atomic_exchange(&latest_end, end);
    if (old_end == NULL) {
        first_end = end;
    } else if (end > old_end && end - first_end > LARGE_HEAP) {
        mallopt(M_TOP_PAD, GROWTH_STEP);
        mallopt(M_MMAP_THRESHOLD, GROWTH_STEP);
        old_end -= (uintptr_t)old_end % (size_t)sysconf(_SC_PAGESIZE);
        madvise(old_end, (size_t)(end - old_end), MADV_HUGEPAGE);
    }
}

static void count_allocation(void) {
    static _Thread_local unsigned allocations;
    if (UNLIKELY(allocations++ % ALLOCATIONS_BETWEEN_LOOKS == 0)) {
        memory_tend_heap();
    }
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

/* The C library would give each large block fresh pages, and return them as soon as it is freed.
 * Here the heap keeps enough for the temporary results of an expression. */
void *memory_allocate_bulk(size_t size) {
    static atomic_size_t largest = SMALLEST_BULK;
    if (size > largest) {
        largest = size;
        mallopt(M_MMAP_MAX, 0);
        mallopt(M_TRIM_THRESHOLD, size < INT_MAX / BULK_KEPT ? BULK_KEPT * (int)size : INT_MAX);
    }
    char *block = memory_allocate(size);
    if (size >= 2 * HUGE_PAGE) {
        const size_t skipped = -(uintptr_t)block % HUGE_PAGE;
        madvise(block + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    }
    return block;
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
