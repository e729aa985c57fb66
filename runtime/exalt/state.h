/* What EXALT keeps for one machine. */
#ifndef PATOIS_EXALT_STATE_H
#define PATOIS_EXALT_STATE_H

#include "runtime/vm/vm.h"

enum {
    EXALT_LIMIT_RANK = 32,
    /* Of one array, set or list. An expression needs a few at once, and must fit in 2 GB. */
    EXALT_LIMIT_BYTES = 400 * 1024 * 1024,
    /* Of MUTABLE arrays and lists within each other, on which operations recurse. */
    EXALT_LIMIT_DEPTH = 2000,
    /* Elements within nested values that are compared, measured or printed. Parts can be shared,
     * so a small tree can have vastly many. */
    EXALT_LIMIT_INNER = 200000000,
    /* States and transitions of a path's automaton. */
    EXALT_LIMIT_PATH = 1000000,
    /* Members of a set or path that are listed one by one, as _ES must. */
    EXALT_LIMIT_MEMBERS = 4000000,
    /* Bits of working precision that a special function or an exact inverse may take. */
    EXALT_LIMIT_PRECISION = 32768
};

typedef struct Exalt {
    Buffer options; /* _PAR */
    uint64_t random;
    char notation; /* of the preset modulus: 'k', 'm' or 'a'; or 0 */
    Value modulus;
    Buffer printed;
    size_t column; /* characters on the open line of output */
    struct {
        Buffer unread;
        size_t next;
        Buffer line;
        size_t column;
        size_t number;
        bool has_ended;
    } input;
    bool missed; /* by the latest search */
    struct Address *addresses;
    VECTOR(Value) released; /* see address.c */
} Exalt;

extern const Language exalt_language;

static inline Exalt *exalt_state(const Vm *vm) {
    return vm_state(vm);
}

Exalt *exalt_new(uint64_t seed);
void exalt_free(Exalt *exalt);

#endif
