/* Arrays: a shape, and the elements in one block with the last subscript varying fastest.
 *
 * An array has at least one dimension. LOGICAL elements are bytes; numbers are one, two or four
 * machine words; the rest are Values of the array's kind, which for MUTABLE is any value at all. */
#ifndef PATOIS_EXALT_ARRAY_H
#define PATOIS_EXALT_ARRAY_H

#include "runtime/exalt/values.h"

typedef struct Shape {
    size_t rank;
    uint32_t lengths[EXALT_LIMIT_RANK];
} Shape;

typedef struct Array {
    Datum datum;
    size_t count;
    size_t capacity;
    Shape shape;
    _Alignas(Value) unsigned char data[];
} Array;

extern const ObjectClass exalt_array_class;

/* NULL if it is a scalar. */
static inline Array *array_of(Value value) {
    return value_is_object(&value, &exalt_array_class) ? (Array *)value.object : NULL;
}

static inline bool array_is_mutable_vector(Value value) {
    const Array *array = array_of(value);
    return array != NULL && array->datum.kind == KIND_MUTABLE && array->shape.rank == 1;
}

/* Borrows the array's count. */
static inline Value array_value(const Array *array) {
    return value_object((Object *)&array->datum.object);
}

static inline int64_t *array_integers(const Array *array) {
    return (int64_t *)array->data;
}

static inline double *array_reals(const Array *array) {
    return (double *)array->data;
}

static inline Value *array_values(const Array *array) {
    return (Value *)array->data;
}

static inline size_t array_element_size(Kind kind) {
    static const size_t sizes[] = {1, sizeof(int64_t), sizeof(double), 2 * sizeof(double),
                                   4 * sizeof(double)};
    return kind < KIND_STRING ? sizes[kind] : sizeof(Value);
}

static inline void *array_element(const Array *array, size_t index) {
    return (unsigned char *)array->data + index * array_element_size(array->datum.kind);
}

void shape_add(Vm *vm, Shape *shape, int64_t length);
void shape_extend(Vm *vm, Shape *shape, const Shape *from, size_t start, size_t end);
Shape shape_of_vector(Vm *vm, size_t length);
bool shape_equal(const Shape *left, const Shape *right);

/* The product of the lengths from `start` up to `end`. */
size_t shape_span(const Shape *shape, size_t start, size_t end);

/* From a vector of lengths, or one length. */
Shape shape_from(Vm *vm, Value lengths);

/* The axis, from 0, that a dimension's number means; the last if `number` is NULL. */
size_t array_axis(Vm *vm, const Array *array, const Value *number);

/* Both results are held. The elements of a new array must all be set. */
Array *array_new(Vm *vm, Kind kind, const Shape *shape);

/* The value as an array of this kind, with a scalar as a vector of one. */
Array *array_as(Vm *vm, Value value, Kind kind);

static inline Array *array_from(Vm *vm, Value value) {
    return array_as(vm, value, kind_of(value));
}

/* The array, released from everything since the mark; for a shape of rank 0, its element. */
Value array_finish(Vm *vm, size_t mark, const Array *array);

Value array_get(const Array *array, size_t index);

/* The element, borrowed from the array or held. */
Value array_peek(Vm *vm, const Array *array, size_t index);

/* Converts the value to the array's kind. */
void array_put(Vm *vm, Array *array, size_t index, Value value);

/* Between arrays of one kind. */
void array_copy(Array *to, size_t index, const Array *from, size_t start, size_t count);

/* The same for one element, without a call for the commonest kinds. */
static inline void array_copy_one(Array *to, size_t index, const Array *from, size_t start) {
    if (to->datum.kind == KIND_INTEGER || to->datum.kind == KIND_REAL) {
        memcpy(array_reals(to) + index, array_reals(from) + start, sizeof(double));
    } else {
        array_copy(to, index, from, start, 1);
    }
}

/* Makes the array in the slot the only one of its count, so that it can be changed. */
Array *array_unshare(Vm *vm, Value *slot);

/* Adds to the MUTABLE vector in the slot, in amortised constant time. */
void array_push(Vm *vm, Value *slot, Value value);

/* A held slot with an empty MUTABLE vector in it, to push to. */
Value *array_growing(Vm *vm);

/* Fills an array whose kind is not known beforehand: it widens as the elements come. */
typedef struct Gather {
    Vm *vm;
    size_t mark; /* where the array is held */
    Shape shape;
    Kind least; /* the kind of an empty result; MUTABLE makes any result MUTABLE */
    size_t count;
} Gather;

Gather gather_open(Vm *vm, const Shape *shape, Kind least);

/* Takes the value, and releases whatever was held while it was made. */
void gather_add(Gather *gather, Value value);
Value gather_close(Gather *gather);

/* A function on scalars, which exalt_map extends to arrays. */
typedef struct Kernels Kernels;
typedef struct Mapping Mapping;
typedef Value Scalar(Vm *vm, const Mapping *mapping, Value *const *in, size_t count);

struct Mapping {
    const char *name;
    Scalar *function;
    Kind least; /* of an empty result: this kind, or a number's if that is wider */
    const void *data;
    const Kernels *kernels; /* short cuts for whole arrays; or NULL */
};

/* The arrays among the operands must have one shape. */
Value exalt_map(Vm *vm, const Mapping *mapping, Value *const *in, size_t count);

/* Each defines an operation by the function on scalars that follows. The second also has the
 * kernels of its name. */
#define ELEMENTWISE(name, spelling, least) MAPPED(name, spelling, least, NULL)
#define FAST_ELEMENTWISE(name, spelling, least) MAPPED(name, spelling, least, &kernels_##name)
#define MAPPED(name, spelling, least, kernels)                                                     \
    static Scalar each_##name;                                                                     \
    NATIVE(exalt_##name) {                                                                         \
        static const Mapping mapping = {spelling, each_##name, KIND_##least, NULL, kernels};       \
        return exalt_map(vm, &mapping, in, count);                                                 \
    }                                                                                              \
    static Value each_##name(UNUSED Vm *vm, UNUSED const Mapping *mapping, Value *const *in,       \
                             UNUSED size_t count)

/* Some of an array's elements in some order: a slice, a reversal, a rotation, a transposition. */
typedef struct ViewAxis {
    size_t count;
    size_t stride;
    size_t extent;       /* positions wrap round at this */
    size_t first;        /* from 0 */
    bool is_reversed;    /* counting down from `first` */
    const int64_t *list; /* if not NULL, the positions, from 1 */
} ViewAxis;

typedef struct View {
    size_t rank;
    ViewAxis axes[EXALT_LIMIT_RANK];
} View;

/* All of it, in order. */
View view_of(const Array *array);

/* `shape` has as many elements as the view; if it is NULL, the view's own is meant. */
Value view_read(Vm *vm, const View *view, const Array *array, const Shape *shape);

/* From an array of the same kind that has as many elements as the view, or just one. */
void view_write(const View *view, Array *array, const Array *from);

/* Raises an error if visiting everything within the array would pass EXALT_LIMIT_INNER. */
void array_check_walk(Vm *vm, const Array *array);

#endif
