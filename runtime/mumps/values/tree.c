#include "runtime/mumps/values/tree.h"

#include "runtime/mumps/values/limits.h"
#include "runtime/mumps/values/subscript.h"

enum {
    MOST_BYTES_PER_CHILD = 60,
    /* What the search for a denser layout may cost, on average, for each key that prompts it. */
    CHILDREN_SCANNED_PER_KEY = 8
};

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
    return value_tag(key) == VALUE_INTEGER && (uint64_t)key.integer < LIMIT_CHILDREN;
}

static int64_t capacity_for(Value key) {
    const int64_t capacity = (key.integer + 1) * 3 / 2;
    return capacity < LIMIT_CHILDREN ? capacity : LIMIT_CHILDREN;
}

/* The dense part grows to take a key if it would then cost no more than the sparse part does. */
static bool is_dense_enough(int64_t children, Value key) {
    return capacity_for(key) * (int64_t)sizeof(Value) <= (children + 1) * MOST_BYTES_PER_CHILD;
}

static bool deserves_dense_slot(Tree *tree, Value key) {
    const uint32_t naturals = tree->dense.count + tree->naturals;
    /* A node with a few children is smaller, and as fast, without a dense part. */
    if (naturals < SPARSE_SCAN_LIMIT || !is_dense_enough(naturals, key)) {
        return false;
    }
    if (is_dense_enough(tree->dense.count, key)) {
        return true;
    }
    if (tree->patience != 0) {
        tree->patience--;
        return false;
    }
    int64_t below = tree->dense.count;
    for (uint32_t i = 0; i < tree->sparse.used; i++) {
        const Value other = tree->sparse.children[i].key;
        below += is_natural(other) && other.integer < capacity_for(key);
    }
    const bool deserves = is_dense_enough(below, key);
    tree->patience = deserves ? 0 : tree->sparse.used / CHILDREN_SCANNED_PER_KEY;
    return deserves;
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
            grow_dense(tree, (size_t)capacity_for(key));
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
    if (value_tag(key) == VALUE_INTEGER) {
        return key.integer + direction;
    }
    if (value_tag(key) == VALUE_UNDEFINED) {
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
