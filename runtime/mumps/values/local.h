/* One local node, named by a variable's slot and subscripts. The functions are M's operations, for
 * local.c's own rows and for references. */
#ifndef PATOIS_MUMPS_VALUES_LOCAL_H
#define PATOIS_MUMPS_VALUES_LOCAL_H

#include "runtime/mumps/values/edit.h"
#include "runtime/mumps/values/limits.h"
#include "runtime/mumps/values/subscript.h"
#include "runtime/mumps/values/tree.h"

typedef struct LocalName {
    Value *variable;
    Value *const *subscripts;
    size_t count;
} LocalName;

_Noreturn void too_many_subscripts(Vm *vm);

static inline void check_subscript_count(Vm *vm, size_t count) {
    if (UNLIKELY(count > LIMIT_SUBSCRIPTS)) {
        too_many_subscripts(vm);
    }
}

/* The node's slot, or NULL. There is at least one subscript. */
static ALWAYS_INLINE const Value *local_slot(LocalName name) {
    if (name.variable->tag != VALUE_CELL || name.variable->cell->members == NULL) {
        return NULL;
    }
    const Tree *tree = (const Tree *)name.variable->cell->members;
    for (size_t level = 0;; level++) {
        const Value *slot = tree_find(tree, subscript_key(name.subscripts[level]));
        if (slot == NULL || level + 1 == name.count) {
            return slot;
        }
        if (slot->tag != VALUE_OBJECT) {
            return NULL;
        }
        tree = (const Tree *)slot->object;
    }
}

static ALWAYS_INLINE Node local_node(LocalName name) {
    return name.count == 0 ? node_of_variable(name.variable) : node_of_slot(local_slot(name));
}

static inline int node_data(Node node) {
    return (node.value != NULL) + 10 * (node.tree != NULL);
}

/* These two create the node. The caller has checked the number of subscripts, and at once gives
 * the node a value or the tree a child. */
Value *local_place(LocalName name);
Tree *local_place_tree(LocalName name);

/* Raises M6, unless undefined nodes read as empty. */
Value local_undefined(Vm *vm, LocalName name);
void local_append_name(Vm *vm, Buffer *out, LocalName name);

Value local_add(Vm *vm, LocalName name, const Value *amount);
void local_edit(Vm *vm, LocalName name, Edit *edit);
void local_remove(LocalName name, bool descendants);

/* $ORDER, $NEXT and $QUERY. */
Value local_sibling(Vm *vm, LocalName name, int direction);
Value local_sibling_1976(Vm *vm, LocalName name);
Value local_successor(Vm *vm, LocalName name, int direction);

#endif
