#include "runtime/value/value.h"

#include "runtime/base/memory.h"
#include "runtime/value/string.h"

#include <inttypes.h>

void value_destroy(ValueTag tag, Counted *counted) {
    if (tag == VALUE_CELL) {
        const Cell *cell = (Cell *)counted;
        value_release(cell->value);
        object_release(cell->members);
    } else if (tag == VALUE_OBJECT && ((Object *)counted)->class->destroy != NULL) {
        ((Object *)counted)->class->destroy((Object *)counted);
    }
    memory_free(counted);
}

Cell *variable_cell(Value *slot) {
    if (slot->tag != VALUE_CELL) {
        Cell *cell = memory_allocate(sizeof *cell);
        *cell = (Cell){{1}, value_peek(slot), NULL};
        value_initialize(slot, value_from_words(VALUE_CELL, (uintptr_t)cell));
    }
    return slot->cell;
}

void *object_new(const ObjectClass *class, size_t size) {
    Object *object = memset(memory_allocate(size), 0, size);
    *object = (Object){{1}, class};
    return object;
}

void value_describe(Buffer *out, const Value *value) {
    switch ((ValueTag)value->tag) {
    case VALUE_UNDEFINED:
        buffer_append_string(out, "none");
        break;
    case VALUE_CELL:
        buffer_append_string(out, "<cell>");
        break;
    case VALUE_INTEGER:
        buffer_format(out, "%" PRId64, value->integer);
        break;
    case VALUE_DECIMAL:
        buffer_format(out, "%" PRId64 "E%" PRId32, value->integer, value->exponent);
        break;
    case VALUE_REAL:
        buffer_format(out, "%#g", value->real);
        break;
    case VALUE_LOGICAL:
        buffer_append_string(out, value->integer != 0 ? "true" : "false");
        break;
    case VALUE_SHORT_STRING:
    case VALUE_STRING:
        buffer_append_quoted(out, string_text(value));
        break;
    case VALUE_OBJECT:
        buffer_format(out, "<%s>", value->object->class->name);
        break;
    }
}
