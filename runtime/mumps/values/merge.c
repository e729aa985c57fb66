/* MERGE. Between locals, a subtree that the target lacks is shared instead of copied. */
#include "runtime/mumps/values/local.h"
#include "runtime/mumps/values/locals.h"
#include "runtime/mumps/values/private.h"
#include "runtime/mumps/values/reference.h"

static LocalName local_name_of(const Reference *reference) {
    return (LocalName){&reference->symbol->slot, reference->subscripts, reference->count};
}

/* Whether one names an ancestor of the other, or both the same node, perhaps by two names. */
static bool are_related(LocalName left, LocalName right) {
    if (left.variable != right.variable &&
        !(left.variable->tag == VALUE_CELL && value_identical(left.variable, right.variable))) {
        return false;
    }
    for (size_t i = 0; i < left.count && i < right.count; i++) {
        if (!string_equal(left.subscripts[i], right.subscripts[i])) {
            return false;
        }
    }
    return true;
}

static void merge_children(Tree *target, const Tree *source);

/* `to` may be a new, undefined slot. */
static void merge_slot(Value *to, const Value *from) {
    const Node node = node_of_slot(from);
    if (to->tag == VALUE_UNDEFINED) {
        value_initialize(to, value_copy(from));
    } else if (!value_identical(to, from)) {
        if (node.value != NULL) {
            value_replace(slot_value(to), value_copy(node.value));
        }
        if (node.tree != NULL) {
            merge_children(slot_tree(to), node.tree);
        }
    }
}

static void merge_children(Tree *target, const Tree *source) {
    for (uint32_t i = 0; i < source->dense.capacity; i++) {
        if (source->dense.slots[i].tag != VALUE_UNDEFINED) {
            merge_slot(tree_place(target, value_integer(i)), &source->dense.slots[i]);
        }
    }
    for (uint32_t i = 0; i < source->sparse.used; i++) {
        const Child *child = &source->sparse.children[i];
        if (child->key.tag != VALUE_UNDEFINED) {
            merge_slot(tree_place(target, child->key), &child->slot);
        }
    }
}

/* Gives a node that has no children those of `source`, and leaves its value as it is. */
static void adopt_children(LocalName target, Tree *source) {
    source->object.counted.references++;
    if (target.count == 0) {
        variable_cell(target.variable)->members = &source->object;
        return;
    }
    Value *slot = local_place(target);
    const Value own = value_peek(slot);
    value_initialize(slot, value_object(&source->object));
    if (value_identical(&own, &source->own)) {
        value_release(own);
    } else {
        value_replace(slot_value(slot), own);
    }
}

static void merge_locals(Vm *vm, LocalName target, LocalName source) {
    const Node node = local_node(source);
    if (node_data(node) == 0) {
        return;
    }
    if (are_related(target, source)) {
        if (target.count == source.count) {
            return;
        }
        vm_raise(vm, "M19", "MERGE cannot copy between a node and its own descendant");
    }
    if (node.tree != NULL && target.count > source.count) {
        check_subscript_count(vm, target.count + tree_height(node.tree));
    }
    /* Making the target may move the source's slot, but never its tree. */
    if (node.value != NULL) {
        const Value value = value_copy(node.value);
        value_replace(local_place(target), value);
    }
    if (node.tree != NULL && local_node(target).tree == NULL) {
        adopt_children(target, node.tree);
    } else if (node.tree != NULL) {
        merge_children(local_place_tree(target), node.tree);
    }
}

/* Copies between a local and a global, a node at a time. */
typedef struct Copy {
    const Reference *target;
    size_t skipped; /* the source's own subscripts */
    Value *subscripts[LIMIT_SUBSCRIPTS];
} Copy;

static void copy_node(Vm *vm, void *context, Value *const *subscripts, size_t count,
                      const Value *value) {
    Copy *copy = context;
    const Reference *target = copy->target;
    const size_t total = target->count + count - copy->skipped;
    check_subscript_count(vm, total);
    for (size_t i = 0; i < total; i++) {
        copy->subscripts[i] = i < target->count ? target->subscripts[i]
                                                : subscripts[i - target->count + copy->skipped];
    }
    if (target->kind == REFERENCE_TO_LOCAL) {
        locals_store(vm, &target->symbol->slot, copy->subscripts, total, value_copy(value));
    } else {
        globals_set(vm, &(GlobalNode){&target->name, copy->subscripts, total}, value);
    }
}

static void copy_global_node(Vm *vm, void *context, const GlobalNode *node, const Value *value) {
    copy_node(vm, context, node->subscripts, node->count, value);
}

static void merge_across(Vm *vm, const Value *target, const Value *source) {
    const bool to_local = reference_of(target)->kind == REFERENCE_TO_LOCAL;
    const Value full = reference_in_full(vm, to_local ? source : target);
    vm_hold(vm, full);
    const Reference *from = reference_of(to_local ? &full : source);
    const GlobalNode global = reference_global_node(reference_of(&full));
    Copy copy;
    copy.target = reference_of(to_local ? target : &full);
    copy.skipped = from->count;
    if (to_local) {
        globals_walk(vm, &global, copy_global_node, &copy);
    } else {
        locals_walk(vm, &from->symbol->slot, from->subscripts, from->count, copy_node, &copy);
        globals_set_reference(vm, &global);
    }
    value_release(vm_unhold(vm));
}

NATIVE(reference_merge) {
    const Reference *target = reference_of(in[0]);
    const Reference *source = reference_of(in[1]);
    reference_require_ordinary(vm, target);
    reference_require_ordinary(vm, source);
    if ((target->kind == REFERENCE_TO_LOCAL) != (source->kind == REFERENCE_TO_LOCAL)) {
        merge_across(vm, in[0], in[1]);
    } else if (target->kind == REFERENCE_TO_LOCAL) {
        merge_locals(vm, local_name_of(target), local_name_of(source));
    } else {
        const GlobalNode to = reference_global_node(target);
        const GlobalNode from = reference_global_node(source);
        globals_merge(vm, &to, &from);
    }
    return value_undefined();
}
