/* The children of a local node whose subscripts are small integers: an array indexed by subscript,
 * in which an absent child is undefined. A zeroed Dense is empty.
 *
 * `present` has a bit for each child. It is followed by a level with a bit for each of its words
 * that is not zero, and so on up to a single word; so $ORDER crosses any gap in a few steps. */
#ifndef PATOIS_MUMPS_VALUES_DENSE_H
#define PATOIS_MUMPS_VALUES_DENSE_H

#include "runtime/value/value.h"

typedef struct Dense {
    Value *slots;
    uint64_t *present;
    uint32_t capacity;
    uint32_t count;
} Dense;

static inline bool dense_covers(const Dense *dense, Value key) {
    return value_tag(key) == VALUE_INTEGER && (uint64_t)key.integer < dense->capacity;
}

/* Records an absent child as present. The caller fills its slot. */
void dense_add(Dense *dense, size_t index);

/* The same, if another child shares its word of `present`, so that no other level changes. */
static inline bool dense_add_beside(Dense *dense, size_t index) {
    uint64_t *word = &dense->present[index / 64];
    if (*word == 0) {
        return false;
    }
    *word |= UINT64_C(1) << index % 64;
    dense->count++;
    return true;
}

/* Takes out a child that is present, and returns it. */
Value dense_take(Dense *dense, size_t index);

/* The nearest child at `index` or beyond it in that direction, or -1. Any index will do. */
int64_t dense_seek(const Dense *dense, int64_t index, int direction);

void dense_grow(Dense *dense, size_t capacity);
Dense dense_copy(const Dense *dense);
void dense_free(Dense *dense);

#endif
