/* References: the name of a local or global node, as an immutable object. */
#ifndef PATOIS_MUMPS_VALUES_REFERENCE_H
#define PATOIS_MUMPS_VALUES_REFERENCE_H

#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/values/limits.h"
#include "runtime/mumps/values/quote.h"

typedef enum ReferenceKind {
    REFERENCE_TO_LOCAL,
    REFERENCE_TO_GLOBAL,
    REFERENCE_TO_NAKED,
    REFERENCE_TO_STRUCTURED /* a structured system variable, whose name is like "^$JOB" */
} ReferenceKind;

typedef struct Reference {
    Object object;
    ReferenceKind kind;
    uint32_t count;     /* at most LIMIT_SUBSCRIPTS */
    Symbol *symbol;     /* of a local */
    Value name;         /* of a global, as a GlobalNode has it: "^A", "^" or "^|environment|A" */
    Value **subscripts; /* each is a result of subscript_key */
} Reference;

extern const ObjectClass reference_class;

static inline const Reference *reference_of(const Value *value) {
    return (const Reference *)value->object;
}

/* Appends the name as $NAME gives it. A naked reference is resolved first. */
void reference_append_name(Vm *vm, Buffer *out, const Reference *reference, QuoteStyle style);

/* A new count of the reference, made full if it is naked. The naked indicator does not move. */
Value reference_in_full(Vm *vm, const Value *reference);

/* The reference with these subscripts after its own. */
Value reference_extended(Vm *vm, const Reference *reference, Value *const *subscripts,
                         size_t count);

/* Raises M29 for a structured system variable, which can only be read a node at a time. */
static inline void reference_require_ordinary(Vm *vm, const Reference *reference) {
    if (UNLIKELY(reference->kind == REFERENCE_TO_STRUCTURED)) {
        vm_raise(vm, "M29", "%.*s can only be read, or given to $DATA, $GET, $NAME or $ORDER",
                 TEXT_ARGUMENTS(string_text(&reference->name)));
    }
}

static inline GlobalNode reference_global_node(const Reference *reference) {
    return (GlobalNode){&reference->name, reference->subscripts, reference->count};
}

#endif
