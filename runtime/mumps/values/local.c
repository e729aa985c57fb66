/* Reading and changing local nodes. */
#include "runtime/mumps/values/local.h"

#include "runtime/mumps/values/locals.h"
#include "runtime/mumps/values/pieces.h"
#include "runtime/mumps/values/private.h"

void too_many_subscripts(Vm *vm) {
    vm_raise(vm, "ZMAXNRSUBSCRIPTS", "a node cannot have more than %d subscripts",
             LIMIT_SUBSCRIPTS);
}

void local_append_name(Vm *vm, Buffer *out, LocalName name) {
    buffer_append(out, symbol_of(name.variable)->name);
    quote_subscripts(out, name.subscripts, name.count, zwr_style(vm));
}

Value local_undefined(Vm *vm, LocalName name) {
    if (mumps_forgives_undefined(vm)) {
        return string_empty();
    }
    Buffer *text = vm_scratch(vm);
    local_append_name(vm, text, name);
    vm_fault(vm, FAULT_UNDEFINED_VARIABLE, "the variable %s has no value", buffer_string(text));
}

static ALWAYS_INLINE Tree *variable_tree(Value *variable) {
    Cell *cell = LIKELY(variable->tag == VALUE_CELL) ? variable->cell : variable_cell(variable);
    if (UNLIKELY(cell->members == NULL)) {
        cell->members = &tree_new()->object;
    }
    return tree_unshare(&cell->members);
}

static ALWAYS_INLINE Value *place_slot(LocalName name) {
    Tree *tree = variable_tree(name.variable);
    for (size_t level = 0;; level++) {
        /* In SET X(X)=1 the subscript is the slot that has just been given a cell. */
        Value *slot = tree_place(tree, subscript_key(variable_value(name.subscripts[level])));
        if (level + 1 == name.count) {
            return slot;
        }
        tree = slot_tree(slot);
    }
}

static ALWAYS_INLINE Value *place_value(LocalName name) {
    return name.count == 0 ? variable_value(name.variable) : slot_value(place_slot(name));
}

Value *local_place(LocalName name) {
    return place_value(name);
}

Tree *local_place_tree(LocalName name) {
    return name.count == 0 ? variable_tree(name.variable) : slot_tree(place_slot(name));
}

const Value *locals_find(Value *variable, Value *const *subscripts, size_t count) {
    return local_node((LocalName){variable, subscripts, count}).value;
}

void locals_store(Vm *vm, Value *variable, Value *const *subscripts, size_t count, Value value) {
    if (count > LIMIT_SUBSCRIPTS) {
        value_release(value);
        too_many_subscripts(vm);
    }
    value_replace(local_place((LocalName){variable, subscripts, count}), value);
}

Value local_add(Vm *vm, LocalName name, const Value *amount) {
    const Value *old = local_node(name).value;
    const Value addend = mumps_number(vm, amount);
    const Value sum = old == NULL ? addend : number_add(vm, mumps_number(vm, old), addend);
    locals_store(vm, name.variable, name.subscripts, name.count, sum);
    return sum;
}

void local_edit(Vm *vm, LocalName name, Edit *edit) {
    check_subscript_count(vm, name.count);
    const Splice splice = edit_plan(vm, edit, local_node(name).value);
    edit_apply(local_place(name), &splice);
}

/* The node exists. A tree that loses its last child turns back into a plain value, or goes too. */
static void remove_below(Tree *tree, Value *const *subscripts, size_t count, bool descendants) {
    const Value key = subscript_key(subscripts[0]);
    Value *slot = count > 1 || !descendants ? tree_find(tree, key) : NULL;
    if (slot != NULL && slot->tag == VALUE_OBJECT) {
        Tree *below = tree_unshare(&slot->object);
        if (count == 1) {
            value_replace(&below->own, value_undefined());
            return;
        }
        remove_below(below, subscripts + 1, count - 1, descendants);
        if (!tree_is_empty(below)) {
            return;
        }
        if (below->own.tag != VALUE_UNDEFINED) {
            value_replace(slot, value_take(&below->own));
            return;
        }
    }
    tree_remove(tree, key);
}

static void drop_members(Cell *cell) {
    object_release(cell->members);
    cell->members = NULL;
}

void local_remove(LocalName name, bool descendants) {
    Value *variable = name.variable;
    if (name.count != 0) {
        if (local_slot(name) != NULL) {
            Tree *tree = tree_unshare(&variable->cell->members);
            remove_below(tree, name.subscripts, name.count, descendants);
            if (tree_is_empty(tree)) {
                drop_members(variable->cell);
            }
        }
    } else if (!descendants) {
        value_replace(variable_value(variable), value_undefined());
    } else if (variable->tag == VALUE_CELL && variable->counted->references > 1) {
        /* Its other names must see the change, and stay joined to it. */
        value_replace(&variable->cell->value, value_undefined());
        drop_members(variable->cell);
    } else {
        value_replace(variable, value_undefined());
    }
}

/* The operations. `extra` operands follow the subscripts. */

static ALWAYS_INLINE LocalName name_in(Value *const *in, size_t count, size_t extra) {
    return (LocalName){in[0], in + 1, count - 1 - extra};
}

/* Most accesses have one simple subscript. The four commonest operations handle that case without
 * a call, and so without saving registers, and leave the rest to a function of their own. */

/* The variable's tree, if there is one and this is such an access; otherwise NULL. */
static ALWAYS_INLINE Tree *simple_tree(Value *const *in, size_t count, size_t extra) {
    return count == 2 + extra && in[0]->tag == VALUE_CELL && subscript_is_simple(in[1])
               ? (Tree *)in[0]->cell->members
               : NULL;
}

/* The child's slot; for one that is absent, NULL or an undefined slot. */
static ALWAYS_INLINE Value *simple_slot(const Tree *tree, const Value *subscript) {
    const Value key = value_peek(subscript);
    if (dense_covers(&tree->dense, key)) {
        return &tree->dense.slots[key.integer];
    }
    Child *child = sparse_find_by_words(&tree->sparse, key);
    return child != NULL ? &child->slot : NULL;
}

static ALWAYS_INLINE Node simple_node(const Tree *tree, const Value *subscript) {
    const Value *slot = simple_slot(tree, subscript);
    return node_of_slot(slot != NULL ? value_if_defined(slot) : NULL);
}

static NOINLINE Value get_any(Vm *vm, Value *const *in, size_t count) {
    const Value *value = local_node(name_in(in, count, 0)).value;
    if (UNLIKELY(value == NULL)) {
        return local_undefined(vm, name_in(in, count, 0));
    }
    return value_copy(value);
}

NATIVE(local_get) {
    const Tree *tree = simple_tree(in, count, 0);
    const Value *value = tree != NULL ? simple_node(tree, in[1]).value : NULL;
    return value != NULL ? value_copy(value) : get_any(vm, in, count);
}

static NOINLINE Value lookup_any(Value *const *in, size_t count) {
    const Value *value = local_node(name_in(in, count, 1)).value;
    return value_copy(value != NULL ? value : in[count - 1]);
}

NATIVE(local_lookup) {
    const Tree *tree = simple_tree(in, count, 1);
    if (tree == NULL) {
        return lookup_any(in, count);
    }
    const Value *value = simple_node(tree, in[1]).value;
    return value_copy(value != NULL ? value : in[2]);
}

static NOINLINE Value set_any(Vm *vm, Value *const *in, size_t count) {
    check_subscript_count(vm, count - 2);
    const Value value = value_copy(in[count - 1]);
    value_replace(place_value(name_in(in, count, 1)), value);
    return value_undefined();
}

NATIVE(local_set) {
    Tree *tree = simple_tree(in, count, 1);
    Value *slot =
        tree != NULL && tree->object.counted.references == 1 ? simple_slot(tree, in[1]) : NULL;
    if (slot == NULL || (slot->tag & TAG_COUNTED) ||
        (slot->tag == VALUE_UNDEFINED && !dense_add_beside(&tree->dense, (size_t)in[1]->integer))) {
        return set_any(vm, in, count);
    }
    value_initialize(slot, value_copy(in[2]));
    return value_undefined();
}

static NOINLINE Value data_any(Value *const *in, size_t count) {
    return value_integer(node_data(local_node(name_in(in, count, 0))));
}

NATIVE(local_data) {
    const Tree *tree = simple_tree(in, count, 0);
    return tree != NULL ? value_integer(node_data(simple_node(tree, in[1]))) : data_any(in, count);
}

NATIVE(local_order) {
    return local_sibling(vm, name_in(in, count, 1), subscript_direction(vm, in[count - 1]));
}

NATIVE(local_next) {
    return local_sibling_1976(vm, name_in(in, count, 0));
}

NATIVE(local_query) {
    return local_successor(vm, name_in(in, count, 1), subscript_direction(vm, in[count - 1]));
}

NATIVE(local_increment) {
    return local_add(vm, name_in(in, count, 1), in[count - 1]);
}

NATIVE(local_kill) {
    local_remove(name_in(in, count, 0), true);
    return value_undefined();
}

NATIVE(local_kill_value) {
    local_remove(name_in(in, count, 0), false);
    return value_undefined();
}

static Value set_part(Vm *vm, Value *const *in, size_t count, EditUnit unit) {
    const size_t extra = edit_operand_count(unit);
    Edit edit;
    if (edit_read(vm, &edit, unit, in + count - extra)) {
        local_edit(vm, name_in(in, count, extra), &edit);
    }
    return value_undefined();
}

NATIVE(local_set_piece) {
    return set_part(vm, in, count, EDIT_PIECES);
}

/* A long string that serves as an array of bytes is changed without planning a splice. */
NATIVE(local_set_extract) {
    const Value *text = variable_value(in[0]);
    if (count == 4 && text->tag == VALUE_STRING && text->counted->references == 1 &&
        in[1]->tag == VALUE_INTEGER && (uint64_t)in[1]->integer - 1 < text->string->length &&
        in[2]->tag == VALUE_UNDEFINED && string_is_one_byte(in[3]) && !uses_utf8(vm)) {
        text->string->bytes[in[1]->integer - 1] = in[3]->short_string.bytes[0];
        text->string->bookmark.key = 0;
        return value_undefined();
    }
    return set_part(vm, in, count, EDIT_CHARACTERS);
}
