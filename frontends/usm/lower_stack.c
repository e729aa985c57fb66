/* The pending values. frontends/usm/lowering.h gives their invariant. */
#include "frontends/usm/lowering.h"

enum {
    /* An expression can grow over any number of lines, and later passes recurse on it. */
    TALLEST_EXPRESSION = 32
};

void usm_append(Lowering *lowering, IrNode *statement) {
    ir_append(&lowering->builder, lowering->block, statement);
}

IrNode *usm_temporary(Lowering *lowering, IrNode *value, IrType type) {
    IrNode *temporary = ir_temporary(&lowering->builder, type);
    usm_append(lowering, ir_let(&lowering->builder, temporary, value));
    return temporary;
}

static Pending pending_leaf(IrNode *value) {
    return (Pending){value, 1, false, value->kind == IR_TEMPORARY ? value->number : 0};
}

static bool is_settled(const IrNode *value) {
    return ir_is_constant(value) || value->kind == IR_TEMPORARY;
}

static void settle_one(Lowering *lowering, Pending *entry) {
    if (!is_settled(entry->value)) {
        *entry = pending_leaf(usm_temporary(lowering, entry->value, entry->value->type));
    }
}

/* A variable can wait unless a call above it, or the coming statement, might change it. */
static void settle_before(Lowering *lowering, const IrNode *statement) {
    size_t last_call = 0;
    for (size_t index = 0; index < lowering->pending.count; index++) {
        last_call = lowering->pending.items[index].calls ? index : last_call;
    }
    for (size_t index = 0; index < lowering->pending.count; index++) {
        Pending *entry = &lowering->pending.items[index];
        if (entry->value->kind != IR_VARIABLE || index < last_call ||
            (statement != NULL && ir_may_change(statement, entry->value))) {
            settle_one(lowering, entry);
        }
    }
}

void usm_settle(Lowering *lowering) {
    settle_before(lowering, NULL);
}

void usm_emit(Lowering *lowering, IrNode *statement) {
    settle_before(lowering, statement);
    usm_append(lowering, statement);
}

void usm_spill(Lowering *lowering) {
    for (size_t index = 0; index < lowering->pending.count; index++) {
        IrNode *value = lowering->pending.items[index].value;
        IrNode *push = IR_APPLY(&lowering->builder, OP_STACK_PUSH, value);
        push->position = value->position;
        usm_append(lowering, push);
        lowering->grounded = false;
    }
    lowering->pending.count = 0;
}

void usm_push(Lowering *lowering, IrNode *value) {
    if (lowering->pending.count >= USM_MOST_PENDING && lowering->fixed_depth == 0) {
        usm_spill(lowering);
    }
    VECTOR_PUSH(&lowering->pending, pending_leaf(value));
}

static void insert(Lowering *lowering, size_t index, IrNode *value) {
    VECTOR_PUSH(&lowering->pending, (Pending){0});
    Pending *place = &lowering->pending.items[index];
    memmove(place + 1, place, (lowering->pending.count - 1 - index) * sizeof *place);
    *place = pending_leaf(value);
}

static IrNode *pop(Lowering *lowering) {
    return ir_operation(&lowering->builder, OP_STACK_POP, NULL, 0);
}

void usm_need(Lowering *lowering, size_t count) {
    if (lowering->pending.count >= count) {
        return;
    }
    usm_settle(lowering);
    while (lowering->pending.count + 1 < count) {
        insert(lowering, 0, usm_temporary(lowering, pop(lowering), TYPE_ANY));
    }
    /* The deepest is both the last to be popped and the first to be evaluated, so it can wait. */
    insert(lowering, 0, pop(lowering));
}

void usm_collect(Lowering *lowering, size_t count) {
    const size_t bottom = lowering->pending.count;
    for (size_t index = 0; index < count; index++) {
        insert(lowering, bottom, usm_temporary(lowering, pop(lowering), TYPE_ANY));
    }
}

Pending usm_take(Lowering *lowering, size_t count, IrNode *parent) {
    usm_need(lowering, count);
    lowering->pending.count -= count;
    Pending together = {0};
    for (size_t index = 0; index < count; index++) {
        const Pending *entry = &lowering->pending.items[lowering->pending.count + index];
        ir_append(&lowering->builder, parent, entry->value);
        together.height = entry->height > together.height ? entry->height : together.height;
        together.newest = entry->newest > together.newest ? entry->newest : together.newest;
        together.calls |= entry->calls;
    }
    return together;
}

void usm_push_result(Lowering *lowering, Pending operands, IrNode *value) {
    const bool calls = operands.calls || value->kind == IR_CALL;
    VECTOR_PUSH(&lowering->pending, (Pending){value, operands.height + 1, calls, operands.newest});
    if (operands.height >= TALLEST_EXPRESSION) {
        usm_settle(lowering);
    }
}

IrNode *usm_remove(Lowering *lowering, size_t depth) {
    Pending *place = &lowering->pending.items[lowering->pending.count - depth];
    IrNode *value = place->value;
    memmove(place, place + 1, (depth - 1) * sizeof *place);
    lowering->pending.count--;
    return value;
}

Join usm_join_open(Lowering *lowering, const Syntax *structure) {
    const Balance balance = usm_balance(lowering->outline, structure);
    const size_t depth = lowering->pending.count;
    if (!balance.known || (size_t)balance.needs > depth) {
        usm_spill(lowering);
        return (Join){0};
    }
    Join join = {.fixed = true, .grounded = lowering->grounded, .entry_depth = depth};
    join.base = depth - (size_t)balance.needs;
    join.exit_depth = join.base + (size_t)balance.leaves;
    const size_t count = depth > join.exit_depth ? depth : join.exit_depth;
    join.entries = ARENA_ARRAY(lowering->arena, Pending, count);
    for (size_t index = 0; index < count; index++) {
        if (index < join.base) {
            settle_one(lowering, &lowering->pending.items[index]);
            join.entries[index] = lowering->pending.items[index];
        } else {
            IrNode *value = index < depth ? lowering->pending.items[index].value : NULL;
            join.entries[index] = pending_leaf(usm_temporary(lowering, value, TYPE_ANY));
        }
    }
    lowering->fixed_depth++;
    return join;
}

static void resume(Lowering *lowering, const Join *join, size_t depth) {
    lowering->pending.count = 0;
    for (size_t index = 0; index < depth; index++) {
        VECTOR_PUSH(&lowering->pending, join->entries[index]);
    }
    lowering->grounded = join->grounded;
}

void usm_join_branch(Lowering *lowering, const Join *join) {
    resume(lowering, join, join->entry_depth);
    lowering->reachable = true;
}

/* A value is made only from those at or above its place, so assigning from the bottom up never
 * overwrites a temporary that is still wanted. */
void usm_join_arrive(Lowering *lowering, Join *join) {
    if (!lowering->reachable) {
        return;
    }
    if (!join->fixed) {
        usm_spill(lowering);
    }
    for (size_t index = join->base; index < join->exit_depth; index++) {
        IrNode *temporary = join->entries[index].value;
        IrNode *value = lowering->pending.items[index].value;
        if (value != temporary) {
            usm_append(lowering, ir_assign(&lowering->builder, temporary, value));
        }
    }
    join->reached = true;
    lowering->reachable = false;
}

void usm_join_close(Lowering *lowering, const Join *join) {
    resume(lowering, join, join->exit_depth);
    lowering->reachable = join->reached;
    lowering->fixed_depth -= join->fixed;
}
