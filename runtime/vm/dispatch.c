/* The dispatch loop: threaded code, generated from the instruction set.
 *
 * An interrupt points every row of the dispatch table at the label `poll`, which puts the rows
 * back. So the loop never has to ask whether there was one. */
#include "runtime/vm/run/control.h"
#include "runtime/vm/run/tests.h"

#include <stdatomic.h>

enum {
    TABLE_SIZE = TEST_YIELDS + OPCODE_COUNT
};

/* These belong to the process, as signals do. */
static const void *_Atomic dispatch_table[TABLE_SIZE];
static const void *_Atomic poll_label;
static atomic_bool interrupted;

void vm_interrupt(void) {
    interrupted = true;
    const void *label = poll_label;
    for (size_t index = 0; label != NULL && index < TABLE_SIZE; index++) {
        atomic_store_explicit(&dispatch_table[index], label, memory_order_relaxed);
    }
}

static COLD void poll_language(Vm *vm, const void *const *labels) {
    for (size_t index = 0; index < TABLE_SIZE; index++) {
        atomic_store_explicit(&dispatch_table[index], labels[index], memory_order_relaxed);
    }
    if (atomic_exchange(&interrupted, false) && vm->language->poll != NULL) {
        vm->language->poll(vm);
    }
}

/* Labels and statements cannot be parenthesised. NOLINTBEGIN(bugprone-macro-parentheses) */
#define NEXT goto *atomic_load_explicit(&table[pc->opcode], memory_order_relaxed)

#define LABELS_PLAIN(identifier, name) [OPCODE_##identifier] = &&do_##name,
#define LABELS_TEST(identifier, name)                                                              \
    [OPCODE_##identifier] = &&do_##name, [OPCODE_##identifier + TEST_SETS_FLAG] = &&flag_##name,   \
    [OPCODE_##identifier + TEST_YIELDS] = &&yield_##name,
#define LABELS_EXIT LABELS_PLAIN

#define CASES_PLAIN(identifier, name)                                                              \
    do_##name : pc = run_##name(vm, pc);                                                           \
    NEXT;
#define CASES_TEST(identifier, name)                                                               \
    do_##name : pc = run_##name(vm, pc, TEST_BRANCHES);                                            \
    NEXT;                                                                                          \
    flag_##name : pc = run_##name(vm, pc, TEST_SETS_FLAG);                                         \
    NEXT;                                                                                          \
    yield_##name : pc = run_##name(vm, pc, TEST_YIELDS);                                           \
    NEXT;
#define CASES_EXIT(identifier, name) do_##name : return;
/* NOLINTEND(bugprone-macro-parentheses) */

#define BY_BARE(part) part##_PLAIN
#define BY_MOVE(part) part##_PLAIN
#define BY_BIND(part) part##_PLAIN
#define BY_JUMP(part) part##_PLAIN
#define BY_BRANCH(part) part##_PLAIN
#define BY_RESULT(part) part##_PLAIN
#define BY_CALL(part) part##_PLAIN
#define BY_VALUE(part) part##_PLAIN
#define BY_TEST(part) part##_TEST
#define BY_EXIT(part) part##_EXIT

/* NOLINTNEXTLINE(readability-function-size): a few lines, repeated for each instruction. */
void vm_dispatch(Vm *vm) {
    static const void *const labels[TABLE_SIZE] = {
#define INSTRUCTION(identifier, name, form) BY_##form(LABELS)(identifier, name)
#include "runtime/vm/instructions.def"
#undef INSTRUCTION
    };
    const Word *pc = vm->pc;
    const void *_Atomic *table = dispatch_table;
    /* Hides that this is a constant, which the compiler would load again for each instruction. */
    __asm__("" : "+r"(table));
    if (poll_label != NULL) {
        NEXT;
    }
    poll_label = &&poll;

poll:
    vm->pc = pc;
    poll_language(vm, labels);
    goto *labels[pc->opcode];

#define INSTRUCTION(identifier, name, form) BY_##form(CASES)(identifier, name)
#include "runtime/vm/instructions.def"
#undef INSTRUCTION
}
