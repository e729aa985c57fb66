/* Running kernels over whole arrays. */
#include "runtime/exalt/kernels.h"
#include "runtime/exalt/number.h"

enum {
    /* Elements at a time, so that converted operands stay in the first-level cache. */
    BLOCK = 256
};

typedef union Block {
    unsigned char bytes[BLOCK * sizeof(double complex)];
    uint64_t words[BLOCK];
    double reals[BLOCK];
    double complex complexes[BLOCK];
} Block;

/* An operand as elements of the kernel's kind. */
typedef struct Lane {
    const Array *array; /* NULL for a scalar, which fills the block */
    Kind kind;
    Block block;
} Lane;

static size_t smaller(size_t left, size_t right) {
    return left < right ? left : right;
}

static void repeat(Block *block, const void *element, size_t size, size_t count) {
    memcpy(block->bytes, element, size);
    for (size_t done = 1; done < count; done *= 2) {
        memcpy(block->bytes + done * size, block->bytes, smaller(done, count - done) * size);
    }
}

static void lane_open(Lane *lane, Value operand, Kind kind, size_t count) {
    lane->array = array_of(operand);
    lane->kind = kind;
    if (lane->array == NULL) {
        const Numeric x = numeric_of(operand);
        const void *element = kind <= KIND_INTEGER ? (const void *)&x.integer : x.parts;
        repeat(&lane->block, element, array_element_size(kind), smaller(count, BLOCK));
    }
}

static const void *lane_read(Lane *lane, size_t start, size_t count) {
    const Array *array = lane->array;
    if (array == NULL || array->datum.kind == lane->kind) {
        return array == NULL ? lane->block.bytes : array_element(array, start);
    }
    for (size_t index = 0; index < count; index++) {
        const double real = array->datum.kind == KIND_REAL
                                ? array_reals(array)[start + index]
                                : (double)array_integers(array)[start + index];
        if (lane->kind == KIND_REAL) {
            lane->block.reals[index] = real;
        } else {
            lane->block.complexes[index] = real;
        }
    }
    return lane->block.bytes;
}

static const Kernel *kernel_for(const Kernels *kernels, Kind kind) {
    const bool exists = kernels != NULL && kind <= KIND_COMPLEX && kernels->of[kind].loop != NULL;
    return exists ? &kernels->of[kind] : NULL;
}

/* One whose results can be its operands; or NULL. */
static const Kernel *closed_kernel(const Kernels *kernels, Kind kind) {
    const Kernel *kernel = kernel_for(kernels, kind);
    return kernel != NULL && kernel->result == kind ? kernel : NULL;
}

static Value finish(Vm *vm, size_t mark, const Array *result, bool succeeded) {
    return succeeded ? array_finish(vm, mark, result) : exalt_settle(vm, mark, value_undefined());
}

Value kernels_map(Vm *vm, const Kernels *kernels, Value *const *in, size_t count,
                  const Shape *shape) {
    const Kind kind = kind_common(kind_of(*in[0]), kind_of(*in[count - 1]));
    const Kernel *kernel = kernel_for(kernels, kind);
    const size_t total = shape_span(shape, 0, shape->rank);
    if (kernel == NULL || count > 2 || total == 0) {
        return value_undefined();
    }
    Lane left;
    Lane right;
    lane_open(&left, *in[0], kind, total);
    lane_open(&right, *in[count - 1], kind, total);
    const size_t mark = exalt_mark(vm);
    const Array *result = array_new(vm, kernel->result, shape);
    bool succeeds = true;
    for (size_t start = 0; start < total && succeeds; start += BLOCK) {
        const size_t length = smaller(total - start, BLOCK);
        succeeds = kernel->loop(array_element(result, start), lane_read(&left, start, length),
                                lane_read(&right, start, length), length);
    }
    return finish(vm, mark, result, succeeds);
}

/* Takes adjacent terms into *total. */
static bool fold(const Kernel *kernel, void *total, const unsigned char *terms, size_t count) {
    const size_t size = array_element_size(kernel->result);
    Block results;
    for (size_t start = 0; start < count; start += BLOCK) {
        const size_t length = smaller(count - start, BLOCK);
        if (!kernel->chained(results.bytes, total, terms + start * size, length)) {
            return false;
        }
        memcpy(total, results.bytes + (length - 1) * size, size);
    }
    return true;
}

Value kernels_reduce(Vm *vm, const Kernels *kernels, const Array *array, size_t axis,
                     const Shape *shape) {
    const Kernel *kernel = closed_kernel(kernels, array->datum.kind);
    if (kernel == NULL || array->count == 0) {
        return value_undefined();
    }
    const size_t size = array_element_size(array->datum.kind);
    const size_t length = array->shape.lengths[axis];
    const size_t stride = shape_span(&array->shape, axis + 1, array->shape.rank);
    const size_t mark = exalt_mark(vm);
    const Array *result = array_new(vm, array->datum.kind, shape);
    bool succeeds = true;
    for (size_t start = 0; start < result->count && succeeds; start += stride) {
        const unsigned char *terms = array_element(array, start * length);
        void *totals = memcpy(array_element(result, start), terms, stride * size);
        if (stride == 1) {
            succeeds = fold(kernel, totals, terms + size, length - 1);
        }
        for (size_t row = 1; stride != 1 && row < length && succeeds; row++) {
            succeeds = kernel->loop(totals, totals, terms + row * stride * size, stride);
        }
    }
    return finish(vm, mark, result, succeeds);
}

Value kernels_scan(Vm *vm, const Kernels *kernels, const Array *array, size_t axis) {
    const Kernel *kernel = closed_kernel(kernels, array->datum.kind);
    if (kernel == NULL || array->count == 0) {
        return value_undefined();
    }
    const size_t stride = shape_span(&array->shape, axis + 1, array->shape.rank);
    const size_t slab = stride * array->shape.lengths[axis];
    const size_t mark = exalt_mark(vm);
    Array *result = array_new(vm, array->datum.kind, &array->shape);
    KernelLoop *loop = stride == 1 ? kernel->chained : kernel->loop;
    bool succeeds = true;
    for (size_t start = 0; start < array->count && succeeds; start += slab) {
        array_copy(result, start, array, start, stride);
        succeeds = loop(array_element(result, start + stride), array_element(result, start),
                        array_element(array, start + stride), slab - stride);
    }
    return finish(vm, mark, result, succeeds);
}

static bool is_scalar_or_like(Value value, const Array *model) {
    return array_of(value) == NULL || shape_equal(&array_of(value)->shape, &model->shape);
}

WIDEST_VECTORS static void choose_words(void *out, const unsigned char *conditions,
                                        const void *chosen, const void *others, size_t count) {
    for (size_t index = 0; index < count; index++) {
        uint64_t words[2];
        memcpy(&words[0], (const uint64_t *)chosen + index, sizeof *words);
        memcpy(&words[1], (const uint64_t *)others + index, sizeof *words);
        const uint64_t word = conditions[index] ? words[0] : words[1];
        memcpy((uint64_t *)out + index, &word, sizeof word);
    }
}

/* With arms of two kinds, the result's would depend on which elements are chosen. */
Value kernels_choose(Vm *vm, Value *const *in) {
    const Array *conditions = array_of(*in[0]);
    const Kind kind = kind_of(*in[1]);
    if (conditions == NULL || conditions->datum.kind != KIND_LOGICAL || conditions->count == 0 ||
        (kind != KIND_INTEGER && kind != KIND_REAL) || kind_of(*in[2]) != kind ||
        !is_scalar_or_like(*in[1], conditions) || !is_scalar_or_like(*in[2], conditions)) {
        return value_undefined();
    }
    Lane chosen;
    Lane others;
    lane_open(&chosen, *in[1], kind, conditions->count);
    lane_open(&others, *in[2], kind, conditions->count);
    const Array *result = array_new(vm, kind, &conditions->shape);
    for (size_t start = 0; start < result->count; start += BLOCK) {
        const size_t length = smaller(result->count - start, BLOCK);
        choose_words(array_element(result, start), conditions->data + start,
                     lane_read(&chosen, start, length), lane_read(&others, start, length), length);
    }
    return vm_unhold(vm);
}

/* One matrix product in the making. Its operands are of one kind. */
typedef struct Inner {
    const Kernel *sum;
    const Kernel *times;
    size_t size; /* of an element */
    const Product *product;
} Inner;

/* A row by a single column. */
static bool dot(const Inner *inner, void *total, const unsigned char *row,
                const unsigned char *column) {
    const size_t size = inner->size;
    const size_t count = inner->product->inner;
    Block terms;
    bool succeeds = inner->times->loop(total, row, column, 1);
    for (size_t start = 1; start < count && succeeds; start += BLOCK) {
        const size_t length = smaller(count - start, BLOCK);
        succeeds =
            inner->times->loop(terms.bytes, row + start * size, column + start * size, length) &&
            fold(inner->sum, total, terms.bytes, length);
    }
    return succeeds;
}

/* A row by `width` adjacent columns, whose sums advance together. */
static bool multiply_row(const Inner *inner, void *totals, const unsigned char *row,
                         const unsigned char *columns, size_t width) {
    const size_t size = inner->size;
    Block terms;
    bool succeeds = true;
    for (size_t term = 0; term < inner->product->inner && succeeds; term++) {
        repeat(&terms, row + term * size, size, width);
        succeeds = inner->times->loop(term == 0 ? totals : terms.bytes, terms.bytes,
                                      columns + term * inner->product->columns * size, width) &&
                   (term == 0 || inner->sum->loop(totals, totals, terms.bytes, width));
    }
    return succeeds;
}

static bool multiply_rows(const Inner *inner, const Array *result, const Array *left,
                          const Array *right) {
    const Product *product = inner->product;
    bool succeeds = true;
    for (size_t at = 0, width; at < result->count && succeeds; at += width) {
        const size_t column = at % product->columns;
        const size_t row = at / product->columns % product->rows;
        const size_t matrix = at / product->columns / product->rows;
        const void *terms =
            array_element(left, matrix * product->left_stride + row * product->inner);
        const void *columns = array_element(right, matrix * product->right_stride + column);
        width = smaller(product->columns - column, BLOCK);
        succeeds = product->columns == 1
                       ? dot(inner, array_element(result, at), terms, columns)
                       : multiply_row(inner, array_element(result, at), terms, columns, width);
    }
    return succeeds;
}

Value kernels_inner(Vm *vm, const Kernels *sum, const Kernels *times, Value *const *in,
                    const Product *product) {
    const Kind kind = kind_common(kind_of(*in[0]), kind_of(*in[1]));
    const Inner inner = {closed_kernel(sum, kind), closed_kernel(times, kind),
                         array_element_size(kind), product};
    if (inner.sum == NULL || inner.times == NULL || array_of(*in[0])->count == 0 ||
        array_of(*in[1])->count == 0) {
        return value_undefined();
    }
    const size_t mark = exalt_mark(vm);
    const Array *left = array_as(vm, *in[0], kind);
    const Array *right = array_as(vm, *in[1], kind);
    const Array *result = array_new(vm, kind, &product->shape);
    return finish(vm, mark, result, multiply_rows(&inner, result, left, right));
}
