#include "runtime/mumps/values/order.h"

#include "runtime/mumps/values/subscript.h"

enum {
    SMALLEST_BLOCK = 16,
    LARGEST_BLOCK = 512
};

static const Child *child_at(const Order *order, const Child *children, OrderPlace place) {
    return &children[order->blocks.items[place.block]->numbers[place.offset]];
}

static OrderPlace last_of_block(const Order *order, uint32_t block) {
    return (OrderPlace){block, order->blocks.items[block]->count - 1};
}

/* Just past the last child. The order is not empty. */
static OrderPlace end_of(const Order *order) {
    return (OrderPlace){(uint32_t)order->blocks.count - 1, VECTOR_LAST(&order->blocks)->count};
}

static bool is_place(const Order *order, OrderPlace place) {
    return place.block < order->blocks.count &&
           place.offset < order->blocks.items[place.block]->count;
}

static bool precedes(const Order *order, const Child *children, OrderPlace place,
                     const Value *key) {
    return subscript_compare(&child_at(order, children, place)->key, key) < 0;
}

/* The first place whose key is not less than this one, or the end. The order is not empty. */
static OrderPlace search(const Order *order, const Child *children, const Value *key) {
    const OrderPlace end = end_of(order);
    if (precedes(order, children, last_of_block(order, end.block), key)) {
        return end;
    }
    OrderPlace place = {0, 0};
    for (uint32_t high = end.block; place.block < high;) {
        const uint32_t middle = (place.block + high) / 2;
        if (precedes(order, children, last_of_block(order, middle), key)) {
            place.block = middle + 1;
        } else {
            high = middle;
        }
    }
    for (uint32_t high = last_of_block(order, place.block).offset; place.offset < high;) {
        const uint32_t middle = (place.offset + high) / 2;
        if (precedes(order, children, (OrderPlace){place.block, middle}, key)) {
            place.offset = middle + 1;
        } else {
            high = middle;
        }
    }
    return place;
}

static bool holds(const Order *order, const Child *children, OrderPlace place, const Value *key) {
    return is_place(order, place) && string_equal(&child_at(order, children, place)->key, key);
}

static OrderBlock *resize_block(OrderBlock *block, uint32_t count, uint32_t capacity) {
    block = memory_resize(block, sizeof *block + capacity * sizeof *block->numbers);
    block->count = count;
    block->capacity = capacity;
    return block;
}

/* Makes room at a place in a full block, and returns where that place now is. At the very end the
 * old block stays full, since keys that arrive in order will never return to it. */
static OrderPlace make_room(Order *order, OrderPlace place) {
    OrderBlock *full = order->blocks.items[place.block];
    if (full->capacity < LARGEST_BLOCK) {
        order->blocks.items[place.block] = resize_block(full, full->count, full->capacity * 2);
        return place;
    }
    const uint32_t kept = place.offset == LARGEST_BLOCK ? LARGEST_BLOCK : LARGEST_BLOCK / 2;
    OrderBlock *added = resize_block(NULL, LARGEST_BLOCK - kept, LARGEST_BLOCK);
    memcpy(added->numbers, full->numbers + kept, added->count * sizeof *added->numbers);
    full->count = kept;
    VECTOR_PUSH(&order->blocks, NULL);
    OrderBlock **after = order->blocks.items + place.block + 1;
    memmove(after + 1, after, (order->blocks.count - place.block - 2) * sizeof *after);
    *after = added;
    return place.offset < kept ? place : (OrderPlace){place.block + 1, place.offset - kept};
}

void order_insert(Order *order, const Child *children, uint32_t number) {
    OrderPlace place = {0, 0};
    if (order->blocks.count == 0) {
        VECTOR_PUSH(&order->blocks, resize_block(NULL, 0, SMALLEST_BLOCK));
    } else {
        place = search(order, children, &children[number].key);
    }
    if (order->blocks.items[place.block]->count == order->blocks.items[place.block]->capacity) {
        place = make_room(order, place);
    }
    OrderBlock *block = order->blocks.items[place.block];
    uint32_t *at = block->numbers + place.offset;
    memmove(at + 1, at, (block->count++ - place.offset) * sizeof *at);
    *at = number;
}

void order_remove(Order *order, const Child *children, uint32_t number) {
    const Value *key = &children[number].key;
    const OrderPlace place =
        holds(order, children, order->hint, key) ? order->hint : search(order, children, key);
    OrderBlock **block = order->blocks.items + place.block;
    uint32_t *at = (*block)->numbers + place.offset;
    memmove(at, at + 1, (--(*block)->count - place.offset) * sizeof *at);
    if ((*block)->count == 0) {
        memory_free(*block);
        memmove(block, block + 1, (--order->blocks.count - place.block) * sizeof *block);
    }
}

/* The result is not a place if the step leaves the order. */
static OrderPlace step(const Order *order, OrderPlace place, int direction) {
    if (direction > 0) {
        return place.offset + 1 < order->blocks.items[place.block]->count
                   ? (OrderPlace){place.block, place.offset + 1}
                   : (OrderPlace){place.block + 1, 0};
    }
    if (place.offset > 0) {
        return (OrderPlace){place.block, place.offset - 1};
    }
    return place.block > 0 ? last_of_block(order, place.block - 1) : end_of(order);
}

const Child *order_neighbour(Order *order, const Child *children, Value key, int direction) {
    if (order->blocks.count == 0) {
        return NULL;
    }
    OrderPlace place;
    if (value_tag(key) == VALUE_UNDEFINED) {
        place = direction > 0 ? (OrderPlace){0, 0} : step(order, end_of(order), direction);
    } else if (holds(order, children, order->hint, &key)) {
        place = step(order, order->hint, direction);
    } else {
        place = search(order, children, &key);
        if (direction < 0 || holds(order, children, place, &key)) {
            place = step(order, place, direction);
        }
    }
    order->hint = place;
    return is_place(order, place) ? child_at(order, children, place) : NULL;
}

void order_free(Order *order) {
    for (size_t i = 0; i < order->blocks.count; i++) {
        memory_free(order->blocks.items[i]);
    }
    VECTOR_FREE(&order->blocks);
}
