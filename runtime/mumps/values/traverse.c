/* Going through local nodes in order: $ORDER, $NEXT, $QUERY and whole walks. */
#include "runtime/mumps/values/local.h"
#include "runtime/mumps/values/locals.h"
#include "runtime/mumps/values/private.h"

/* The subscripts of a node, as the keys and the pointers to them that a LocalName needs. */
typedef struct Path {
    size_t count;
    Value keys[LIMIT_SUBSCRIPTS];
    Value *subscripts[LIMIT_SUBSCRIPTS];
} Path;

static void path_push(Path *path, Value key) {
    path->subscripts[path->count] = &path->keys[path->count];
    value_initialize(&path->keys[path->count++], key);
}

static void path_start(Vm *vm, Path *path, LocalName name) {
    check_subscript_count(vm, name.count);
    path->count = 0;
    for (size_t i = 0; i < name.count; i++) {
        path_push(path, subscript_key(name.subscripts[i]));
    }
}

/* The key of the nearest sibling beyond `key`, with a new count; undefined if there is none. */
static ALWAYS_INLINE Value step_from(LocalName name, Value key, int direction) {
    name.count--;
    Tree *tree = local_node(name).tree;
    return tree != NULL && tree_step(tree, &key, direction) != NULL ? value_copy(&key)
                                                                    : value_undefined();
}

Value local_sibling(Vm *vm, LocalName name, int direction) {
    if (UNLIKELY(name.count == 0)) {
        const Symbol *symbol = locals_neighbour(vm, symbol_of(name.variable)->name, direction);
        return symbol != NULL ? string_from_text(symbol->name) : string_empty();
    }
    const Value *last = name.subscripts[name.count - 1];
    const bool from_end = direction < 0 && subscript_is_empty(last);
    const Value key =
        step_from(name, from_end ? value_undefined() : subscript_key(last), direction);
    return value_tag(key) == VALUE_UNDEFINED ? string_empty() : key;
}

Value local_sibling_1976(Vm *vm, LocalName name) {
    if (name.count == 0) {
        vm_raise(vm, "ZLVORDERARG", "$NEXT needs a variable with subscripts");
    }
    const Value mark = value_integer(-1);
    Value key = subscript_key(name.subscripts[name.count - 1]);
    key = step_from(name, value_identical(&key, &mark) ? string_empty() : key, 1);
    return value_tag(key) == VALUE_UNDEFINED ? mark : key;
}

/* Extends the path to the first node with a value in a subtree, or to the last. */
static void descend(Path *path, Node node, int direction) {
    while (node.tree != NULL && (direction < 0 || node.value == NULL)) {
        Value key = value_undefined();
        node = node_of_slot(tree_step(node.tree, &key, direction));
        path_push(path, key);
    }
}

/* Moves the path to the nearest node with a value beyond it, within the subtree of `node`, which
 * its first `level` keys name. False if there is none. */
static bool move_path(Path *path, size_t level, Node node, int direction) {
    const bool arrived = level == path->count;
    if (arrived && direction < 0) {
        return false;
    }
    Value key = arrived ? value_undefined() : path->keys[level];
    if (node.tree != NULL) {
        if (!arrived &&
            move_path(path, level + 1, node_of_slot(tree_find(node.tree, key)), direction)) {
            return true;
        }
        const Value *sibling = tree_step(node.tree, &key, direction);
        if (sibling != NULL) {
            path->count = level;
            path_push(path, key);
            descend(path, node_of_slot(sibling), direction);
            return true;
        }
    }
    path->count = level;
    return direction < 0 && node.value != NULL;
}

Value local_successor(Vm *vm, LocalName name, int direction) {
    Path path;
    path_start(vm, &path, name);
    if (direction < 0 && path.count != 0 && subscript_is_empty(&path.keys[path.count - 1])) {
        /* Going back, an empty last subscript stands after all its siblings, unless it is one. */
        const Node parent = local_node((LocalName){name.variable, name.subscripts, name.count - 1});
        if (parent.tree != NULL && local_slot(name) == NULL) {
            path.count--;
            descend(&path, parent, direction);
            direction = 0;
        }
    }
    if (direction != 0 && !move_path(&path, 0, node_of_variable(name.variable), direction)) {
        return string_empty();
    }
    Buffer *out = vm_scratch(vm);
    local_append_name(vm, out, (LocalName){name.variable, path.subscripts, path.count});
    return string_from_buffer(vm, out);
}

typedef struct Walk {
    Vm *vm;
    LocalVisitor *visit;
    void *context;
    Path path;
} Walk;

static void walk_node(Walk *walk, Node node) {
    if (node.value != NULL) {
        walk->visit(walk->vm, walk->context, walk->path.subscripts, walk->path.count, node.value);
    }
    if (node.tree != NULL) {
        Value key = value_undefined();
        for (const Value *slot; (slot = tree_step(node.tree, &key, 1)) != NULL;) {
            path_push(&walk->path, key);
            walk_node(walk, node_of_slot(slot));
            walk->path.count--;
        }
    }
}

void locals_walk(Vm *vm, Value *variable, Value *const *subscripts, size_t count,
                 LocalVisitor *visit, void *context) {
    const LocalName name = {variable, subscripts, count};
    Walk walk;
    walk.vm = vm;
    walk.visit = visit;
    walk.context = context;
    path_start(vm, &walk.path, name);
    Node node = local_node(name);
    /* With counts of its own, the walk sees the nodes as they are now, whatever the visitor does.
     */
    const Value value = node.value != NULL ? value_copy(node.value) : value_undefined();
    const Value tree = node.tree != NULL ? value_object(&node.tree->object) : value_undefined();
    vm_hold(vm, value);
    vm_hold(vm, value_copy(&tree));
    node.value = value_if_defined(&value);
    walk_node(&walk, node);
    value_release(vm_unhold(vm));
    value_release(vm_unhold(vm));
}
