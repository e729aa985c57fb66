/* Variables and temporaries, and the slots that they get. */
#include "backends/bytecode/compiler.h"

enum {
    /* A temporary is kept without asking if more nodes than this follow, so that compiling a long
     * block takes linear time. */
    LOOK_AHEAD_NODES = 256
};

Value *place_slot(Compiler *compiler, const IrNode *place) {
    if (place->kind == IR_VARIABLE) {
        return &vm_symbol(compiler->vm, place->text)->slot;
    }
    size_t index = compiler->temporaries.count - 1;
    while (compiler->temporaries.items[index].number != place->number) {
        index--;
    }
    return compiler->temporaries.items[index].slot;
}

Value *temporary_declare(Compiler *compiler, const IrNode *temporary) {
    Value *slot = register_take(compiler);
    VECTOR_PUSH(&compiler->temporaries, (Temporary){temporary->number, slot});
    return slot;
}

/* A jump counts as a use, since it may go back to one. */
static bool may_need(IrNode *const *nodes, size_t count, int64_t temporary, size_t *budget) {
    for (size_t index = 0; index < count; index++) {
        const IrNode *node = nodes[index];
        if ((*budget)-- == 0 || node->kind == IR_JUMP ||
            (node->kind == IR_TEMPORARY && node->number == temporary) ||
            may_need(node->children, node->count, temporary, budget)) {
            return true;
        }
    }
    return false;
}

void temporaries_retire(Compiler *compiler, size_t outer, IrNode *const *rest, size_t rest_count) {
    while (compiler->optimise && compiler->temporaries.count > outer) {
        size_t budget = LOOK_AHEAD_NODES;
        if (may_need(rest, rest_count, VECTOR_LAST(&compiler->temporaries).number, &budget)) {
            return;
        }
        compiler->temporaries.count--;
        compiler->next_register--;
    }
}
