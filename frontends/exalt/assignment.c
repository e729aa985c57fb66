/* LET, INPUT, their error clauses, and the operators that assign. */
#include "frontends/exalt/lower.h"

/* In the order in which they are tried. */
typedef enum Condition {
    CONDITION_FXO,
    CONDITION_FLO,
    CONDITION_ERR,
    CONDITION_FAIL,
    CONDITION_FLU,
    CONDITION_COUNT
} Condition;

static const char *const condition_names[] = {"FXO", "FLO", "ERR", "FAIL", "FLU"};

/* Stores the value, and gives it as the place now has it. */
static Typed store_and_give(Lowering *lowering, IrNode *block, const Syntax *place, Typed value) {
    if (exalt_is_place(lowering, place)) {
        ir_append(&lowering->builder, block, exalt_store(lowering, place, value));
        return exalt_finish(lowering, block, exalt_expression(lowering, place));
    }
    value = exalt_keep(lowering, block, value);
    ir_append(&lowering->builder, block, exalt_store(lowering, place, value));
    return exalt_finish(lowering, block, value);
}

BUILTIN_LOWERING(assign) {
    IrNode *block = ir_block(&lowering->builder);
    Typed value = exalt_expression(lowering, call->items[1]);
    if (call->items[0]->kind == EXALT_APPLY) {
        value = exalt_keep(lowering, block, value);
    }
    return store_and_give(lowering, block, exalt_pin(lowering, block, call->items[0]), value);
}

static Typed modified(Lowering *lowering, const Syntax *place, const Syntax *function,
                      const Syntax *operand) {
    const Typed old = exalt_expression(lowering, place);
    return exalt_combine(lowering, function, old, exalt_expression(lowering, operand));
}

BUILTIN_LOWERING(modify) {
    IrNode *block = ir_block(&lowering->builder);
    const Syntax *place = exalt_pin(lowering, block, call->items[0]);
    return store_and_give(lowering, block, place,
                          modified(lowering, place, call->items[2], call->items[1]));
}

BUILTIN_LOWERING(then) {
    IrNode *block = ir_block(&lowering->builder);
    const Typed value = exalt_keep(lowering, block, exalt_expression(lowering, call->items[0]));
    ir_append(&lowering->builder, block, exalt_expression(lowering, call->items[1]).node);
    return exalt_finish(lowering, block, value);
}

static const Syntax *only_target(Lowering *lowering, const Syntax *targets) {
    while ((targets->kind == EXALT_TARGETS || targets->kind == EXALT_PARTS) &&
           targets->count == 1) {
        targets = targets->children[0];
    }
    if (targets->kind == EXALT_TARGETS || targets->kind == EXALT_PARTS) {
        exalt_error(lowering, targets, "not-assignable", "only = and ?= take several targets");
        return NULL;
    }
    return targets;
}

static IrNode *lower_assignment(Lowering *lowering, const Syntax *statement, const Syntax *value) {
    IrBuilder *builder = &lowering->builder;
    const Syntax *assigner = statement->children[1];
    /* ?. is weaker than assignment, so in A=1 ?. B?=A the second part sees the new A. */
    if (value->kind == EXALT_DYADIC && value->detail == OPERATOR_THEN &&
        value->children[CHILD_RESULTS] == NULL && exalt_find_operator(lowering, value) != NULL) {
        IrNode *first = lower_assignment(lowering, statement, value->children[CHILD_LEFT]);
        return IR_SEQUENCE(builder, first,
                           exalt_expression(lowering, value->children[CHILD_RIGHT]).node);
    }
    Syntax *children[] = {assigner->children[CHILD_PARAMETERS], NULL, NULL, (Syntax *)value};
    Syntax dyadic = *assigner;
    dyadic.kind = EXALT_DYADIC;
    dyadic.children = children;
    if (assigner->detail != OPERATOR_EQUAL && exalt_find_operator(lowering, &dyadic) == NULL) {
        return ir_block(builder);
    }
    if (assigner->detail == OPERATOR_EQUAL || assigner->detail == OPERATOR_ASSIGN) {
        return exalt_store(lowering, statement->children[0], exalt_expression(lowering, value));
    }
    const Syntax *place = only_target(lowering, statement->children[0]);
    IrNode *block = ir_block(builder);
    if (place == NULL) {
        return block;
    }
    if (assigner->detail != OPERATOR_MODIFY) {
        children[CHILD_LEFT] = (Syntax *)place;
        return exalt_expression(lowering, &dyadic).node;
    }
    place = exalt_pin(lowering, block, place);
    const Syntax *function = children[CHILD_PARAMETERS]->children[0]->children[0];
    IrNode *store = exalt_store(lowering, place, modified(lowering, place, function, value));
    return block->count == 0 ? store : ir_append(builder, block, store);
}

static IrNode *lower_reading(Lowering *lowering, const Syntax *places) {
    IrBuilder *builder = &lowering->builder;
    IrNode *block = ir_block(builder);
    for (size_t index = 0; index < places->count; index++) {
        const Syntax *place = exalt_pin(lowering, block, places->children[index]);
        Typed like = exalt_expression(lowering, place);
        like.type.length = 0;
        if (exalt_same_type(like.type, exalt_unknown())) {
            like.node = NULL; /* the input decides the type */
        }
        ir_append(builder, block,
                  exalt_store(lowering, place,
                              exalt_typed(IR_APPLY(builder, OP_INPUT_READ, like.node), like.type)));
    }
    return block;
}

static IrNode *lower_action(Lowering *lowering, const Syntax *statement) {
    return statement->kind == EXALT_LET
               ? lower_assignment(lowering, statement, statement->children[2])
               : lower_reading(lowering, statement->children[0]);
}

static void sort_clauses(Lowering *lowering, const Syntax *list, const Syntax **clauses) {
    for (size_t index = 0; index < list->count; index++) {
        const Syntax *clause = list->children[index];
        size_t which = 0;
        while (which < CONDITION_COUNT &&
               !text_equal_ignoring_case(clause->text, text_from(condition_names[which]))) {
            which++;
        }
        if (which == CONDITION_COUNT || clauses[which] != NULL) {
            exalt_error(lowering, clause, "clause",
                        "expected ERR, FAIL, FXO, FLO or FLU, each at most once, but found '%.*s'",
                        TEXT_ARGUMENTS(clause->text));
        } else {
            clauses[which] = clause;
        }
    }
}

/* An error must leave every target as it was. A single store comes last, so it sees to that itself;
 * with more, the variables are kept in `block`, and this gives the code that puts them back. */
static IrNode *keep_targets(Lowering *lowering, IrNode *block, const IrNode *stores) {
    IrBuilder *builder = &lowering->builder;
    IrNode *restore = ir_block(builder);
    for (size_t index = 0; stores->count > 1 && index < stores->count; index++) {
        const Variable *variable = exalt_variable(lowering, stores->children[index]->text);
        const Typed old = exalt_keep(lowering, block, exalt_load(lowering, variable));
        ir_append(builder, restore, ir_assign(builder, stores->children[index], old.node));
    }
    return restore;
}

/* Each clause gets a flag, which the handler or the action raises:
 *     let failed = _F; try { action } { failed = _T }; if failed { alternative } */
static IrNode *lower_guarded(Lowering *lowering, const Syntax *statement, const Syntax *list) {
    IrBuilder *builder = &lowering->builder;
    const Syntax *clauses[CONDITION_COUNT] = {0};
    IrNode *flags[CONDITION_COUNT] = {0};
    IrNode *block = ir_block(builder);
    sort_clauses(lowering, list, clauses);
    for (size_t which = 0; which < CONDITION_FLU; which++) {
        if (clauses[which] != NULL) {
            flags[which] = exalt_temporary(lowering, block, exalt_scalar(IS_LOGICAL),
                                           ir_logical(builder, false))
                               .node;
        }
    }
    if (clauses[CONDITION_FLU] != NULL) {
        flags[CONDITION_FLU] = ir_operation(builder, OP_CONDITION_UNDERFLOWED, NULL, 0);
        ir_append(builder, block, flags[CONDITION_FLU]);
    }
    IrNode *stores = lowering->stores = ir_block(builder);
    lowering->failure = flags[CONDITION_FAIL];
    lowering->watches_underflow = clauses[CONDITION_FLU] != NULL;
    IrNode *action = lower_action(lowering, statement);
    lowering->stores = lowering->failure = NULL;
    lowering->watches_underflow = false;

    IrNode *handler = ir_operation(builder, OP_CONDITION_RESUME, NULL, 0);
    IrNode *dispatch = NULL;
    for (size_t which = CONDITION_COUNT; which-- > 0;) {
        if (clauses[which] == NULL) {
            continue;
        }
        IrNode *alternative = exalt_alternative(lowering, clauses[which]->children[0]);
        dispatch = ir_if(builder, flags[which], alternative, dispatch);
        if (which != CONDITION_FLU) {
            IrNode *raise = ir_assign(builder, flags[which], ir_logical(builder, true));
            IrNode *code = ir_string(builder, text_from(condition_names[which]));
            handler =
                which >= CONDITION_ERR
                    ? raise
                    : ir_if(builder, IR_APPLY(builder, OP_CONDITION_IS, code), raise, handler);
        }
    }
    handler = ir_append(builder, keep_targets(lowering, block, stores), handler);
    ir_append(builder, block, ir_node(builder, IR_TRY, IR_LIST(action, handler)));
    return dispatch == NULL ? block : ir_append(builder, block, dispatch);
}

IrNode *exalt_let(Lowering *lowering, const Syntax *statement) {
    const Syntax *clauses = statement->children[statement->count - 1];
    return clauses == NULL ? lower_action(lowering, statement)
                           : lower_guarded(lowering, statement, clauses);
}
