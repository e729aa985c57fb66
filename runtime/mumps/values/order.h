/* The order of a hash table's entries: their numbers sorted by key, in blocks, so that an insertion
 * or a removal moves only one block's numbers. No block is empty. A zeroed Order is empty.
 *
 * The place of the last search is remembered, which makes each step of a $ORDER loop constant. It
 * is only a hint, and is checked before use. */
#ifndef PATOIS_MUMPS_VALUES_ORDER_H
#define PATOIS_MUMPS_VALUES_ORDER_H

#include "runtime/base/vector.h"
#include "runtime/value/value.h"

typedef struct Child {
    Value key;
    Value slot;
} Child;

typedef struct OrderBlock {
    uint32_t count;
    uint32_t capacity;
    uint32_t numbers[];
} OrderBlock;

typedef struct OrderPlace {
    uint32_t block;
    uint32_t offset;
} OrderPlace;

typedef struct Order {
    VECTOR(OrderBlock *) blocks;
    OrderPlace hint;
} Order;

void order_insert(Order *order, const Child *children, uint32_t number);
void order_remove(Order *order, const Child *children, uint32_t number);

/* The nearest child beyond the key, or NULL. An undefined key stands before the first and after
 * the last. */
const Child *order_neighbour(Order *order, const Child *children, Value key, int direction);

/* Leaves it empty. */
void order_free(Order *order);

#endif
