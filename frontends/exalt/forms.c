/* The built-ins whose arguments are more than a list of values, or that are constants. */
#include "frontends/exalt/lower.h"

#include <stdlib.h>

BUILTIN_LOWERING(real) {
    return (Typed){ir_real(&lowering->builder, strtod(call->builtin->key, NULL)),
                   exalt_scalar(IS_REAL)};
}

BUILTIN_LOWERING(truth) {
    return (Typed){ir_logical(&lowering->builder, call->builtin->key[0] != '\0'),
                   exalt_scalar(IS_LOGICAL)};
}

BUILTIN_LOWERING(radix) {
    return exalt_integer(lowering, 2);
}

BUILTIN_LOWERING(unit) {
    Typed one = exalt_integer(lowering, 1);
    return exalt_apply(lowering, call, &one, 1);
}

BUILTIN_LOWERING(misplaced) {
    const char *form = call->builtin->form;
    return exalt_error(lowering, call->where, "arguments", "%.*s can only stand %s",
                       (int)strcspn(form, "("), form, call->builtin->key);
}

BUILTIN_LOWERING(swapped) {
    const Syntax *first = call->items[0];
    call->items[0] = call->items[1];
    call->items[1] = first;
    return exalt_form_plain(lowering, call);
}

/* The blanks that pad a CHARACTER value take no part in a comparison. */
BUILTIN_LOWERING(comparison) {
    Typed operands[2] = {exalt_expression(lowering, call->items[0])};
    operands[1] = exalt_expression(lowering, call->items[1]);
    if (operands[0].type.kind == IS_STRING && operands[1].type.kind == IS_STRING &&
        operands[0].type.length != operands[1].type.length) {
        for (size_t side = 0; side < 2; side++) {
            operands[side] =
                exalt_typed(IR_APPLY(&lowering->builder, OP_STRING_TRIM, operands[side].node),
                            operands[side].type);
        }
    }
    return exalt_apply(lowering, call, operands, 2);
}

BUILTIN_LOWERING(expand) {
    Typed operands[3] = {exalt_expression(lowering, call->items[0])};
    operands[1] = exalt_expression(lowering, call->items[1]);
    const StaticType type = exalt_element_type(operands[1].type);
    operands[2] = (Typed){exalt_empty_value(lowering, type), type};
    return exalt_apply(lowering, call, operands, type.length == 0 ? 2 : 3);
}

BUILTIN_LOWERING(restructure) {
    if (call->count < 2 || strcmp(call->separators + strspn(call->separators, " ,"), ";") != 0) {
        return exalt_wrong_form(lowering, call);
    }
    IrNode *shape = ir_operation(&lowering->builder, OP_ARRAY_MAKE, NULL, 0);
    for (size_t index = 0; index + 1 < call->count; index++) {
        ir_append(&lowering->builder, shape,
                  exalt_convert(lowering, exalt_expression(lowering, call->items[index]),
                                exalt_scalar(IS_INTEGER))
                      .node);
    }
    Typed operands[] = {exalt_typed(shape, (StaticType){.kind = IS_INTEGER, .rank = 1}),
                        exalt_expression(lowering, call->items[call->count - 1])};
    return exalt_apply(lowering, call, operands, 2);
}

static IrNode *value_or(Lowering *lowering, const Syntax *item, int64_t otherwise) {
    return (item == NULL ? exalt_integer(lowering, otherwise) : exalt_expression(lowering, item))
        .node;
}

BUILTIN_LOWERING(section) {
    IrBuilder *builder = &lowering->builder;
    const Typed array = exalt_expression(lowering, call->items[0]);
    if (call->count <= 1) {
        return array;
    }
    IrNode *node = IR_APPLY(builder, OP_ARRAY_SECTION, array.node);
    StaticType type = array.type;
    for (size_t index = 1, axis = 1; index < call->count; axis++) {
        const Syntax *const *items = &call->items[index];
        const size_t length = 1 + strspn(&call->separators[index + 1], ":");
        if (call->separators[index] != (index == 1 ? ';' : ',') || length > 3) {
            return exalt_wrong_form(lowering, call);
        }
        const bool drops = length == 1 && items[0] != NULL;
        ir_append(builder, node, value_or(lowering, items[0], 1));
        ir_append(builder, node,
                  drops ? NULL : value_or(lowering, length > 1 ? items[1] : NULL, 0));
        ir_append(builder, node, value_or(lowering, length > 2 ? items[2] : NULL, (int64_t)axis));
        type.rank -= drops && type.rank > 0;
        index += length;
    }
    return exalt_typed(node, type.rank == 0 ? exalt_element_type(type) : type);
}

BUILTIN_LOWERING(hypergeometric) {
    const char *upper_end = call->separators + strspn(call->separators, " ,");
    if (*upper_end != ';' || strcmp(upper_end + 1 + strspn(upper_end + 1, ","), ";") != 0) {
        return exalt_wrong_form(lowering, call);
    }
    const size_t upper = (size_t)(upper_end - call->separators);
    Typed *operands = ARENA_ARRAY(lowering->builder.arena, Typed, call->count + 1);
    size_t count = 1;
    for (size_t index = 0; index < call->count; index++) {
        const bool is_empty_group = call->items[index] == NULL && call->separators[index] != ',' &&
                                    call->separators[index + 1] == ';';
        if (index == upper) {
            operands[0] = exalt_integer(lowering, (int64_t)count - 1);
        }
        if (!is_empty_group) {
            operands[count++] = exalt_expression(lowering, call->items[index]);
        }
    }
    return exalt_apply(lowering, call, operands, count);
}

/* A modulus that was set earlier may be COMPLEX, so the result's type is known only without one. */
BUILTIN_LOWERING(elliptic) {
    IrBuilder *builder = &lowering->builder;
    const char *key = call->builtin->key;
    const char *notation = strchr(key, ' ') + 1;
    IrNode *node = IR_APPLY(builder, OP_MATH_ELLIPTIC,
                            ir_string(builder, (Text){key, (size_t)(notation - key) - 1}),
                            ir_string(builder, text_from(notation)));
    Typed operands[3];
    for (size_t index = 0; index < call->count; index++) {
        operands[index] = exalt_expression(lowering, call->items[index]);
        ir_append(builder, node, operands[index].node);
    }
    return exalt_typed(node, exalt_result_type(*notation == 'p' ? IS_ANY : IS_FLOATING, RANK_EACH,
                                               operands, call->count));
}

BUILTIN_LOWERING(set) {
    IrBuilder *builder = &lowering->builder;
    IrNode *node = ir_operation(builder, OP_SET_MAKE, NULL, 0);
    for (size_t index = 0; index < call->count; index++) {
        if (index != 0 && call->separators[index] != ',') {
            return exalt_wrong_form(lowering, call);
        }
        ir_append(builder, node, exalt_expression(lowering, call->items[index]).node);
        const bool is_range = call->separators[index + 1] == ':';
        ir_append(builder, node,
                  is_range ? exalt_expression(lowering, call->items[++index]).node : NULL);
    }
    return exalt_typed(node, exalt_scalar(IS_SET));
}

/* A bare name stands for itself, and anything else for its value. */
static IrNode *fact_name(Lowering *lowering, const Syntax *name) {
    return name != NULL && name->kind == EXALT_NAME
               ? ir_string(&lowering->builder, exalt_upper(lowering, name->text))
               : exalt_expression(lowering, name).node;
}

BUILTIN_LOWERING(list) {
    IrBuilder *builder = &lowering->builder;
    IrNode *node = ir_operation(builder, OP_LIST_MAKE, NULL, 0);
    for (size_t index = 0; index < call->count; index++) {
        const Syntax *fact = call->items[index];
        if (fact == NULL || fact->kind != EXALT_DYADIC || fact->detail != OPERATOR_EQUAL) {
            return exalt_wrong_form(lowering, call);
        }
        ir_append(builder, node, fact_name(lowering, fact->children[CHILD_LEFT]));
        ir_append(builder, node, exalt_expression(lowering, fact->children[CHILD_RIGHT]).node);
    }
    return exalt_typed(node, exalt_scalar(IS_LIST));
}

static Typed address_of(Lowering *lowering, const Syntax *item) {
    IrBuilder *builder = &lowering->builder;
    const Typed value = exalt_expression(lowering, item);
    const bool is_element = ir_is_operation(value.node, OP_ARRAY_ELEMENT) ||
                            ir_is_operation(value.node, OP_ARRAY_SELECT);
    const IrNode *whole = is_element ? value.node->children[0] : value.node;
    if (!exalt_is_place(lowering, item) || whole->kind != IR_VARIABLE) {
        return exalt_typed(IR_APPLY(builder, OP_ADDRESS_OF_VALUE, value.node),
                           exalt_scalar(IS_ADDRESS));
    }
    const Variable *variable = exalt_variable(lowering, whole->text);
    exalt_note_store(lowering, variable);
    const bool is_mutable = variable->type.kind == IS_ANY && variable->type.rank == ANY_RANK;
    IrNode *node =
        IR_APPLY(builder, OP_ADDRESS_OF, exalt_load(lowering, variable).node,
                 ir_logical(builder, is_mutable), ir_integer(builder, variable->type.length));
    for (size_t index = 1; is_element && index < value.node->count; index++) {
        ir_append(builder, node, value.node->children[index]);
    }
    return exalt_typed(node, exalt_scalar(IS_ADDRESS));
}

BUILTIN_LOWERING(address) {
    return address_of(lowering, call->items[0]);
}

BUILTIN_LOWERING(variables) {
    IrBuilder *builder = &lowering->builder;
    IrNode *node = ir_operation(builder, OP_LIST_OF_VARIABLES, NULL, 0);
    for (size_t index = 0; index < call->count; index++) {
        const Syntax *variable = call->items[index];
        const bool is_renamed = call->separators[index + 1] == ':';
        if ((index != 0 && call->separators[index] != ',') || !exalt_is_place(lowering, variable) ||
            (!is_renamed && variable->kind != EXALT_NAME)) {
            return exalt_wrong_form(lowering, call);
        }
        ir_append(builder, node, fact_name(lowering, is_renamed ? call->items[++index] : variable));
        ir_append(builder, node, address_of(lowering, variable).node);
    }
    return exalt_typed(node, exalt_scalar(IS_VLIST));
}

BUILTIN_LOWERING(conversion) {
    if (call->items[0] == NULL) {
        return exalt_wrong_form(lowering, call);
    }
    const StaticType type = exalt_named_type(lowering, call->items[0]);
    Typed value = exalt_expression(lowering, call->items[1]);
    const bool among_numbers = type.kind >= IS_INTEGER && type.kind <= IS_QUATERNION &&
                               value.type.kind >= IS_INTEGER && value.type.kind <= IS_QUATERNION;
    if (!among_numbers && type.kind != IS_ANY) {
        const bool gathers = type.kind == IS_SET || type.kind == IS_GROUP || type.kind == IS_PATH;
        const bool is_spelled = type.kind <= IS_STRING && value.type.kind == IS_STRING;
        const StaticType after = {.kind = is_spelled || type.kind == IS_STRING ? type.kind : IS_ANY,
                                  .rank = gathers ? 0 : value.type.rank};
        value = exalt_typed(IR_APPLY(&lowering->builder, OP_CONVERT_TEXT, value.node,
                                     exalt_kind_name(lowering, type.kind)),
                            after);
    }
    return exalt_convert(lowering, value, type);
}

/* Asked before the parameter gets the value that stands in for a missing argument. */
static Typed presence(Lowering *lowering, const Variable *parameter) {
    IrBuilder *builder = &lowering->builder;
    const Text name = arena_format(builder->arena, "%s.PRESENT", parameter->name.bytes);
    Variable *flag = exalt_variable(lowering, name);
    if (!flag->is_hidden) {
        flag->is_hidden = true;
        flag->type = exalt_scalar(IS_LOGICAL);
        IrNode *test = IR_APPLY(builder, OP_VARIABLE_PRESENT, exalt_load(lowering, parameter).node);
        ir_append(builder, lowering->scope.prologue,
                  ir_assign(builder, exalt_load(lowering, flag).node, test));
    }
    return exalt_load(lowering, flag);
}

BUILTIN_LOWERING(present) {
    const Syntax *name = call->items[0];
    const Variable *variable =
        name->kind == EXALT_NAME ? exalt_find_variable(lowering, name->text) : NULL;
    if (variable == NULL || variable->formal == NULL) {
        return exalt_error(lowering, name, "arguments", "_PRESENT needs the name of a parameter");
    }
    return presence(lowering, variable);
}

BUILTIN_LOWERING(number) {
    IrBuilder *builder = &lowering->builder;
    const Subprogram *subprogram = lowering->scope.subprogram;
    IrNode *block = ir_block(builder);
    const Typed count =
        exalt_temporary(lowering, block, exalt_scalar(IS_INTEGER), ir_integer(builder, 0));
    IrNode *increment = ir_assign(
        builder, count.node, IR_APPLY(builder, OP_INT64_ADD, count.node, ir_integer(builder, 1)));
    const bool is_left =
        subprogram->header != NULL && subprogram->header->kind == EXALT_LEFT_FUNCTION;
    for (size_t index = is_left; index < subprogram->formal_count; index++) {
        const Text name = subprogram->formals[index].name;
        if (name.length != 0) {
            IrNode *given = presence(lowering, exalt_variable(lowering, name)).node;
            ir_append(builder, block, ir_if(builder, given, increment, NULL));
        }
    }
    return exalt_finish(lowering, block, count);
}
