/* Variables, subscripts, and everything that can be assigned to. */
#include "frontends/exalt/lower.h"

Variable *exalt_find_variable(Lowering *lowering, Text name) {
    return table_get(&lowering->scope.names, exalt_upper(lowering, name));
}

Variable *exalt_variable(Lowering *lowering, Text name) {
    Variable *variable = exalt_find_variable(lowering, name);
    if (variable == NULL) {
        variable = ARENA_NEW(lowering->builder.arena, Variable);
        variable->name = exalt_upper(lowering, name);
        variable->type = exalt_implicit_type(variable->name);
        table_put(&lowering->scope.names, variable->name, variable);
        VECTOR_PUSH(&lowering->scope.variables, variable);
    }
    return variable;
}

Typed exalt_load(Lowering *lowering, const Variable *variable) {
    return exalt_typed(ir_variable(&lowering->builder, variable->name), variable->type);
}

void exalt_note_store(Lowering *lowering, const Variable *variable) {
    Subprogram *subprogram = lowering->scope.subprogram;
    if (variable->formal != NULL && !subprogram->assigns_parameter) {
        subprogram->assigns_parameter = true;
        lowering->changed = true;
    }
    if (lowering->stores != NULL && !variable->is_hidden) {
        ir_append(&lowering->builder, lowering->stores, exalt_load(lowering, variable).node);
    }
}

/* The variable that NAME(...) subscripts, or NULL if that is a call. */
static Variable *subscripted(Lowering *lowering, const Syntax *name, ExaltSyntaxKind callee) {
    Variable *variable =
        name->kind == EXALT_NAME ? exalt_find_variable(lowering, name->text) : NULL;
    if (variable == NULL || exalt_find_subprogram(lowering, callee, name->text) == NULL) {
        return variable;
    }
    const bool is_array = variable->declarator != NULL && variable->declarator->children[0] != NULL;
    return is_array || (variable->formal != NULL && !variable->is_result) ? variable : NULL;
}

bool exalt_is_place(Lowering *lowering, const Syntax *node) {
    if (node == NULL || node->kind != EXALT_APPLY) {
        return node != NULL && node->kind == EXALT_NAME &&
               (exalt_find_variable(lowering, node->text) != NULL ||
                exalt_find_subprogram(lowering, EXALT_FUNCTION, node->text) == NULL);
    }
    const Syntax *base = node->children[0];
    return base->kind == EXALT_NAME ? subscripted(lowering, base, EXALT_FUNCTION) != NULL
                                    : exalt_is_place(lowering, base);
}

/* first:last, where a missing end is the array's. */
static Typed lower_range(Lowering *lowering, Typed array, int64_t axis, const Syntax *const *ends) {
    IrBuilder *builder = &lowering->builder;
    IrNode *first =
        ends[0] == NULL ? ir_integer(builder, 1) : exalt_expression(lowering, ends[0]).node;
    IrNode *last = ends[1] == NULL
                       ? IR_APPLY(builder, OP_ARRAY_EXTENT, array.node, ir_integer(builder, axis))
                       : exalt_expression(lowering, ends[1]).node;
    return exalt_typed(IR_APPLY(builder, OP_ARRAY_IOTA, first, last),
                       (StaticType){.kind = IS_INTEGER, .rank = 1});
}

/* Appends the subscripts to `node`, and gives the type of what they select. `*is_element` says
 * whether they are all scalars, into what is known to be no list. */
static StaticType add_subscripts(Lowering *lowering, IrNode *node, Typed array, const Call *call,
                                 bool *is_element) {
    int rank = 0;
    for (size_t index = 0, axis = 1; index < call->count; index++, axis++) {
        Typed subscript = {NULL, {.rank = 1}};
        if (index != 0 && call->separators[index] != ',') {
            exalt_error(lowering, call->where, "arguments",
                        "subscripts are separated by commas, and a range is first:last");
        } else if (call->separators[index + 1] == ':') {
            subscript = lower_range(lowering, array, (int64_t)axis, &call->items[index++]);
        } else if (call->items[index] != NULL) {
            subscript = exalt_expression(lowering, call->items[index]);
        }
        const int added = subscript.type.rank;
        rank =
            rank == ANY_RANK || added == ANY_RANK || rank > UINT8_MAX / 2 ? ANY_RANK : rank + added;
        ir_append(&lowering->builder, node, subscript.node);
    }
    const bool may_be_list =
        array.type.rank <= 0 &&
        (array.type.kind == IS_ANY || array.type.kind == IS_LIST || array.type.kind == IS_VLIST);
    *is_element = rank == 0 && !may_be_list;
    if (may_be_list) {
        return exalt_unknown();
    }
    array.type.rank = rank;
    return rank == 0 ? exalt_element_type(array.type) : array.type;
}

Typed exalt_subscript(Lowering *lowering, Typed array, const Call *call) {
    IrNode *block = ir_block(&lowering->builder);
    if (strchr(call->separators, ':') != NULL && !ir_is_place(array.node)) {
        array = exalt_keep(lowering, block, array);
    }
    /* &DIM of a vector is a scalar, but (&DIM V)(1) should hold for every rank. */
    if (ir_is_operation(array.node, OP_ARRAY_SHAPE) && array.type.rank != 1) {
        array = exalt_typed(IR_APPLY(&lowering->builder, OP_ARRAY_RAVEL, array.node),
                            (StaticType){.kind = IS_INTEGER, .rank = 1});
    }
    IrNode *node = IR_APPLY(&lowering->builder, OP_ARRAY_SELECT, array.node);
    bool is_element = false;
    const StaticType type = add_subscripts(lowering, node, array, call, &is_element);
    node->operation = is_element ? OP_ARRAY_ELEMENT : OP_ARRAY_SELECT;
    return exalt_finish(lowering, block, exalt_typed(node, type));
}

static Syntax *copy_node(Lowering *lowering, const Syntax *node) {
    Arena *arena = lowering->builder.arena;
    Syntax *copy = ARENA_NEW(arena, Syntax);
    *copy = *node;
    copy->children = arena_list(arena, node->children, node->count);
    return copy;
}

const Syntax *exalt_pin(Lowering *lowering, IrNode *block, const Syntax *place) {
    if (place == NULL || place->kind != EXALT_APPLY) {
        return place;
    }
    Syntax *pinned = copy_node(lowering, place);
    pinned->children[0] = (Syntax *)exalt_pin(lowering, block, place->children[0]);
    Syntax *arguments = pinned->children[1] = copy_node(lowering, place->children[1]);
    const bool is_subscripted = exalt_is_place(lowering, place);
    for (size_t index = 0; index < arguments->count; index++) {
        Syntax *argument = arguments->children[index] =
            copy_node(lowering, arguments->children[index]);
        const Syntax *item = argument->children[0];
        if (item == NULL || item->kind == EXALT_VALUE) {
            continue;
        }
        /* A left-hand function assigns to its own arguments, so those must stay places. */
        const bool stays = !is_subscripted && (exalt_is_place(lowering, item) ||
                                               (index == 0 && item->kind == EXALT_APPLY));
        argument->children[0] =
            (Syntax *)(stays ? exalt_pin(lowering, block, item)
                             : exalt_wrap(
                                   lowering, item,
                                   exalt_keep(lowering, block, exalt_expression(lowering, item))));
    }
    return pinned;
}

static IrNode *store_variable(Lowering *lowering, const Variable *variable, Typed value) {
    IrBuilder *builder = &lowering->builder;
    const StaticType type = variable->type;
    const bool has_shape =
        variable->declarator != NULL && variable->declarator->children[0] != NULL;
    const bool takes_any_shape = !has_shape && (type.kind == IS_ANY || variable->formal == NULL);
    Subprogram *subprogram = lowering->scope.subprogram;
    if (variable->is_result && takes_any_shape && type.rank == 0 && value.type.rank != 0 &&
        value.type.kind != IS_ANY) {
        subprogram->result.rank = ANY_RANK;
        lowering->changed = true;
    }
    exalt_note_store(lowering, variable);
    value = exalt_convert(lowering, value, type);
    IrNode *place = exalt_load(lowering, variable).node;
    if (type.rank == 0) {
        value = exalt_to_scalar(lowering, value);
    } else if (!takes_any_shape) {
        value = exalt_typed(IR_APPLY(builder, OP_ARRAY_CONFORM, value.node, place), type);
    }
    return ir_assign(builder, place, value.node);
}

static IrNode *store_subscripted(Lowering *lowering, Typed array, const Call *call, Typed value) {
    IrNode *node = IR_APPLY(&lowering->builder, OP_ARRAY_SET_SELECTION, array.node, value.node);
    bool is_element = false;
    const StaticType type = add_subscripts(lowering, node, array, call, &is_element);
    node->operation = is_element ? OP_ARRAY_SET_ELEMENT : OP_ARRAY_SET_SELECTION;
    node->children[1] = exalt_convert(lowering, value, type).node;
    return node;
}

/* M(1)(2)=v  becomes  { t = M(1); t(2) = v; M(1) = t } */
static IrNode *store_nested(Lowering *lowering, const Syntax *base, const Call *call, Typed value) {
    IrBuilder *builder = &lowering->builder;
    IrNode *block = ir_block(builder);
    value = exalt_keep(lowering, block, value);
    base = exalt_pin(lowering, block, base);
    const Typed whole = exalt_expression(lowering, base);
    const Typed copy = exalt_temporary(lowering, block, whole.type, whole.node);
    ir_append(builder, block, store_subscripted(lowering, copy, call, value));
    return ir_append(builder, block, exalt_store(lowering, base, copy));
}

static IrNode *store_applied(Lowering *lowering, const Syntax *target, Typed value) {
    const Syntax *base = target->children[0];
    Call call = exalt_call_of(lowering, target, target->children[1], 1);
    if (base->kind == EXALT_BUILTIN) {
        return exalt_builtin(lowering, base, &call, exalt_wrap(lowering, target, value)).node;
    }
    if (base->kind != EXALT_NAME) {
        return store_nested(lowering, base, &call, value);
    }
    const Variable *variable = subscripted(lowering, base, EXALT_LEFT_FUNCTION);
    if (variable != NULL) {
        exalt_note_store(lowering, variable);
        return store_subscripted(lowering, exalt_load(lowering, variable), &call, value);
    }
    Subprogram *callee = exalt_find_subprogram(lowering, EXALT_LEFT_FUNCTION, base->text);
    if (callee == NULL) {
        return exalt_error(lowering, base, "unknown-function",
                           "%.*s is neither a declared array nor a LEFT_FUNCTION",
                           TEXT_ARGUMENTS(base->text))
            .node;
    }
    Call whole = exalt_call_of(lowering, target, NULL, call.count + 1);
    exalt_add_item(&whole, ',', exalt_wrap(lowering, target, value));
    for (size_t index = 0; index < call.count; index++) {
        exalt_add_item(&whole, ',', call.items[index]);
    }
    return exalt_call(lowering, callee, &whole).node;
}

/* A/B gives each the value; A+B gives each a part of it. */
static IrNode *store_several(Lowering *lowering, const Syntax *targets, Typed value) {
    IrBuilder *builder = &lowering->builder;
    IrNode *block = ir_block(builder);
    value = exalt_keep(lowering, block, value);
    StaticType type = value.type;
    if (type.rank != ANY_RANK) {
        type.rank = type.rank > 1 ? type.rank - 1 : exalt_element_type(type).rank;
    }
    for (uint32_t index = 0; index < targets->count; index++) {
        Typed part = value;
        if (targets->kind == EXALT_PARTS) {
            part = exalt_typed(IR_APPLY(builder, OP_ARRAY_PART, value.node,
                                        ir_integer(builder, index + 1),
                                        ir_integer(builder, targets->count)),
                               type);
        }
        ir_append(builder, block, exalt_store(lowering, targets->children[index], part));
    }
    return block;
}

IrNode *exalt_store(Lowering *lowering, const Syntax *target, Typed value) {
    switch (target == NULL ? EXALT_VALUE : target->kind) {
    case EXALT_NAME:
        return store_variable(lowering, exalt_variable(lowering, target->text), value);
    case EXALT_APPLY:
        return store_applied(lowering, target, value);
    case EXALT_GROUP:
    case EXALT_TARGETS:
    case EXALT_PARTS:
        return target->count == 1 ? exalt_store(lowering, target->children[0], value)
                                  : store_several(lowering, target, value);
    default:
        return exalt_error(lowering, target, "not-assignable",
                           "only a variable, a part of one or a left-hand function can be assigned")
            .node;
    }
}

/* _AREA(S,1,4)=v  becomes  S = splice(S,1,4,v) */
BUILTIN_LOWERING(update) {
    IrNode *block = ir_block(&lowering->builder);
    const Syntax *place = call->items[0] = exalt_pin(lowering, block, call->items[0]);
    IrNode *store = exalt_store(lowering, place, exalt_form_plain(lowering, call));
    return exalt_finish(lowering, block, (Typed){store, exalt_scalar(IS_NOTHING)});
}

BUILTIN_LOWERING(masked) {
    IrNode *block = ir_block(&lowering->builder);
    const Syntax *place = exalt_pin(lowering, block, call->items[0]);
    Typed operands[3] = {exalt_expression(lowering, call->items[1])};
    operands[1] = exalt_expression(lowering, call->items[2]);
    operands[2] = exalt_expression(lowering, place);
    IrNode *node = IR_APPLY(&lowering->builder, OP_ARRAY_CHOOSE, operands[0].node, operands[1].node,
                            operands[2].node);
    StaticType type = exalt_result_type(IS_PROMOTED, RANK_EACH, operands + 1, 2);
    type.rank = type.rank == 0 && operands[0].type.rank != 0 ? ANY_RANK : type.rank;
    type.kind = operands[1].type.kind == operands[2].type.kind ? type.kind : IS_ANY;
    IrNode *store = exalt_store(lowering, place, exalt_typed(node, type));
    return exalt_finish(lowering, block, (Typed){store, exalt_scalar(IS_NOTHING)});
}

BUILTIN_LOWERING(redimension) {
    if (exalt_expression(lowering, call->items[0]).type.kind != IS_ANY) {
        return exalt_error(lowering, call->where, "arguments", "_DMV needs a MUTABLE variable");
    }
    return exalt_form_update(lowering, call);
}
