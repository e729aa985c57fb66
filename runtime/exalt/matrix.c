/* Matrix products and inverses, from BLAS and LAPACK.
 *
 * Those libraries take matrices by columns, so they see each of ours transposed. That suits both
 * jobs: (AB)' is B'A', and the inverse of a transpose is the transpose of the inverse. */
#include "runtime/base/library.h"
#include "runtime/exalt/number.h"

#include <fenv.h>
#include <float.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum {
    /* Up to this order, the first mode of _INV always gives the exact inverse, rounded. */
    EXACT_ORDER = 32,
    /* With fewer multiplications than this, loading BLAS takes longer than doing without. */
    SMALL_PRODUCT = 512,
    /* LAPACK's working space, in columns. */
    PANEL = 64,
    /* What OpenBLAS maps for each of its threads, and a little more. */
    BLAS_BUFFER = 132 * 1024 * 1024
};

/* Above that order, the first mode trusts LAPACK unless 1/condition is below this. */
static const double well_conditioned = 1e-4;

/* The Fortran interfaces, which are alike for real and complex. Each closing size_t is the length
 * of a character argument. */
typedef struct Routines {
    void (*multiply)(const char *, const char *, const int *, const int *, const int *,
                     const double *, const double *, const int *, const double *, const int *,
                     const double *, double *, const int *, size_t, size_t);
    double (*norm)(const char *, const int *, const int *, const double *, const int *, double *,
                   size_t);
    void (*factor)(const int *, const int *, double *, const int *, int *, int *);
    void (*condition)(const char *, const int *, const double *, const int *, const double *,
                      double *, double *, void *, int *, size_t);
    void (*invert)(const int *, double *, const int *, const int *, double *, const int *, int *);
} Routines;

static bool is_memory_capped(void) {
    struct rlimit limit;
    return (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) ||
           (getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY);
}

/* OpenBLAS tries for ever to map its buffer. This must come after our own allocations. */
static void require_room_for_blas(void) {
    if (is_memory_capped()) {
        void *room =
            mmap(NULL, BLAS_BUFFER, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (room == MAP_FAILED) {
            memory_exhausted();
        }
        munmap(room, BLAS_BUFFER);
    }
}

static void load(Vm *vm, const char *file, const LibrarySymbol *symbols, size_t count) {
    if (is_memory_capped()) {
        setenv("OPENBLAS_NUM_THREADS", "1", true);
    }
    const char *problem = library_load(file, symbols, count);
    if (problem != NULL) {
        EXALT_ERROR(vm, "matrices need BLAS and LAPACK: %s", problem);
    }
}

static const Routines *blas(Vm *vm, Kind kind) {
    static Routines routines[2];
    if (routines[1].multiply == NULL) {
        const LibrarySymbol symbols[] = {LIBRARY_SYMBOL(routines[0].multiply, dgemm_),
                                         LIBRARY_SYMBOL(routines[1].multiply, zgemm_)};
        load(vm, "libblas.so.3", symbols, COUNT_OF(symbols));
    }
    return &routines[kind == KIND_COMPLEX];
}

static const Routines *lapack(Vm *vm, Kind kind) {
    static Routines routines[2];
    if (routines[1].invert == NULL) {
        const LibrarySymbol symbols[] = {LIBRARY_SYMBOL(routines[0].norm, dlange_),
                                         LIBRARY_SYMBOL(routines[1].norm, zlange_),
                                         LIBRARY_SYMBOL(routines[0].factor, dgetrf_),
                                         LIBRARY_SYMBOL(routines[1].factor, zgetrf_),
                                         LIBRARY_SYMBOL(routines[0].condition, dgecon_),
                                         LIBRARY_SYMBOL(routines[1].condition, zgecon_),
                                         LIBRARY_SYMBOL(routines[0].invert, dgetri_),
                                         LIBRARY_SYMBOL(routines[1].invert, zgetri_)};
        load(vm, "liblapack.so.3", symbols, COUNT_OF(symbols));
    }
    return &routines[kind == KIND_COMPLEX];
}

static size_t parts_of(const Array *array) {
    return array_element_size(array->datum.kind) / sizeof(double);
}

static Value finite_result(Vm *vm, size_t mark, const char *name, const Array *array) {
    bool are_finite = true;
    for (size_t index = 0; index < array->count * parts_of(array); index++) {
        are_finite &= fabs(array_reals(array)[index]) <= DBL_MAX;
    }
    if (!are_finite) {
        vm_raise(vm, "FLO", "the result of %s is too large for a REAL", name);
    }
    return array_finish(vm, mark, array);
}

static double largest_magnitude(const Array *integers) {
    double largest = 0;
    for (size_t index = 0; index < integers->count; index++) {
        largest = fmax(largest, fabs((double)array_integers(integers)[index]));
    }
    return largest;
}

/* INTEGER matrices can go through BLAS if no sum can leave the whole numbers that REALs hold. */
static bool suits_blas(Kind kind, Value *const *in, const Product *product) {
    if (product->rows * product->inner * product->columns < SMALL_PRODUCT) {
        return false;
    }
    if (kind == KIND_INTEGER) {
        return largest_magnitude(array_of(*in[0])) * largest_magnitude(array_of(*in[1])) *
                   (double)product->inner <
               0x1p53;
    }
    return kind == KIND_REAL || kind == KIND_COMPLEX;
}

NATIVE(exalt_matrix_multiply) {
    const Product product = exalt_product_of(vm, "?*", in);
    const Kind kind = kind_common(kind_of(*in[0]), kind_of(*in[1]));
    if (!suits_blas(kind, in, &product)) {
        Value names[] = {string_from_byte('+'), string_from_byte('*')};
        return exalt_array_inner(vm, (Value *[]){&names[0], &names[1], in[0], in[1]}, 4);
    }
    const size_t mark = exalt_mark(vm);
    const Kind floating = kind_common(kind, KIND_REAL);
    const Routines *routines = blas(vm, floating);
    const Array *left = array_as(vm, *in[0], floating);
    const Array *right = array_as(vm, *in[1], floating);
    const Array *result = array_new(vm, floating, &product.shape);
    const size_t parts = parts_of(result);
    const int rows = (int)product.rows;
    const int inner = (int)product.inner;
    const int columns = (int)product.columns;
    require_room_for_blas();
    for (size_t index = 0; index < product.count; index++) {
        routines->multiply(
            "N", "N", &columns, &rows, &inner, (double[]){1, 0},
            array_reals(right) + index * product.right_stride * parts, &columns,
            array_reals(left) + index * product.left_stride * parts, &inner, (double[]){0, 0},
            array_reals(result) + index * product.rows * product.columns * parts, &columns, 1, 1);
    }
    return kind == KIND_INTEGER ? array_finish(vm, mark, array_as(vm, array_value(result), kind))
                                : finite_result(vm, mark, "?*", result);
}

/* False, leaving the inverse unset, if 1/condition is below `least`. */
static bool invert_quickly(Vm *vm, Array *inverse, const Array *matrix, size_t offset,
                           double least) {
    const size_t mark = exalt_mark(vm);
    const Routines *routines = lapack(vm, matrix->datum.kind);
    const size_t length = matrix->shape.lengths[matrix->shape.rank - 1];
    double *work = exalt_workspace(vm, PANEL * length, 2 * sizeof(double));
    double *spare = exalt_workspace(vm, length, 2 * sizeof(double));
    int *pivots = exalt_workspace(vm, length, sizeof(int));
    array_copy(inverse, offset, matrix, offset, length * length);
    double *elements = array_reals(inverse) + offset * parts_of(inverse);
    const int order = (int)length;
    const int room = PANEL * order;
    require_room_for_blas();
    const double norm = routines->norm("1", &order, &order, elements, &order, work, 1);
    double reciprocal = 0;
    int status = 0;
    routines->factor(&order, &order, elements, &order, pivots, &status);
    if (status == 0 && isfinite(norm)) {
        routines->condition("1", &order, elements, &order, &norm, &reciprocal, work, spare, &status,
                            1);
    }
    const bool is_trusted = status == 0 && reciprocal >= least;
    if (is_trusted) {
        routines->invert(&order, elements, &order, pivots, work, &room, &status);
    }
    exalt_release(vm, mark);
    return is_trusted;
}

/* w+xi+yj+zk acts as the complex matrix (w+xi, y+zi; -y+zi, w-xi), and so does its inverse. */
static Value invert_quaternions(Vm *vm, const Array *matrix, Value *mode) {
    const size_t mark = exalt_mark(vm);
    const size_t order = matrix->shape.lengths[matrix->shape.rank - 1];
    Shape shape = {0};
    shape_extend(vm, &shape, &matrix->shape, 0, matrix->shape.rank - 2);
    shape_add(vm, &shape, 2 * (int64_t)order);
    shape_add(vm, &shape, 2 * (int64_t)order);
    Value doubled = array_value(array_new(vm, KIND_COMPLEX, &shape));
    for (size_t index = 0; index < matrix->count; index++) {
        const double *q = array_reals(matrix) + 4 * index;
        double *block = array_reals(array_of(doubled)) + 4 * (index + index / order * order);
        memcpy(block, q, 4 * sizeof *q);
        memcpy(block + 4 * order, (double[]){-q[2], q[3], q[0], -q[1]}, 4 * sizeof *q);
    }
    const Array *blocks =
        array_of(exalt_hold(vm, exalt_matrix_invert(vm, (Value *[]){&doubled, mode}, 2)));
    const Array *inverse = array_new(vm, KIND_QUATERNION, &matrix->shape);
    for (size_t index = 0; index < matrix->count; index++) {
        memcpy(array_reals(inverse) + 4 * index,
               array_reals(blocks) + 4 * (index + index / order * order), 4 * sizeof(double));
    }
    return array_finish(vm, mark, inverse);
}

NATIVE(exalt_matrix_invert) {
    const Array *source = array_of(*in[0]);
    const size_t rank = source == NULL ? 0 : source->shape.rank;
    if (rank < 2 || source->shape.lengths[rank - 1] != source->shape.lengths[rank - 2] ||
        !kind_is_numeric(source->datum.kind)) {
        exalt_reject(vm, "_INV", in, 1, "it needs a square matrix of numbers");
    }
    Value mode = value_integer(count == 1 ? 1 : exalt_whole(vm, *in[1], "_INV's mode"));
    if (mode.integer != 1 && mode.integer != 2) {
        EXALT_ERROR(vm, "_INV's mode is 1 or 2, not %lld", (long long)mode.integer);
    }
    if (source->datum.kind == KIND_QUATERNION) {
        return invert_quaternions(vm, source, &mode);
    }
    const size_t mark = exalt_mark(vm);
    const size_t order = source->shape.lengths[rank - 1];
    const Array *matrix = array_as(vm, *in[0], kind_common(source->datum.kind, KIND_REAL));
    Array *inverse = array_new(vm, matrix->datum.kind, &matrix->shape);
    const int underflowed = fetestexcept(FE_UNDERFLOW);
    for (size_t offset = 0; offset < matrix->count; offset += order * order) {
        const bool tries_lapack = mode.integer == 2 || order > EXACT_ORDER;
        if (!(tries_lapack && invert_quickly(vm, inverse, matrix, offset,
                                             mode.integer == 2 ? DBL_EPSILON : well_conditioned)) &&
            !exalt_invert_exactly(vm, inverse, matrix, offset)) {
            EXALT_ERROR(vm, "_INV cannot invert this %s: it is singular",
                        exalt_describe(*in[0]).text);
        }
    }
    /* The libraries' own estimates underflow, which is no concern of the program's. */
    feclearexcept(FE_UNDERFLOW);
    feraiseexcept(underflowed);
    return finite_result(vm, mark, "_INV", inverse);
}
