/* Instructions of the form TEST. runtime/vm/instructions.def says which case each one handles.
 * `use` is a constant in each of the three copies that the dispatch loop makes. */
#ifndef PATOIS_VM_RUN_TESTS_H
#define PATOIS_VM_RUN_TESTS_H

#include "runtime/vm/run/values.h"

static ALWAYS_INLINE const Word *decide(Vm *vm, const Word *pc, size_t count, bool holds,
                                        TestUse use) {
    if (use == TEST_YIELDS) {
        return yield(pc, count, value_integer(holds == pc->sense));
    }
    if (holds == pc->sense) {
        vm->flag = use == TEST_SETS_FLAG ? false : vm->flag;
        /* Keeps this a branch, which is predicted. A conditional move would stall the next fetch.
         */
        __asm__ volatile("");
        return pc[1].target;
    }
    vm->flag = use == TEST_SETS_FLAG ? true : vm->flag;
    return pc + 2 + count;
}

static ALWAYS_INLINE const Word *ask(Vm *vm, const Word *pc, size_t count, TestUse use) {
    return decide(vm, pc, count, apply(vm, pc, count).integer != 0, use);
}

static ALWAYS_INLINE const Word *run_native_test(Vm *vm, const Word *pc, TestUse use) {
    if (pc->count == 2) {
        return ask(vm, pc, 2, use);
    }
    return decide(vm, pc, pc->count, vm_apply(vm, pc).integer != 0, use);
}

static ALWAYS_INLINE const Word *run_flag_get(Vm *vm, const Word *pc, TestUse use) {
    return decide(vm, pc, 0, vm->flag, use);
}

static ALWAYS_INLINE const Word *run_nonzero(Vm *vm, const Word *pc, TestUse use) {
    if (LIKELY(pc[2].slot->tag == VALUE_INTEGER)) {
        return decide(vm, pc, 1, pc[2].slot->integer != 0, use);
    }
    return ask(vm, pc, 1, use);
}

static ALWAYS_INLINE const Word *compare_words(Vm *vm, const Word *pc, bool equal, TestUse use) {
    const Value *left = pc[2].slot;
    const Value *right = pc[3].slot;
    if (LIKELY(left->tag == right->tag) &&
        LIKELY(left->tag == VALUE_INTEGER || left->tag == VALUE_SHORT_STRING)) {
        const uint64_t difference =
            (left->words.head ^ right->words.head) | (left->words.body ^ right->words.body);
        return decide(vm, pc, 2, (difference == 0) == equal, use);
    }
    return ask(vm, pc, 2, use);
}

static ALWAYS_INLINE const Word *run_equal(Vm *vm, const Word *pc, TestUse use) {
    return compare_words(vm, pc, true, use);
}

static ALWAYS_INLINE const Word *run_not_equal(Vm *vm, const Word *pc, TestUse use) {
    return compare_words(vm, pc, false, use);
}

#define COMPARISON(name, tag, member, operator)                                                    \
    static ALWAYS_INLINE const Word *run_##name(Vm *vm, const Word *pc, TestUse use) {             \
        if (both_are(pc, tag)) {                                                                   \
            return decide(vm, pc, 2, pc[2].slot->member operator pc[3].slot->member, use);         \
        }                                                                                          \
        return ask(vm, pc, 2, use);                                                                \
    }

COMPARISON(both, VALUE_INTEGER, integer, &&)
COMPARISON(either, VALUE_INTEGER, integer, ||)
COMPARISON(less, VALUE_INTEGER, integer, <)
COMPARISON(less_equal, VALUE_INTEGER, integer, <=)
COMPARISON(greater, VALUE_INTEGER, integer, >)
COMPARISON(greater_equal, VALUE_INTEGER, integer, >=)
COMPARISON(less_real, VALUE_REAL, real, <)
COMPARISON(less_equal_real, VALUE_REAL, real, <=)
COMPARISON(greater_real, VALUE_REAL, real, >)
COMPARISON(greater_equal_real, VALUE_REAL, real, >=)

static ALWAYS_INLINE const Word *run_advance(Vm *vm, const Word *pc, TestUse use) {
    if (both_are(pc, VALUE_INTEGER) && LIKELY(pc[4].slot->tag == VALUE_INTEGER)) {
        const int64_t step = pc[3].slot->integer;
        const int64_t limit = pc[4].slot->integer;
        int64_t next;
        if (LIKELY(!__builtin_add_overflow(pc[2].slot->integer, step, &next)) &&
            LIKELY(step >= 0 ? next <= limit : next >= limit)) {
            pc[2].slot->integer = next;
            return decide(vm, pc, 3, true, use);
        }
    }
    return decide(vm, pc, 3, vm_apply(vm, pc).integer != 0, use);
}

static ALWAYS_INLINE const Word *run_advance18(Vm *vm, const Word *pc, TestUse use) {
    int64_t next;
    if (both_are(pc, VALUE_INTEGER) &&
        LIKELY(!__builtin_add_overflow(pc[2].slot->integer, pc[3].slot->integer, &next)) &&
        LIKELY(has_18_digits(next))) {
        pc[2].slot->integer = next;
        return decide(vm, pc, 2, true, use);
    }
    return decide(vm, pc, 2, vm_apply(vm, pc).integer != 0, use);
}

#endif
