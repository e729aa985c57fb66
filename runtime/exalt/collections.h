/* Sets, paths, lists and addresses, as the rest of the runtime sees them. */
#ifndef PATOIS_EXALT_COLLECTIONS_H
#define PATOIS_EXALT_COLLECTIONS_H

#include "runtime/exalt/array.h"

/* Which things a combination of two keeps: bit 1 is those in the first alone, bit 2 those in the
 * second alone, and bit 3 those in both. */
typedef enum Combination {
    KEEP_DIFFERENCE = 1 << 1,
    KEEP_DISJUNCTION = 1 << 1 | 1 << 2,
    KEEP_INTERSECTION = 1 << 3,
    KEEP_UNION = 1 << 1 | 1 << 2 | 1 << 3
} Combination;

static inline bool combination_keeps(Combination combination, bool in_first, bool in_second) {
    return ((unsigned)combination >> (in_first + 2 * in_second) & 1) != 0;
}

/* Of sets, paths or lists. Any other scalar stands for the collection of that one value. */
Value exalt_combine_collections(Vm *vm, const char *name, Value left, Value right,
                                Combination combination);
bool exalt_collection_is_empty(Value collection);

/* A point between members, at which being in the set changes. */
typedef struct Cut {
    Value value;
    bool is_after; /* just after the value, and not just before it */
} Cut;

/* A SET or GROUP, or a PATH of anything but strings. The cuts rise strictly. Among INTEGER and
 * LOGICAL values none is `after`, so equal sets have equal cuts. */
typedef struct Set {
    Datum datum;
    Kind member; /* MUTABLE until it has had one */
    bool starts_inside;
    size_t count;
    Cut cuts[];
} Set;

extern const ObjectClass exalt_set_class;

static inline const Set *set_of(Value value) {
    return value_is_object(&value, &exalt_set_class) ? (const Set *)value.object : NULL;
}

/* Of pairs of a low and a high end, where an undefined high end makes the low one a member. */
Value set_from_ranges(Vm *vm, Kind kind, Value *const *in, size_t count);
Value set_from_elements(Vm *vm, Kind kind, Value elements);
Value set_convert(Vm *vm, const Set *set, Kind kind, Kind member);
Value set_complement(Vm *vm, const Set *set);
Value set_combine(Vm *vm, const Set *left, const Set *right, Combination combination);
bool set_contains(const Set *set, Value value);

/* A MUTABLE vector, in order. A range between two single characters counts as the characters. */
Value set_members(Vm *vm, const Set *set);

extern const ObjectClass exalt_automaton_class;

static inline bool exalt_is_path(Value value) {
    return value_is_object(&value, &exalt_automaton_class);
}

/* These take paths of strings, strings, or sets of strings. */
Value path_from(Vm *vm, Value value);
Value path_from_strings(Vm *vm, const Array *strings);
Value path_combine(Vm *vm, Value left, Value right, Combination combination);
Value path_join(Vm *vm, Value left, Value right);
Value path_complement(Vm *vm, Value path);
Value path_replace(Vm *vm, Value path, Text old, Text new, bool every);

/* These take paths alone. */
bool path_is_empty(Value path);
bool path_is_finite(Value path);
bool path_contains(Value path, Text text);
Value path_members(Vm *vm, Value path);

/* A LIST or VLIST: two MUTABLE vectors. A VLIST's values are addresses. */
typedef struct List {
    Datum datum;
    Value names;
    Value values;
    /* A long list has a hash table of its positions, from 1, which is at most half full. */
    uint32_t *rows;
    size_t row_count;
} List;

extern const ObjectClass exalt_list_class;

static inline const List *list_of(Value value) {
    return value_is_object(&value, &exalt_list_class) ? (const List *)value.object : NULL;
}

Value list_new(Vm *vm, Kind kind);
bool list_has(Vm *vm, const List *list, Value name);
Value list_get(Vm *vm, const List *list, Value name);
void list_set(Vm *vm, Value *slot, Value name, Value value);
Value list_combine(Vm *vm, const List *left, const List *right, Combination combination);
bool list_equal(Vm *vm, const List *left, const List *right);

/* The LIST of the values that a VLIST's variables have now. */
Value list_snapshot(Vm *vm, const List *list);

Value address_null(void);
Value address_moved(Vm *vm, Value address, int64_t elements);
Value address_load(Vm *vm, Value address);
void address_store(Vm *vm, Value address, Value value);
bool address_equal(Value left, Value right);

/* Whether it is null, or leads to a place of this kind. */
bool address_fits(Value address, Kind kind);

/* Lets go of every place that an address holds, which breaks any cycle among them. */
void address_detach_all(Exalt *exalt);

/* The index of the element that scalar subscripts select. */
size_t array_locate(Vm *vm, Value array, Value *const *subscripts, size_t count);

/* The value, with the kind and shape of `like`. */
Value array_conform(Vm *vm, Value value, Value like);

#endif
