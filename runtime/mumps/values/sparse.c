#include "runtime/mumps/values/sparse.h"

#include "runtime/mumps/values/subscript.h"

#include <stdlib.h>

enum {
    FIRST_CAPACITY = 2,
    WORTH_SORTING = 1024,
    FEWEST_ROWS = 4 * SPARSE_SCAN_LIMIT
};

static uint32_t hash_of(const Value *key) {
    return key->tag == VALUE_STRING ? (uint32_t)text_hash(string_text(key))
                                    : sparse_hash_words(value_peek(key));
}

static bool is_vacant(const Child *child) {
    return child->key.tag == VALUE_UNDEFINED;
}

/* The row that holds the key, or the free one where it belongs. */
static uint32_t *row_for(const Sparse *sparse, const Value *key) {
    SparseIndex *index = sparse->index;
    const uint32_t hash = hash_of(key);
    for (uint32_t at = hash;; at++) {
        uint32_t *row = &index->rows[at & index->mask];
        const Child *child = *row == 0 ? NULL : sparse_candidate(sparse, *row, hash);
        if (*row == 0 || (child != NULL && string_equal(&child->key, key))) {
            return row;
        }
    }
}

static Child *child_in(const Sparse *sparse, uint32_t row) {
    return &sparse->children[(row & sparse->index->mask) - 1];
}

Child *sparse_find_long(const Sparse *sparse, Value key) {
    if (sparse->index != NULL) {
        const uint32_t row = *row_for(sparse, &key);
        return row == 0 ? NULL : child_in(sparse, row);
    }
    for (uint32_t i = 0; i < sparse->used; i++) {
        if (string_equal(&sparse->children[i].key, &key)) {
            return &sparse->children[i];
        }
    }
    return NULL;
}

static void add_row(Sparse *sparse, uint32_t number) {
    SparseIndex *index = sparse->index;
    const uint32_t hash = hash_of(&sparse->children[number].key);
    uint32_t at = hash;
    while (index->rows[at & index->mask] != 0) {
        at++;
    }
    index->rows[at & index->mask] = (hash & ~index->mask) | (number + 1);
}

/* Makes a table that suits the number of places, keeping any order. */
static void rehash(Sparse *sparse) {
    size_t rows = FEWEST_ROWS;
    while (rows <= 2 * (size_t)sparse->used) {
        rows *= 2;
    }
    /* Assigning the header as a struct would also copy its padding, where the first row lies. */
    const size_t header = offsetof(SparseIndex, rows);
    SparseIndex old = {0};
    if (sparse->index != NULL) {
        memcpy(&old, sparse->index, header);
        memory_free(sparse->index);
    }
    sparse->index = memory_allocate_zeroed(1, header + rows * sizeof *old.rows);
    memcpy(sparse->index, &old, header);
    sparse->index->mask = (uint32_t)(rows - 1);
    for (uint32_t number = 0; number < sparse->used; number++) {
        if (!is_vacant(&sparse->children[number])) {
            add_row(sparse, number);
        }
    }
}

static void grow(Sparse *sparse) {
    Child *old = sparse->children;
    if (sparse->used > SPARSE_SCAN_LIMIT) {
        sparse->capacity += sparse->capacity / 2;
        sparse->children = memory_resize(old, sparse->capacity * sizeof *old);
        return;
    }
    /* For small blocks, the C library's realloc is several times slower than this. */
    sparse->capacity = sparse->used == 0 ? FIRST_CAPACITY : 2 * sparse->used;
    sparse->children = memory_allocate(sparse->capacity * sizeof *old);
    if (old != NULL) {
        memcpy(sparse->children, old, sparse->used * sizeof *old);
        memory_free(old);
    }
}

/* Opens the place for a key among a few sorted children. The place after them is free. */
static Child *open_place(Child *children, uint32_t count, const Value *key) {
    Child *place = children + count;
    for (; place > children && subscript_compare(&place[-1].key, key) > 0; place--) {
        place[0] = place[-1];
    }
    return place;
}

Value *sparse_add(Sparse *sparse, Value key) {
    if (sparse->used == sparse->capacity) {
        grow(sparse);
    }
    Child *child = sparse->index == NULL ? open_place(sparse->children, sparse->used, &key)
                                         : &sparse->children[sparse->used];
    sparse->used++;
    value_initialize(&child->key, value_copy(&key));
    value_initialize(&child->slot, value_undefined());
    if (sparse->index != NULL && sparse->used <= sparse->index->mask / 2) {
        add_row(sparse, sparse->used - 1);
    } else if (sparse->used > SPARSE_SCAN_LIMIT) {
        rehash(sparse);
    }
    return &child->slot;
}

/* Later rows of the run move back over the gap, unless that would put one before its home. */
static void remove_row(Sparse *sparse, const Value *key) {
    uint32_t *rows = sparse->index->rows;
    const uint32_t mask = sparse->index->mask;
    uint32_t gap = (uint32_t)(row_for(sparse, key) - rows);
    for (uint32_t row = (gap + 1) & mask; rows[row] != 0; row = (row + 1) & mask) {
        const uint32_t home = hash_of(&child_in(sparse, rows[row])->key);
        if (((row - home) & mask) >= ((row - gap) & mask)) {
            rows[gap] = rows[row];
            gap = row;
        }
    }
    rows[gap] = 0;
}

static void drop_index(Sparse *sparse) {
    if (sparse->index != NULL) {
        order_free(&sparse->index->order);
        memory_free(sparse->index);
        sparse->index = NULL;
    }
}

/* The children, without vacancies and without new counts. Those that had joined the order come
 * first and sorted, so that they join the next one in linear time. */
static Sparse compacted(const Sparse *sparse) {
    const SparseIndex *index = sparse->index;
    uint32_t count = 0;
    for (uint32_t number = 0; number < sparse->used; number++) {
        count += !is_vacant(&sparse->children[number]);
    }
    if (count == 0) {
        return (Sparse){0};
    }
    Sparse result = {memory_allocate(count * sizeof(Child)), NULL, 0, count};
    for (size_t i = 0; index != NULL && i < index->order.blocks.count; i++) {
        const OrderBlock *block = index->order.blocks.items[i];
        for (uint32_t offset = 0; offset < block->count; offset++) {
            if (!is_vacant(&sparse->children[block->numbers[offset]])) {
                result.children[result.used++] = sparse->children[block->numbers[offset]];
            }
        }
    }
    for (uint32_t number = index != NULL ? index->ordered : 0; number < sparse->used; number++) {
        if (!is_vacant(&sparse->children[number])) {
            result.children[result.used++] = sparse->children[number];
        }
    }
    if (result.used > SPARSE_SCAN_LIMIT) {
        rehash(&result);
        return result;
    }
    for (uint32_t sorted = 1; sorted < result.used; sorted++) {
        const Child child = result.children[sorted];
        *open_place(result.children, sorted, &child.key) = child;
    }
    return result;
}

void sparse_rebuild(Sparse *sparse) {
    const Sparse result = compacted(sparse);
    drop_index(sparse);
    memory_free(sparse->children);
    *sparse = result;
}

static void remove_indexed(Sparse *sparse, Child *child) {
    SparseIndex *index = sparse->index;
    const uint32_t number = (uint32_t)(child - sparse->children);
    remove_row(sparse, &child->key);
    if (number < index->ordered) {
        order_remove(&index->order, sparse->children, number);
        *child = (Child){value_undefined(), value_undefined()};
        index->vacant++;
    } else if (number != --sparse->used) {
        uint32_t *row = row_for(sparse, &sparse->children[sparse->used].key);
        *row = (*row & ~index->mask) | (number + 1);
        *child = sparse->children[sparse->used];
    }
    if (index->vacant > sparse->used / 2) {
        sparse_rebuild(sparse);
    }
}

Value sparse_take(Sparse *sparse, Child *child) {
    const Child taken = *child;
    if (sparse->index != NULL) {
        remove_indexed(sparse, child);
    } else {
        const Child *last = &sparse->children[--sparse->used];
        memmove(child, child + 1, (size_t)(last - child) * sizeof *child);
    }
    value_release(taken.key);
    return taken.slot;
}

static const Child *scan_for_neighbour(const Sparse *sparse, Value key, int direction) {
    for (uint32_t i = 0; i < sparse->used; i++) {
        const Child *child = &sparse->children[direction > 0 ? i : sparse->used - 1 - i];
        if (value_tag(key) == VALUE_UNDEFINED ||
            subscript_compare(&child->key, &key) * direction > 0) {
            return child;
        }
    }
    return NULL;
}

static int compare_numbered(const void *left, const void *right, void *context) {
    const Child *children = context;
    return subscript_compare(&children[*(const uint32_t *)left].key,
                             &children[*(const uint32_t *)right].key);
}

/* Many children are sorted first, so that each search ends near the one before, in the cache. */
static NOINLINE void complete_order(Sparse *sparse) {
    SparseIndex *index = sparse->index;
    const uint32_t count = sparse->used - index->ordered;
    uint32_t *numbers = NULL;
    if (count >= WORTH_SORTING) {
        numbers = memory_allocate(count * sizeof *numbers);
        for (uint32_t i = 0; i < count; i++) {
            numbers[i] = index->ordered + i;
        }
        qsort_r(numbers, count, sizeof *numbers, compare_numbered, sparse->children);
    }
    for (uint32_t i = 0; i < count; i++) {
        order_insert(&index->order, sparse->children,
                     numbers != NULL ? numbers[i] : index->ordered + i);
    }
    index->ordered = sparse->used;
    memory_free(numbers);
}

const Child *sparse_neighbour(Sparse *sparse, Value key, int direction) {
    SparseIndex *index = sparse->index;
    if (index == NULL) {
        return scan_for_neighbour(sparse, key, direction);
    }
    if (index->ordered < sparse->used) {
        complete_order(sparse);
    }
    return order_neighbour(&index->order, sparse->children, key, direction);
}

Sparse sparse_copy(const Sparse *sparse) {
    const Sparse copy = compacted(sparse);
    for (uint32_t i = 0; i < copy.used; i++) {
        value_copy(&copy.children[i].key);
        value_copy(&copy.children[i].slot);
    }
    return copy;
}

void sparse_free(Sparse *sparse) {
    for (uint32_t i = 0; i < sparse->used; i++) {
        value_release(value_peek(&sparse->children[i].key));
        value_release(value_peek(&sparse->children[i].slot));
    }
    drop_index(sparse);
    memory_free(sparse->children);
}
