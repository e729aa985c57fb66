/* Operations on many variables at once: their names in order, exclusive KILL and NEW, and saving
 * them for a transaction. */
#include "runtime/mumps/values/local.h"
#include "runtime/mumps/values/locals.h"
#include "runtime/mumps/values/private.h"
#include "runtime/vm/vm.h"

static bool exists(const Symbol *symbol) {
    return node_data(node_of_variable(&symbol->slot)) != 0;
}

static void kill_variable(Symbol *symbol) {
    local_remove((LocalName){&symbol->slot, NULL, 0}, true);
}

/* How many of the sorted names come before this one. */
static size_t rank_of_name(const MumpsValues *values, Text name) {
    size_t low = 0;
    for (size_t high = values->sorted_names.count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (text_compare(values->sorted_names.items[middle]->name, name) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void sort_new_names(Vm *vm, MumpsValues *values) {
    for (size_t sorted = values->sorted_names.count; sorted < vm->symbols.count; sorted++) {
        const size_t rank = rank_of_name(values, vm->symbols.items[sorted]->name);
        VECTOR_PUSH(&values->sorted_names, NULL);
        Symbol **at = values->sorted_names.items + rank;
        memmove(at + 1, at, (sorted - rank) * sizeof *at);
        *at = vm->symbols.items[sorted];
    }
}

Symbol *locals_neighbour(Vm *vm, Text name, int direction) {
    MumpsValues *values = values_of(vm);
    sort_new_names(vm, values);
    const size_t count = values->sorted_names.count;
    const size_t rank = name.length == 0 && direction < 0 ? count : rank_of_name(values, name);
    /* Going back past the first wraps round, which also ends the loop. */
    for (size_t i = direction > 0 ? rank : rank - 1; i < count; i += (size_t)direction) {
        Symbol *symbol = values->sorted_names.items[i];
        if (exists(symbol) && !text_equal(symbol->name, name)) {
            return symbol;
        }
    }
    return NULL;
}

/* The variables that an exclusive KILL or NEW leaves alone. */
typedef struct Exceptions {
    Object object;
    Vm *vm; /* set when releasing this is to end an exclusive NEW */
    size_t count;
    Symbol *symbols[];
} Exceptions;

static bool is_excepted(const Exceptions *exceptions, const Symbol *symbol) {
    for (size_t i = 0; i < exceptions->count; i++) {
        if (exceptions->symbols[i] == symbol) {
            return true;
        }
    }
    return false;
}

/* An exclusive NEW binds only the variables that hold something. When it ends, all the others are
 * emptied, which also covers those whose names were first seen in the meantime. */
static void end_exclusive_new(Object *object) {
    const Exceptions *exceptions = (const Exceptions *)object;
    const Vm *vm = exceptions->vm;
    for (size_t i = 0; vm != NULL && i < vm->symbols.count; i++) {
        Symbol *symbol = vm->symbols.items[i];
        if (symbol->slot.tag != VALUE_UNDEFINED && !is_excepted(exceptions, symbol)) {
            value_replace(&symbol->slot, value_undefined());
        }
    }
}

static const ObjectClass exceptions_class = {"exceptions", end_exclusive_new};

static Symbol *symbol_named(Vm *vm, const Value *name) {
    NumberText space;
    return vm_symbol(vm, mumps_text(name, &space));
}

static Exceptions *exceptions_new(Vm *vm, Value *const *names, size_t count) {
    Exceptions *exceptions =
        object_new(&exceptions_class, sizeof *exceptions + count * sizeof(Symbol *));
    for (; exceptions->count < count; exceptions->count++) {
        exceptions->symbols[exceptions->count] = symbol_named(vm, names[exceptions->count]);
    }
    return exceptions;
}

NATIVE(local_bind_except) {
    Exceptions *exceptions = exceptions_new(vm, in, count);
    vm_hold(vm, value_object(&exceptions->object));
    for (size_t i = 0; i < vm->symbols.count; i++) {
        Symbol *symbol = vm->symbols.items[i];
        if (symbol->slot.tag != VALUE_UNDEFINED && !is_excepted(exceptions, symbol)) {
            vm_bind(vm, &symbol->slot);
        }
    }
    exceptions->vm = vm;
    vm_defer(vm, vm_unhold(vm));
    return value_undefined();
}

static bool shares_cell_with_exception(const Exceptions *exceptions, const Symbol *symbol) {
    for (size_t i = 0; symbol->slot.tag == VALUE_CELL && i < exceptions->count; i++) {
        if (value_identical(&exceptions->symbols[i]->slot, &symbol->slot)) {
            return true;
        }
    }
    return false;
}

/* A variable with several names survives in the standard only if all of them are listed, and in
 * GT.M if any is. */
NATIVE(local_kill_except) {
    Exceptions *exceptions = exceptions_new(vm, in, count);
    const bool any_name_saves = mumps_state(vm)->settings.gtm;
    for (size_t i = 0; i < vm->symbols.count; i++) {
        Symbol *symbol = vm->symbols.items[i];
        if (symbol->slot.tag != VALUE_UNDEFINED && !is_excepted(exceptions, symbol) &&
            !(any_name_saves && shares_cell_with_exception(exceptions, symbol))) {
            kill_variable(symbol);
        }
    }
    object_release(&exceptions->object);
    return value_undefined();
}

/* Saving for TSTART */

typedef struct SavedVariable {
    Symbol *symbol;
    Value value;
    Object *members;
} SavedVariable;

typedef struct Saved {
    Object object;
    bool all; /* whatever is not listed did not exist */
    VECTOR(SavedVariable) variables;
} Saved;

static void destroy_saved(Object *object) {
    Saved *saved = (Saved *)object;
    for (size_t i = 0; i < saved->variables.count; i++) {
        value_release(saved->variables.items[i].value);
        object_release(saved->variables.items[i].members);
    }
    VECTOR_FREE(&saved->variables);
}

static const ObjectClass saved_class = {"saved variables", destroy_saved};

static Object *share(Object *members) {
    if (members != NULL) {
        members->counted.references++;
    }
    return members;
}

static void save_variable(Saved *saved, Symbol *symbol) {
    Value *slot = &symbol->slot;
    Object *members = slot->tag == VALUE_CELL ? share(slot->cell->members) : NULL;
    VECTOR_PUSH(&saved->variables,
                (SavedVariable){symbol, value_copy(variable_value(slot)), members});
}

Value locals_save(Vm *vm, Value *const *names, size_t count) {
    Saved *saved = object_new(&saved_class, sizeof *saved);
    for (size_t i = 0; i < count; i++) {
        save_variable(saved, symbol_named(vm, names[i]));
    }
    return value_object(&saved->object);
}

Value locals_save_all(Vm *vm) {
    Saved *saved = object_new(&saved_class, sizeof *saved);
    saved->all = true;
    for (size_t i = 0; i < vm->symbols.count; i++) {
        if (exists(vm->symbols.items[i])) {
            save_variable(saved, vm->symbols.items[i]);
        }
    }
    return value_object(&saved->object);
}

void locals_restore(Vm *vm, const Value *saved) {
    const Saved *list = (const Saved *)saved->object;
    for (size_t i = 0; list->all && i < vm->symbols.count; i++) {
        kill_variable(vm->symbols.items[i]);
    }
    for (size_t i = 0; i < list->variables.count; i++) {
        const SavedVariable *variable = &list->variables.items[i];
        Value *slot = &variable->symbol->slot;
        kill_variable(variable->symbol);
        value_initialize(variable_value(slot), value_copy(&variable->value));
        if (variable->members != NULL) {
            variable_cell(slot)->members = share(variable->members);
        }
    }
}
