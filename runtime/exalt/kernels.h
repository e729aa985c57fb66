/* Kernels: an operation's plain loops over unboxed elements, one for each kind of operand that is
 * common in large arrays.
 *
 * A kernel only ever takes a short cut. Where any element would be an error it fails, and the
 * operation's own function on scalars then repeats the work, and reports it. */
#ifndef PATOIS_EXALT_KERNELS_H
#define PATOIS_EXALT_KERNELS_H

#include "runtime/exalt/array.h"

#if defined(__x86_64__)
#define WIDEST_VECTORS __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define WIDEST_VECTORS
#endif

/* Sets each out[i] from left[i] and right[i], in order, so `out` may overlap them in any way. A
 * function of one operand is given that twice. False if it fails. */
typedef bool KernelLoop(void *out, const void *left, const void *right, size_t count);

typedef struct Kernel {
    Kind result;
    KernelLoop *loop; /* or NULL */
    /* The same with out[i-1] in place of each left[i] but the first. NULL if their kinds differ. */
    KernelLoop *chained;
} Kernel;

struct Kernels {
    Kernel of[KIND_COMPLEX + 1]; /* by the kind of the operands */
};

extern const Kernels kernels_number_add, kernels_number_subtract, kernels_number_multiply,
    kernels_number_divide, kernels_number_modulo, kernels_number_power, kernels_number_maximum,
    kernels_number_minimum, kernels_number_negate, kernels_number_abs, kernels_number_truncate,
    kernels_number_floor, kernels_number_round, kernels_bits_and, kernels_bits_or, kernels_bits_xor,
    kernels_bits_not, kernels_compare_equal, kernels_compare_not_equal, kernels_compare_less,
    kernels_compare_less_equal, kernels_compare_greater, kernels_compare_greater_equal;

/* sweep.c. Each result is undefined if there is no kernel for the operands, or if it fails.
 * `kernels` may be NULL. */

/* Element by element. The operands are scalars, or arrays of this shape. */
Value kernels_map(Vm *vm, const Kernels *kernels, Value *const *in, size_t count,
                  const Shape *shape);

/* From the left along an axis: the last result, whose shape this is; or every result. */
Value kernels_reduce(Vm *vm, const Kernels *kernels, const Array *array, size_t axis,
                     const Shape *shape);
Value kernels_scan(Vm *vm, const Kernels *kernels, const Array *array, size_t axis);

/* Of (conditions, a, b): the elements of a where the conditions hold, and elsewhere of b. */
Value kernels_choose(Vm *vm, Value *const *in);

/* The inner product of two arrays, with these for its sum and its multiplication. */
struct Product;
Value kernels_inner(Vm *vm, const Kernels *sum, const Kernels *times, Value *const *in,
                    const struct Product *product);

#endif
