/* Growing arrays of any element type. A zeroed vector is empty.
 *
 *     VECTOR(int) numbers = {0};
 *     VECTOR_PUSH(&numbers, 7);
 *     VECTOR_FREE(&numbers);
 */
#ifndef PATOIS_BASE_VECTOR_H
#define PATOIS_BASE_VECTOR_H

#include "runtime/base/memory.h"

#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        __typeof__(Type) *items;                                                                   \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

/* The element is evaluated after any growth, and must not itself push to this vector. */
#define VECTOR_PUSH(vector, ...)                                                                   \
    do {                                                                                           \
        if (UNLIKELY((vector)->count == (vector)->capacity)) {                                     \
            (vector)->items =                                                                      \
                vector_grow((vector)->items, &(vector)->capacity, sizeof *(vector)->items);        \
        }                                                                                          \
        (vector)->items[(vector)->count] = (__VA_ARGS__);                                          \
        (vector)->count++;                                                                         \
    } while (false)

#define VECTOR_LAST(vector) ((vector)->items[(vector)->count - 1])

#define VECTOR_FREE(vector)                                                                        \
    (memory_free((void *)(vector)->items), (vector)->items = NULL,                                 \
     (vector)->count = (vector)->capacity = 0)

static inline void *vector_grow(void *items, size_t *capacity, size_t element_size) {
    *capacity = *capacity == 0 ? 8 : *capacity * 2;
    return memory_resize(items, *capacity * element_size);
}

#endif
