/* Declarations. They hold for the whole of their subprogram, and take effect at its start; only an
 * array with computed dimensions waits until its declaration is reached. */
#include "frontends/exalt/lower.h"

static bool has_fixed_shape(const Syntax *declarator) {
    const Syntax *shape = declarator->children[0];
    for (size_t index = 0; shape != NULL && index < shape->count; index++) {
        const Syntax *item = shape->children[index]->children[0];
        if (item == NULL || item->kind != EXALT_INTEGER) {
            return false;
        }
    }
    return true;
}

static void retype(Lowering *lowering, StaticType *type, StaticType wanted) {
    lowering->changed |= !exalt_same_type(*type, wanted) || type->length != wanted.length;
    *type = wanted;
}

static void declare_one(Lowering *lowering, const Syntax *type, const Syntax *declarator,
                        bool inherited) {
    Variable *variable = exalt_variable(lowering, declarator->text);
    const Syntax *shape = declarator->children[0];
    const bool had_shape =
        variable->declarator != NULL && variable->declarator->children[0] != NULL;
    if ((type != NULL && variable->has_type) || (shape != NULL && had_shape)) {
        if (!variable->is_inherited) {
            exalt_error(lowering, declarator, "declaration", "%s is declared twice",
                        variable->name.bytes);
        }
        variable->declarator = NULL;
        variable->type.rank = 0;
    }
    if (type == NULL && shape == NULL) {
        exalt_error(lowering, declarator, "declaration", "DIM needs dimensions, as in %s(10)",
                    variable->name.bytes);
    }
    const int rank = shape != NULL ? (int)shape->count : variable->type.rank;
    if (type != NULL) {
        variable->type = exalt_named_type(lowering, type);
        variable->has_type = true;
    }
    variable->type.rank = rank > 0 || variable->type.kind != IS_ANY ? rank : ANY_RANK;
    if (shape != NULL || variable->declarator == NULL) {
        variable->declarator = declarator;
    } else if (declarator->children[1] != NULL) {
        exalt_error(lowering, declarator, "declaration", "an array's data go with its dimensions");
    }
    variable->is_inherited = inherited;
    if (variable->formal != NULL) {
        variable->type.rank =
            variable->type.kind == IS_ANY ? ANY_RANK : variable->formal->type.rank;
        retype(lowering, &variable->formal->type, variable->type);
    } else if (variable->is_result) {
        retype(lowering, &lowering->scope.subprogram->result, variable->type);
    }
}

void exalt_declare(Lowering *lowering, const Syntax *node, bool inherited) {
    if (node == NULL || node->kind > EXALT_DECLARATION) {
        return;
    }
    if (node->kind != EXALT_DECLARATION) {
        for (size_t index = 0; index < node->count; index++) {
            exalt_declare(lowering, node->children[index], inherited);
        }
        return;
    }
    const Syntax *declarators = node->children[1];
    for (size_t index = 0; index < declarators->count; index++) {
        declare_one(lowering, node->children[0], declarators->children[index], inherited);
    }
}

/* In n*value, the count is the leftmost operand, however the rest has been grouped. */
static const Syntax *without_count(Lowering *lowering, const Syntax *datum, const Syntax **count) {
    if (datum->kind != EXALT_DYADIC && datum->kind != EXALT_POSTFIX) {
        return datum;
    }
    const Syntax *left = datum->children[CHILD_LEFT];
    if (datum->kind == EXALT_DYADIC && datum->detail == OPERATOR_TIMES &&
        left->kind == EXALT_INTEGER) {
        *count = left;
        return datum->children[CHILD_RIGHT];
    }
    Syntax *copy = ARENA_NEW(lowering->builder.arena, Syntax);
    *copy = *datum;
    copy->children = arena_list(lowering->builder.arena, datum->children, datum->count);
    copy->children[CHILD_LEFT] = (Syntax *)without_count(lowering, left, count);
    return copy;
}

static IrNode *with_data(Lowering *lowering, IrNode *array, const Variable *variable) {
    IrBuilder *builder = &lowering->builder;
    const Syntax *data = variable->declarator->children[1];
    IrNode *node = IR_APPLY(builder, OP_ARRAY_INITIALIZE, array);
    for (size_t index = 0; index < data->count; index++) {
        const Syntax *count = NULL;
        const Syntax *datum = without_count(lowering, data->children[index], &count);
        ir_append(builder, node,
                  count == NULL ? ir_integer(builder, 1) : exalt_expression(lowering, count).node);
        ir_append(builder, node,
                  exalt_convert(lowering, exalt_expression(lowering, datum), variable->type).node);
    }
    return exalt_typed(node, variable->type).node;
}

/* With `is_ready` false, an array has no elements yet. */
static IrNode *new_array(Lowering *lowering, const Variable *variable, bool is_ready) {
    IrBuilder *builder = &lowering->builder;
    IrNode *node = IR_APPLY(builder, OP_ARRAY_FILL, exalt_empty_value(lowering, variable->type));
    const Syntax *declarator = variable->declarator;
    for (size_t index = 0; index < (size_t)variable->type.rank; index++) {
        const Syntax *item = is_ready ? declarator->children[0]->children[index] : NULL;
        if (is_ready && (item->children[0] == NULL || (index != 0 && item->detail != ','))) {
            return exalt_error(lowering, declarator, "declaration",
                               "expected lengths between commas; subscripts start at 1")
                .node;
        }
        ir_append(builder, node,
                  is_ready ? exalt_expression(lowering, item->children[0]).node
                           : ir_integer(builder, 0));
    }
    exalt_typed(node, variable->type);
    return is_ready && declarator->children[1] != NULL ? with_data(lowering, node, variable) : node;
}

static IrNode *first_value(Lowering *lowering, const Variable *variable) {
    const Syntax *declarator = variable->formal != NULL ? NULL : variable->declarator;
    if (variable->type.rank > 0) {
        return new_array(lowering, variable, declarator != NULL && has_fixed_shape(declarator));
    }
    const Syntax *data = declarator == NULL ? NULL : declarator->children[1];
    if (data == NULL) {
        return exalt_empty_value(lowering, variable->type);
    }
    const Syntax *count = NULL;
    const Syntax *datum = without_count(lowering, data->children[0], &count);
    if (data->count > 1 || (count != NULL && !text_is(count->text, "1"))) {
        exalt_error(lowering, data, "declaration", "%s is no array, so it takes one value",
                    variable->name.bytes);
    }
    const Typed value = exalt_convert(lowering, exalt_expression(lowering, datum), variable->type);
    return variable->type.rank == 0 ? exalt_to_scalar(lowering, value).node : value.node;
}

void exalt_initialize(Lowering *lowering, IrNode *block, const Variable *variable) {
    IrBuilder *builder = &lowering->builder;
    if (variable->is_hidden || (variable->formal != NULL && !variable->formal->is_omitted)) {
        return;
    }
    const Position outer = builder->position;
    builder->position = variable->declarator == NULL ? outer : variable->declarator->position;
    IrNode *place = exalt_load(lowering, variable).node;
    IrNode *node = ir_assign(builder, place, first_value(lowering, variable));
    const bool at_prompt =
        lowering->compilation->goal.length != 0 && lowering->scope.subprogram->header == NULL;
    if (variable->formal != NULL ||
        (at_prompt && (variable->declarator == NULL || variable->is_inherited))) {
        node = ir_if(builder, ir_not(builder, IR_APPLY(builder, OP_VARIABLE_PRESENT, place)), node,
                     NULL);
    }
    ir_append(builder, block, node);
    builder->position = outer;
}

void exalt_allocate(Lowering *lowering, IrNode *block, const Syntax *declaration) {
    IrBuilder *builder = &lowering->builder;
    const Syntax *declarators = declaration->children[1];
    for (size_t index = 0; index < declarators->count; index++) {
        const Syntax *declarator = declarators->children[index];
        const Variable *variable = exalt_variable(lowering, declarator->text);
        if (variable->declarator == declarator && variable->formal == NULL &&
            !has_fixed_shape(declarator)) {
            builder->position = declarator->position;
            ir_append(builder, block,
                      ir_assign(builder, exalt_load(lowering, variable).node,
                                new_array(lowering, variable, true)));
        }
    }
}
