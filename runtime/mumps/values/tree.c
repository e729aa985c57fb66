#include "runtime/mumps/values/tree.h"

#include "runtime/mumps/values/limits.h"
#include "runtime/mumps/values/subscript.h"

static void destroy_tree(Object *object) {
    Tree *tree = (Tree *)object;
    value_release(tree->own);
    dense_free(&tree->dense);
    sparse_free(&tree->sparse);
}

static const ObjectClass tree_class = {"array", destroy_tree};

Tree *tree_new(void) {
    return object_new(&tree_class, sizeof(Tree));
}

Tree *tree_copy(Tree *tree) {
    Tree *copy = tree_new();
    copy->dense = dense_copy(&tree->dense);
    copy->sparse = sparse_copy(&tree->sparse);
    copy->own = value_copy(&tree->own);
    copy->naturals = tree->naturals;
    tree->object.counted.references--;
    return copy;
}

static bool is_natural(Value key) {
    return key.tag == VALUE_INTEGER && (uint64_t)key.integer < LIMIT_CHILDREN;
}

/* The dense part grows by half to take a key if about two in five of the slots up to that key
 * would be in use. It then costs at most 60 bytes for each integer key, which is about what the
 * sparse part does. A node with a few children is smaller, and as fast, without one. */
static bool deserves_dense_slot(const Tree *tree, Value key) {
    const int64_t naturals = (int64_t)tree->dense.count + tree->naturals;
    return naturals >= SPARSE_SCAN_LIMIT && key.integer < (naturals + 1) * 5 / 2;
}

static void grow_dense(Tree *tree, size_t capacity) {
    dense_grow(&tree->dense, capacity);
    const uint32_t naturals = tree->naturals;
    for (uint32_t i = 0; tree->naturals != 0 && i < tree->sparse.used; i++) {
        Child *child = &tree->sparse.children[i];
        if (dense_covers(&tree->dense, child->key)) {
            const size_t index = (size_t)value_take(&child->key).integer;
            dense_add(&tree->dense, index);
            tree->dense.slots[index] = value_take(&child->slot);
            tree->naturals--;
        }
    }
    if (tree->naturals != naturals) {
        sparse_rebuild(&tree->sparse);
    }
}

Value *tree_add(Tree *tree, Value key) {
    if (is_natural(key)) {
        if (deserves_dense_slot(tree, key)) {
            const int64_t capacity = (key.integer + 1) * 3 / 2;
            grow_dense(tree, (size_t)(capacity < LIMIT_CHILDREN ? capacity : LIMIT_CHILDREN));
            dense_add(&tree->dense, (size_t)key.integer);
            return &tree->dense.slots[key.integer];
        }
        tree->naturals++;
    }
    if (UNLIKELY(tree->sparse.used == LIMIT_CHILDREN)) {
        memory_exhausted();
    }
    return sparse_add(&tree->sparse, key);
}

void tree_remove(Tree *tree, Value key) {
    if (dense_covers(&tree->dense, key)) {
        if (tree->dense.slots[key.integer].tag != VALUE_UNDEFINED) {
            value_release(dense_take(&tree->dense, (size_t)key.integer));
        }
        return;
    }
    Child *child = sparse_find(&tree->sparse, key);
    if (child != NULL) {
        tree->naturals -= is_natural(key);
        value_release(sparse_take(&tree->sparse, child));
    }
}

/* The first integer beyond a key, or any integer on the same side of the dense part as that. */
static int64_t integer_beyond(Value key, int direction) {
    if (key.tag == VALUE_INTEGER) {
        return key.integer + direction;
    }
    if (key.tag == VALUE_UNDEFINED) {
        return direction > 0 ? 0 : INT64_MAX;
    }
    if (value_is_string(&key)) {
        return subscript_is_empty(&key) ? -1 : INT64_MAX;
    }
    return key.integer < 0 ? -1 : number_truncate(key) + (direction > 0);
}

const Value *tree_step(Tree *tree, Value *key, int direction) {
    const Value from = value_peek(key);
    const Child *child =
        tree->sparse.used == 0 ? NULL : sparse_neighbour(&tree->sparse, from, direction);
    if (tree->dense.count != 0) {
        const Value index =
            value_integer(dense_seek(&tree->dense, integer_beyond(from, direction), direction));
        if (index.integer >= 0 &&
            (child == NULL || subscript_compare(&index, &child->key) * direction < 0)) {
            value_initialize(key, index);
            return &tree->dense.slots[index.integer];
        }
    }
    if (child == NULL) {
        return NULL;
    }
    value_initialize(key, value_peek(&child->key));
    return &child->slot;
}

static size_t taller(size_t height, const Value *slot) {
    const size_t own = slot->tag == VALUE_OBJECT ? tree_height((Tree *)slot->object) : 0;
    return own > height ? own : height;
}

size_t tree_height(Tree *tree) {
    size_t height = 0;
    for (size_t i = 0; i < tree->dense.capacity; i++) {
        height = taller(height, &tree->dense.slots[i]);
    }
    for (size_t i = 0; i < tree->sparse.used; i++) {
        height = taller(height, &tree->sparse.children[i].slot);
    }
    return height + 1;
}
