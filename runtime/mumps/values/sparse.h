/* The children of a local node that are not in its dense part: an array of keys and slots. A zeroed
 * Sparse is empty. Keys are results of subscript_key.
 *
 * A few children are kept sorted, and simply scanned. More stay in order of arrival, and get an
 * index: a hash table of their numbers, with linear probing, and their order. Most arrays are
 * filled first and walked later or never, so a child joins the order only when $ORDER next needs
 * it. Those before `ordered` have joined; when one of them is killed its place stays vacant, with
 * an undefined key, until half the places are. */
#ifndef PATOIS_MUMPS_VALUES_SPARSE_H
#define PATOIS_MUMPS_VALUES_SPARSE_H

#include "runtime/mumps/values/order.h"
#include "runtime/value/string.h"

enum {
    SPARSE_SCAN_LIMIT = 8
};

typedef struct SparseIndex {
    Order order;
    uint32_t ordered;
    uint32_t vacant;
    uint32_t mask;
    /* Never more than half are in use, and the others are 0. Within the mask is a child's number
     * plus one. The other bits are its hash's, which spare a look at most children that collide. */
    uint32_t rows[];
} SparseIndex;

typedef struct Sparse {
    Child *children;
    SparseIndex *index; /* or NULL */
    uint32_t used;      /* places, vacant ones included; 0 if there is no child */
    uint32_t capacity;
} Sparse;

/* For a key that is not a long string. */
static inline uint32_t sparse_hash_words(Value key) {
    __extension__ const unsigned __int128 product =
        (unsigned __int128)(key.words.head ^ 0x9E3779B97F4A7C15U) *
        (key.words.body ^ 0xD6E8FEB86659FD93U);
    return (uint32_t)(((uint64_t)(product >> 64) ^ (uint64_t)product) * 0x9E3779B97F4A7C15U >> 32);
}

/* The child in a row that is in use, if its key may have this hash; otherwise NULL. */
static ALWAYS_INLINE Child *sparse_candidate(const Sparse *sparse, uint32_t row, uint32_t hash) {
    const uint32_t mask = sparse->index->mask;
    return (row ^ hash) <= mask ? &sparse->children[(row & mask) - 1] : NULL;
}

Child *sparse_find_long(const Sparse *sparse, Value key);

static ALWAYS_INLINE Child *sparse_find_by_words(const Sparse *sparse, Value key) {
    const SparseIndex *index = sparse->index;
    if (index == NULL) {
        for (uint32_t i = 0; i < sparse->used; i++) {
            if (value_identical(&sparse->children[i].key, &key)) {
                return &sparse->children[i];
            }
        }
        return NULL;
    }
    const uint32_t hash = sparse_hash_words(key);
    for (uint32_t at = hash; index->rows[at & index->mask] != 0; at++) {
        Child *child = sparse_candidate(sparse, index->rows[at & index->mask], hash);
        if (child != NULL && value_identical(&child->key, &key)) {
            return child;
        }
    }
    return NULL;
}

/* NULL if there is no such child. */
static ALWAYS_INLINE Child *sparse_find(const Sparse *sparse, Value key) {
    return UNLIKELY(value_tag(key) == VALUE_STRING) ? sparse_find_long(sparse, key)
                                                    : sparse_find_by_words(sparse, key);
}

/* Adds a child whose key is absent, and returns its undefined slot to fill. */
Value *sparse_add(Sparse *sparse, Value key);

/* Takes out a child, and returns what its slot held. Other children may move. */
Value sparse_take(Sparse *sparse, Child *child);

/* As order_neighbour. */
const Child *sparse_neighbour(Sparse *sparse, Value key, int direction);

/* Closes the places that the caller has left with undefined keys, and makes the index afresh. */
void sparse_rebuild(Sparse *sparse);

Sparse sparse_copy(const Sparse *sparse);
void sparse_free(Sparse *sparse);

#endif
