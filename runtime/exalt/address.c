/* Addresses. One holds a count on a variable's cell, so it can never dangle: a local variable whose
 * address escapes simply lives on.
 *
 * Addresses can form chains of any length, and cycles. So the state knows them all, to break the
 * cycles at the end; and one that dies queues its cell, which keeps a chain off the C stack. */
#include "runtime/exalt/collections.h"

typedef struct Address {
    Datum datum;
    Value cell;      /* undefined in the null address */
    bool is_element; /* of the array in the cell */
    int64_t index;
    bool is_mutable; /* the place takes any value */
    int64_t length;  /* of CHARACTER*n, or 0 */
    Exalt *owner;
    struct Address *next;
    struct Address **link; /* the pointer to this one */
} Address;

static void detach(Address *address) {
    Exalt *exalt = address->owner;
    if (exalt == NULL) {
        return;
    }
    *address->link = address->next;
    if (address->next != NULL) {
        address->next->link = address->link;
    }
    address->owner = NULL;
    VECTOR_PUSH(&exalt->released, value_take(&address->cell));
    if (exalt->released.count > 1) {
        return;
    }
    /* The first slot stays while the queue drains, which tells inner calls to leave it to this. */
    value_release(value_take(&exalt->released.items[0]));
    while (exalt->released.count > 1) {
        value_release(exalt->released.items[--exalt->released.count]);
    }
    exalt->released.count = 0;
}

static void destroy(Object *object) {
    detach((Address *)object);
}

static const ObjectClass address_class = {"address", destroy};

void address_detach_all(Exalt *exalt) {
    while (exalt->addresses != NULL) {
        detach(exalt->addresses);
    }
}

Value address_null(void) {
    Address *address = object_new(&address_class, sizeof *address);
    address->datum.kind = KIND_ADDRESS;
    return value_object(&address->datum.object);
}

static Value new_address(Vm *vm, Address model) {
    Exalt *exalt = exalt_state(vm);
    const Value value = address_null();
    Address *address = (Address *)value.object;
    model.datum = address->datum;
    model.cell = exalt_share(model.cell);
    model.owner = exalt;
    model.next = exalt->addresses;
    model.link = &exalt->addresses;
    *address = model;
    if (address->next != NULL) {
        address->next->link = &address->next;
    }
    exalt->addresses = address;
    return value;
}

static const Address *checked(Vm *vm, Value value) {
    if (!value_is_object(&value, &address_class)) {
        EXALT_ERROR(vm, "expected an ADDRESS, but found %s", exalt_describe(value).text);
    }
    const Address *address = (const Address *)value.object;
    if (!exalt_is_given(&address->cell)) {
        EXALT_ERROR(vm, "this ADDRESS has not been set");
    }
    const Value whole = address->cell.cell->value;
    if (address->is_element &&
        (array_of(whole) == NULL || (uint64_t)address->index >= array_of(whole)->count)) {
        EXALT_ERROR(vm, "this ADDRESS is outside %s", exalt_describe(whole).text);
    }
    return address;
}

Value address_moved(Vm *vm, Value address, int64_t elements) {
    Address moved = *(const Address *)address.object;
    if (!moved.is_element || __builtin_add_overflow(moved.index, elements, &moved.index)) {
        EXALT_ERROR(vm, "only the ADDRESS of an element can be moved, and only near its array");
    }
    return new_address(vm, moved);
}

Value address_load(Vm *vm, Value address) {
    const Address *place = checked(vm, address);
    const Value *whole = &place->cell.cell->value;
    return place->is_element ? array_get(array_of(*whole), (size_t)place->index)
                             : value_copy(whole);
}

void address_store(Vm *vm, Value address, Value value) {
    const size_t mark = exalt_mark(vm);
    const Address *place = checked(vm, exalt_hold(vm, exalt_share(address)));
    Value *whole = &place->cell.cell->value;
    const bool pads = place->length != 0 && value_is_string(&value);
    value = exalt_hold(vm, pads ? exalt_pad(vm, string_text(&value), (size_t)place->length)
                                : exalt_share(value));
    if (place->is_element) {
        array_put(vm, array_unshare(vm, whole), (size_t)place->index, value);
    } else {
        value_replace(whole,
                      place->is_mutable ? exalt_share(value) : array_conform(vm, value, *whole));
    }
    exalt_release(vm, mark);
}

bool address_equal(Value left, Value right) {
    const Address *a = (const Address *)left.object;
    const Address *b = (const Address *)right.object;
    return value_identical(&a->cell, &b->cell) && a->is_element == b->is_element &&
           a->index == b->index;
}

bool address_fits(Value address, Kind kind) {
    const Address *place = (const Address *)address.object;
    return kind == KIND_MUTABLE || !exalt_is_given(&place->cell) ||
           kind_of(place->cell.cell->value) == kind;
}

NATIVE(exalt_address_of) {
    Address model = {.is_element = count > 3,
                     .is_mutable = in[1]->integer != 0,
                     .length = exalt_whole(vm, *in[2], "a length")};
    const Value whole = *vm_read(vm, in[0]);
    if (model.is_element) {
        model.index = (int64_t)array_locate(vm, whole, in + 3, count - 3);
    }
    variable_cell(in[0]);
    model.cell = *in[0];
    return new_address(vm, model);
}

NATIVE(exalt_address_of_value) {
    Value slot = value_copy(in[0]);
    variable_cell(&slot);
    const Value address =
        new_address(vm, (Address){.cell = slot, .is_mutable = kind_of(*in[0]) == KIND_MUTABLE});
    value_release(slot);
    return address;
}

NATIVE(exalt_address_load) {
    return address_load(vm, *in[0]);
}

NATIVE(exalt_address_store) {
    address_store(vm, *in[0], *in[1]);
    return value_undefined();
}

NATIVE(exalt_address_store_exact) {
    const Address *place = checked(vm, *in[0]);
    const Kind kind = kind_of(place->cell.cell->value);
    if (!place->is_mutable && kind != KIND_MUTABLE && kind != kind_of(*in[1])) {
        EXALT_ERROR(vm, "_MEM cannot store %s where there is %s", exalt_describe(*in[1]).text,
                    kind_name(kind));
    }
    return exalt_address_store(vm, in, count);
}
