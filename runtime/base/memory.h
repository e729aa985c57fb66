/* The one door through which Patois allocates. No function here returns NULL: when memory runs
 * out, the process reports it and exits with status 1, running its atexit handlers. */
#ifndef PATOIS_BASE_MEMORY_H
#define PATOIS_BASE_MEMORY_H

#include "runtime/base/compiler.h"

void *memory_allocate(size_t size);
void *memory_allocate_zeroed(size_t count, size_t size);
void *memory_resize(void *block, size_t size);
void memory_free(void *block);
char *memory_copy_string(const char *string);

/* For a block that may be large, will be filled at once, and may soon be replaced by another like
 * it. Touching fresh memory is mostly page faults, which this spares. */
void *memory_allocate_bulk(size_t size);

/* Makes a heap that has grown large cheaper to grow further. The functions above call it now and
 * then; so should code that makes a library allocate a great deal. */
void memory_tend_heap(void);

/* For memory that a library or the kernel refused. */
_Noreturn void memory_exhausted(void);

/* Makes the nth allocation from now fail, to exercise that path. Zero turns it off. */
void memory_fail_after(size_t allocations);

#endif
