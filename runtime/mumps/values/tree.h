/* A local node that has children. A variable's tree is its cell's `members`.
 *
 * Each child has a slot, which holds its value, or a tree once it has children of its own; the
 * value is then the tree's `own`. No tree is empty, and no slot undefined, between operations.
 *
 * Trees are counted and copied on write, so MERGE, TSTART and walks share them in place of copying:
 * whoever changes a node first calls tree_unshare on each tree above it. */
#ifndef PATOIS_MUMPS_VALUES_TREE_H
#define PATOIS_MUMPS_VALUES_TREE_H

#include "runtime/mumps/values/dense.h"
#include "runtime/mumps/values/sparse.h"

typedef struct Tree {
    Object object;
    Dense dense;
    Sparse sparse;
    Value own;         /* ignored in a variable's tree, whose value is in the cell */
    uint32_t naturals; /* keys in the sparse part that a larger dense part could take */
    uint32_t patience; /* keys to add before those are counted against a larger one again */
} Tree;

/* A node as its readers see it. */
typedef struct Node {
    const Value *value; /* NULL if it has none */
    Tree *tree;         /* NULL if it has no children */
} Node;

static inline const Value *value_if_defined(const Value *value) {
    return value->tag == VALUE_UNDEFINED ? NULL : value;
}

static inline Node node_of_variable(const Value *variable) {
    if (variable->tag == VALUE_CELL) {
        return (Node){value_if_defined(&variable->cell->value), (Tree *)variable->cell->members};
    }
    return (Node){value_if_defined(variable), NULL};
}

/* The slot may be NULL. */
static inline Node node_of_slot(const Value *slot) {
    if (slot != NULL && slot->tag == VALUE_OBJECT) {
        Tree *tree = (Tree *)slot->object;
        return (Node){value_if_defined(&tree->own), tree};
    }
    return (Node){slot, NULL};
}

Tree *tree_new(void);

/* Gives up one count of a shared tree for a copy of it. The copy shares the trees below. */
Tree *tree_copy(Tree *tree);

static inline Tree *tree_unshare(Object **holder) {
    if (UNLIKELY((*holder)->counted.references > 1)) {
        *holder = &tree_copy((Tree *)*holder)->object;
    }
    return (Tree *)*holder;
}

/* Where the value of a slot's node is kept, for a change. */
static inline Value *slot_value(Value *slot) {
    return slot->tag == VALUE_OBJECT ? &tree_unshare(&slot->object)->own : slot;
}

/* The slot's tree, unshared, and made now if it has none. The caller gives it a child. */
static inline Tree *slot_tree(Value *slot) {
    if (slot->tag != VALUE_OBJECT) {
        Tree *tree = tree_new();
        value_initialize(&tree->own, value_peek(slot));
        value_initialize(slot, value_object(&tree->object));
    }
    return tree_unshare(&slot->object);
}

static inline bool tree_is_empty(const Tree *tree) {
    return tree->dense.count == 0 && tree->sparse.used == 0;
}

/* Keys are results of subscript_key, and are borrowed. Slots move when children come or go. */

/* NULL if there is no such child. */
static ALWAYS_INLINE Value *tree_find(const Tree *tree, Value key) {
    if (dense_covers(&tree->dense, key)) {
        Value *slot = &tree->dense.slots[key.integer];
        return slot->tag == VALUE_UNDEFINED ? NULL : slot;
    }
    Child *child = sparse_find(&tree->sparse, key);
    return child == NULL ? NULL : &child->slot;
}

/* For a key that is absent, and beyond the dense part. */
Value *tree_add(Tree *tree, Value key);

/* The child's slot. If it is new it is undefined, and the caller fills it. */
static ALWAYS_INLINE Value *tree_place(Tree *tree, Value key) {
    if (dense_covers(&tree->dense, key)) {
        Value *slot = &tree->dense.slots[key.integer];
        if (slot->tag == VALUE_UNDEFINED) {
            dense_add(&tree->dense, (size_t)key.integer);
        }
        return slot;
    }
    Child *child = sparse_find(&tree->sparse, key);
    return child != NULL ? &child->slot : tree_add(tree, key);
}

/* Removes the child, if there is one, with its descendants. */
void tree_remove(Tree *tree, Value key);

/* Moves *key to the nearest child beyond it, and returns that child's slot; or returns NULL. An
 * undefined key stands before the first and after the last. */
const Value *tree_step(Tree *tree, Value *key, int direction);

/* The most subscripts that a descendant has beyond those of the tree's node. */
size_t tree_height(Tree *tree);

#endif
