/* EXALT's values. INTEGER, REAL, LOGICAL and STRING are the machine's own; the rest are objects.
 *
 * A REAL is always finite. Objects never change while they are shared, so assignment is a count.
 * Here a Value that is passed is borrowed, and one that is returned is owned.
 *
 * Any function that takes a Vm may raise an error, so what is owned meanwhile must be held:
 *
 *     const size_t mark = exalt_mark(vm);
 *     const Value part = exalt_hold(vm, make_part(vm));
 *     return exalt_settle(vm, mark, make_whole(vm, part));
 */
#ifndef PATOIS_EXALT_VALUES_H
#define PATOIS_EXALT_VALUES_H

#include "runtime/exalt/state.h"

/* The numeric kinds are in order of promotion. Arrays keep those before STRING unboxed. */
#define EXALT_KINDS(KIND)                                                                          \
    KIND(LOGICAL)                                                                                  \
    KIND(INTEGER)                                                                                  \
    KIND(REAL)                                                                                     \
    KIND(COMPLEX)                                                                                  \
    KIND(QUATERNION)                                                                               \
    KIND(STRING) KIND(SET) KIND(GROUP) KIND(LIST) KIND(VLIST) KIND(PATH) KIND(ADDRESS) KIND(MUTABLE)

typedef enum Kind {
#define KIND(name) KIND_##name,
    EXALT_KINDS(KIND)
#undef KIND
} Kind;

/* How every object of EXALT's starts. */
typedef struct Datum {
    Object object;
    Kind kind;      /* for an array, that of its elements */
    uint32_t depth; /* of the arrays and lists within it */
    /* The elements of those, each counted as often as it occurs. It sticks at UINT32_MAX. */
    uint32_t inner_count;
} Datum;

static inline Kind kind_of(Value value) {
    switch (value.tag) {
    case VALUE_INTEGER:
        return KIND_INTEGER;
    case VALUE_REAL:
        return KIND_REAL;
    case VALUE_LOGICAL:
        return KIND_LOGICAL;
    case VALUE_OBJECT:
        return ((const Datum *)value.object)->kind;
    default:
        return value_is_string(&value) ? KIND_STRING : KIND_MUTABLE;
    }
}

static inline bool kind_is_numeric(Kind kind) {
    return kind >= KIND_INTEGER && kind <= KIND_QUATERNION;
}

const char *kind_name(Kind kind);
Kind kind_named(Vm *vm, Value name);

/* The kind that holds both: the wider of two numbers, or else MUTABLE if they differ. */
static inline Kind kind_common(Kind left, Kind right) {
    if (kind_is_numeric(left) && kind_is_numeric(right)) {
        return left > right ? left : right;
    }
    return left == right ? left : KIND_MUTABLE;
}

static inline bool exalt_is_given(const Value *value) {
    return value->tag != VALUE_UNDEFINED;
}

static inline Value exalt_share(Value value) {
    return value_copy(&value);
}

static inline size_t exalt_mark(const Vm *vm) {
    return vm->held.count;
}

static inline Value exalt_hold(Vm *vm, Value value) {
    vm_hold(vm, value);
    return value;
}

/* Releases all that has been held since the mark. */
static inline void exalt_release(Vm *vm, size_t mark) {
    while (vm->held.count > mark) {
        value_release(vm_unhold(vm));
    }
}

static inline Value exalt_settle(Vm *vm, size_t mark, Value result) {
    exalt_release(vm, mark);
    return result;
}

/* Memory that is held, and so freed with everything else since the mark. It is zeroed. */
void *exalt_workspace(Vm *vm, size_t count, size_t size);

/* A value's type and shape, for messages: "REAL(2,3)". */
typedef struct Description {
    char text[96];
} Description;

Description exalt_describe(Value value);

#define EXALT_ERROR(vm, ...) vm_raise((vm), "ERR", __VA_ARGS__)

/* "`name` cannot take INTEGER(3) and STRING", with the reason if there is one. */
_Noreturn void exalt_reject(Vm *vm, const char *name, Value *const *in, size_t count,
                            const char *reason);

/* The value of an INTEGER, or of a REAL without a fraction. `what` names it in the error. */
int64_t exalt_whole(Vm *vm, Value value, const char *what);

/* Values of different types are unequal, numbers aside. */
bool exalt_equal(Vm *vm, Value left, Value right);

/* A total order on LOGICAL values, on numbers, or on strings. */
int exalt_order(Value left, Value right);

/* As assignment converts a scalar. */
Value exalt_convert_scalar(Vm *vm, Value value, Kind kind);
Value exalt_empty(Vm *vm, Kind kind);

/* The string, cut or padded with blanks to this many characters. */
Value exalt_pad(Vm *vm, Text text, size_t length);

/* The printed form. */
Value exalt_to_string(Vm *vm, Value value);

/* The scalar that the text spells; for KIND_MUTABLE, of whichever kind it looks. Undefined if it
 * spells none. */
Value exalt_from_string(Vm *vm, Text text, Kind kind);

#endif
