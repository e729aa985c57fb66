/* The arithmetic of FOR, whatever holds its counter. */
#ifndef PATOIS_MUMPS_VALUES_LOOP_H
#define PATOIS_MUMPS_VALUES_LOOP_H

#include "runtime/mumps/values/number.h"

static inline bool loop_is_within(Value counter, const Value *step, const Value *limit) {
    const int order = number_compare(counter, value_peek(limit));
    return step->integer < 0 ? order >= 0 : order <= 0;
}

/* The counter's next value; undefined if that is past the limit, which may be NULL. */
static inline Value loop_next(Vm *vm, Value counter, const Value *step, const Value *limit) {
    const Value next = number_add(vm, counter, value_peek(step));
    return limit == NULL || loop_is_within(next, step, limit) ? next : value_undefined();
}

_Noreturn void loop_counter_undefined(Vm *vm, Text name);

#endif
