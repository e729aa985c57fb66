/* Local variables as a whole, for the commands that list, save or restore them. */
#ifndef PATOIS_MUMPS_VALUES_LOCALS_H
#define PATOIS_MUMPS_VALUES_LOCALS_H

#include "runtime/vm/native.h"

/* The nearest variable after `name` (direction 1) or before it (-1) that has a value or
 * descendants; NULL if there is none. The empty name stands before the first and after the last. */
Symbol *locals_neighbour(Vm *vm, Text name, int direction);

/* Is given all the subscripts of a node, and its value. It may raise an error, or change locals. */
typedef void LocalVisitor(Vm *vm, void *context, Value *const *subscripts, size_t count,
                          const Value *value);

/* Visits the node with these subscripts, and each of its descendants in order, if it has a value.
 */
void locals_walk(Vm *vm, Value *variable, Value *const *subscripts, size_t count,
                 LocalVisitor *visit, void *context);

/* The node's value, borrowed until the next change; or NULL. */
const Value *locals_find(Value *variable, Value *const *subscripts, size_t count);

/* Takes over the count of `value`. */
void locals_store(Vm *vm, Value *variable, Value *const *subscripts, size_t count, Value value);

/* Saves variables for TSTART, at a cost that does not depend on their size: those named by the
 * strings, or all of them. The result is an object, to be released with value_release. */
Value locals_save(Vm *vm, Value *const *names, size_t count);
Value locals_save_all(Vm *vm);

/* Gives those variables their saved contents again. It can be done any number of times. */
void locals_restore(Vm *vm, const Value *saved);

#endif
