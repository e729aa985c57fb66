/* References: the name of a local or global node, as an immutable object. */
#ifndef PATOIS_MUMPS_VALUES_REFERENCE_H
#define PATOIS_MUMPS_VALUES_REFERENCE_H

#include "runtime/mumps/values/limits.h"
#include "runtime/mumps/values/quote.h"
#include "runtime/vm/native.h"

typedef enum ReferenceKind {
    REFERENCE_TO_LOCAL,
    REFERENCE_TO_GLOBAL,
    REFERENCE_TO_NAKED
} ReferenceKind;

typedef struct Reference {
    Object object;
    ReferenceKind kind;
    uint32_t count;     /* at most LIMIT_SUBSCRIPTS */
    Symbol *symbol;     /* of a local */
    Value name;         /* a string, without a caret; undefined in a naked reference */
    Value environment;  /* a string in an extended reference, otherwise undefined */
    Value **subscripts; /* each is a result of subscript_key */
} Reference;

extern const ObjectClass reference_class;

static inline const Reference *reference_of(const Value *value) {
    return (const Reference *)value->object;
}

/* Appends the name as $NAME gives it. A naked reference is resolved first. */
void reference_append_name(Vm *vm, Buffer *out, const Reference *reference, QuoteStyle style);

/* The node's value with a new count, or an undefined value. */
Value reference_fetch(Vm *vm, const Reference *reference);
void reference_store(Vm *vm, const Reference *reference, const Value *value);

#endif
