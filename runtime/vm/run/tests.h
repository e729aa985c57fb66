/* Instructions of the form TEST. runtime/vm/instructions.def says which case each one handles.
 * `sets_flag` is a constant in each of the two copies that the dispatch loop makes. */
#ifndef PATOIS_VM_RUN_TESTS_H
#define PATOIS_VM_RUN_TESTS_H

#include "runtime/vm/run/values.h"

static ALWAYS_INLINE const Word *decide(Vm *vm, const Word *pc, size_t count, bool holds,
                                        bool sets_flag) {
    if (holds == pc->sense) {
        vm->flag = sets_flag ? false : vm->flag;
        /* Keeps this a branch, which is predicted; a conditional move would stall the next fetch.
         */
        __asm__ volatile("");
        return pc[1].target;
    }
    vm->flag = sets_flag ? true : vm->flag;
    return pc + 2 + count;
}

static ALWAYS_INLINE const Word *ask(Vm *vm, const Word *pc, size_t count, bool sets_flag) {
    return decide(vm, pc, count, apply(vm, pc, count).integer != 0, sets_flag);
}

static ALWAYS_INLINE const Word *run_native_test(Vm *vm, const Word *pc, bool sets_flag) {
    if (pc->count == 2) {
        return ask(vm, pc, 2, sets_flag);
    }
    return decide(vm, pc, pc->count, vm_apply(vm, pc).integer != 0, sets_flag);
}

static ALWAYS_INLINE const Word *run_flag_get(Vm *vm, const Word *pc, bool sets_flag) {
    return decide(vm, pc, 0, vm->flag, sets_flag);
}

static ALWAYS_INLINE const Word *run_nonzero(Vm *vm, const Word *pc, bool sets_flag) {
    if (LIKELY(pc[2].slot->tag == VALUE_INTEGER)) {
        return decide(vm, pc, 1, pc[2].slot->integer != 0, sets_flag);
    }
    return ask(vm, pc, 1, sets_flag);
}

static ALWAYS_INLINE const Word *compare_words(Vm *vm, const Word *pc, bool equal, bool sets_flag) {
    const Value *left = pc[2].slot;
    const Value *right = pc[3].slot;
    if (LIKELY(left->tag == right->tag) &&
        LIKELY(left->tag == VALUE_INTEGER || left->tag == VALUE_SHORT_STRING)) {
        const uint64_t difference =
            (left->words.head ^ right->words.head) | (left->words.body ^ right->words.body);
        return decide(vm, pc, 2, (difference == 0) == equal, sets_flag);
    }
    return ask(vm, pc, 2, sets_flag);
}

static ALWAYS_INLINE const Word *run_equal(Vm *vm, const Word *pc, bool sets_flag) {
    return compare_words(vm, pc, true, sets_flag);
}

static ALWAYS_INLINE const Word *run_not_equal(Vm *vm, const Word *pc, bool sets_flag) {
    return compare_words(vm, pc, false, sets_flag);
}

#define COMPARISON(name, tag, member, operator)                                                    \
    static ALWAYS_INLINE const Word *run_##name(Vm *vm, const Word *pc, bool sets_flag) {          \
        if (both_are(pc, tag)) {                                                                   \
            return decide(vm, pc, 2, pc[2].slot->member operator pc[3].slot->member, sets_flag);   \
        }                                                                                          \
        return ask(vm, pc, 2, sets_flag);                                                          \
    }

COMPARISON(less, VALUE_INTEGER, integer, <)
COMPARISON(less_equal, VALUE_INTEGER, integer, <=)
COMPARISON(greater, VALUE_INTEGER, integer, >)
COMPARISON(greater_equal, VALUE_INTEGER, integer, >=)
COMPARISON(less_real, VALUE_REAL, real, <)
COMPARISON(less_equal_real, VALUE_REAL, real, <=)
COMPARISON(greater_real, VALUE_REAL, real, >)
COMPARISON(greater_equal_real, VALUE_REAL, real, >=)

static ALWAYS_INLINE const Word *run_advance(Vm *vm, const Word *pc, bool sets_flag) {
    if (both_are(pc, VALUE_INTEGER) && LIKELY(pc[4].slot->tag == VALUE_INTEGER)) {
        const int64_t step = pc[3].slot->integer;
        const int64_t limit = pc[4].slot->integer;
        int64_t next;
        if (LIKELY(!__builtin_add_overflow(pc[2].slot->integer, step, &next)) &&
            LIKELY(step >= 0 ? next <= limit : next >= limit)) {
            pc[2].slot->integer = next;
            return decide(vm, pc, 3, true, sets_flag);
        }
    }
    return decide(vm, pc, 3, vm_apply(vm, pc).integer != 0, sets_flag);
}

static ALWAYS_INLINE const Word *run_advance18(Vm *vm, const Word *pc, bool sets_flag) {
    int64_t next;
    if (both_are(pc, VALUE_INTEGER) &&
        LIKELY(!__builtin_add_overflow(pc[2].slot->integer, pc[3].slot->integer, &next)) &&
        LIKELY(has_18_digits(next))) {
        pc[2].slot->integer = next;
        return decide(vm, pc, 2, true, sets_flag);
    }
    return decide(vm, pc, 2, vm_apply(vm, pc).integer != 0, sets_flag);
}

#endif
