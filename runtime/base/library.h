/* Shared libraries that load on first use, so that programs which never need them start fast.
 *
 *     static struct { __typeof__(cblas_dgemm) *multiply; } blas;
 *     const LibrarySymbol symbols[] = {LIBRARY_SYMBOL(blas.multiply, cblas_dgemm)};
 *     const char *problem = library_load("libblas.so.3", symbols, COUNT_OF(symbols));
 */
#ifndef PATOIS_BASE_LIBRARY_H
#define PATOIS_BASE_LIBRARY_H

#include "runtime/base/compiler.h"

typedef struct LibrarySymbol {
    void *pointer; /* the address of the pointer to fill */
    const char *name;
} LibrarySymbol;

/* The name is macro-expanded first, since ICU's headers add a version to every symbol. */
#define LIBRARY_SYMBOL(pointer, name)                                                              \
    { (void *)&(pointer), LIBRARY_QUOTE(name) }
#define LIBRARY_QUOTE(name) #name

/* NULL on success, else the loader's message. The library stays loaded. */
const char *library_load(const char *file, const LibrarySymbol *symbols, size_t count);

#endif
