/* Reading and writing an array through a view. */
#include "runtime/exalt/array.h"

View view_of(const Array *array) {
    View view = {.rank = array->shape.rank};
    size_t stride = 1;
    for (size_t axis = view.rank; axis-- > 0;) {
        const size_t length = array->shape.lengths[axis];
        view.axes[axis] = (ViewAxis){.count = length, .stride = stride, .extent = length};
        stride *= length;
    }
    return view;
}

static inline size_t offset_along(const ViewAxis *axis, size_t index) {
    if (axis->list != NULL) {
        return (size_t)(axis->list[index] - 1) * axis->stride;
    }
    const size_t position = axis->is_reversed ? axis->first - index : axis->first + index;
    return (position < axis->extent ? position : position - axis->extent) * axis->stride;
}

/* Moves elements between `viewed` and `flat`, whose next is *next. */
typedef struct Transfer {
    const View *view;
    Array *viewed;
    Array *flat;
    bool writes;
    size_t next;
} Transfer;

static void move_run(Transfer *transfer, size_t offset, size_t count) {
    if (transfer->writes) {
        array_copy(transfer->viewed, offset, transfer->flat, transfer->next, count);
    } else {
        array_copy(transfer->flat, transfer->next, transfer->viewed, offset, count);
    }
    transfer->next += count;
}

/* These are copies, so that the compiler need not read them again after each store. */
static size_t move_each(const Transfer transfer, const ViewAxis axis, size_t offset) {
    const size_t step = transfer.flat->count != 1;
    size_t next = transfer.next;
    for (size_t index = 0; index < axis.count; index++, next += step) {
        const size_t place = offset + offset_along(&axis, index);
        if (transfer.writes) {
            array_copy_one(transfer.viewed, place, transfer.flat, next);
        } else {
            array_copy_one(transfer.flat, next, transfer.viewed, place);
        }
    }
    return next;
}

static void walk(Transfer *transfer, size_t depth, size_t offset) {
    const ViewAxis *axis = &transfer->view->axes[depth];
    if (depth + 1 < transfer->view->rank) {
        for (size_t index = 0; index < axis->count; index++) {
            walk(transfer, depth + 1, offset + offset_along(axis, index));
        }
    } else if (axis->stride == 1 && axis->list == NULL && !axis->is_reversed &&
               transfer->flat->count != 1) {
        const size_t room = axis->extent - axis->first;
        move_run(transfer, offset + axis->first, axis->count < room ? axis->count : room);
        move_run(transfer, offset, axis->count < room ? 0 : axis->count - room);
    } else {
        transfer->next = move_each(*transfer, *axis, offset);
    }
}

Value view_read(Vm *vm, const View *view, const Array *array, const Shape *shape) {
    Shape own = {0};
    for (size_t axis = 0; shape == NULL && axis < view->rank; axis++) {
        shape_add(vm, &own, (int64_t)view->axes[axis].count);
    }
    const size_t mark = exalt_mark(vm);
    Array *result = array_new(vm, array->datum.kind, shape == NULL ? &own : shape);
    if (result->count != 0) {
        walk(&(Transfer){view, (Array *)array, result, false, 0}, 0, 0);
    }
    return array_finish(vm, mark, result);
}

void view_write(const View *view, Array *array, const Array *from) {
    if (from->count != 0) {
        walk(&(Transfer){view, array, (Array *)from, true, 0}, 0, 0);
    }
}
