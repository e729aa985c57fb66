/* Reductions and products: the built-ins that hand an operator to the runtime. */
#include "frontends/exalt/lower.h"

/* The spelling by which the runtime knows this operator, or NULL. */
static const char *known_spelling(const Syntax *function) {
    static const Operator known[] = {OPERATOR_PLUS,       OPERATOR_MINUS,        OPERATOR_TIMES,
                                     OPERATOR_OVER,       OPERATOR_POWER,        OPERATOR_AND,
                                     OPERATOR_OR,         OPERATOR_XOR,          OPERATOR_LESS,
                                     OPERATOR_GREATER,    OPERATOR_EQUAL,        OPERATOR_NOT_EQUAL,
                                     OPERATOR_LESS_EQUAL, OPERATOR_GREATER_EQUAL};
    static const char *const functions[] = {"_MAX", "_MIN"};
    for (size_t index = 0; function->kind == EXALT_OPERATOR && index < COUNT_OF(known); index++) {
        if (function->detail == (int32_t)known[index]) {
            return exalt_operator_info(known[index])->spelling;
        }
    }
    for (size_t index = 0; function->kind == EXALT_BUILTIN && index < COUNT_OF(functions);
         index++) {
        if (text_equal_ignoring_case(function->text, text_from(functions[index]))) {
            return functions[index];
        }
    }
    return NULL;
}

/* Gives the operand that names the operator, with the type of its results. Any that the runtime
 * does not know becomes a function of the module. One that `accumulates` also gets its own
 * results as its left operand. */
static Typed name_operator(Lowering *lowering, const Syntax *function, StaticType left,
                           StaticType right, bool accumulates) {
    IrBuilder *builder = &lowering->builder;
    const Typed a = exalt_typed(ir_temporary(builder, TYPE_ANY), left);
    const Typed b = exalt_typed(ir_temporary(builder, TYPE_ANY), right);
    IrNode *failure = lowering->failure;
    lowering->failure = NULL;
    const Typed result = exalt_combine(lowering, function, a, b);
    lowering->failure = failure;
    if (result.type.kind == IS_NOTHING) {
        return exalt_error(lowering, function, "arguments", "a subroutine has no value");
    }
    if (accumulates && !exalt_same_type(result.type, left) &&
        !exalt_same_type(left, exalt_unknown())) {
        return name_operator(lowering, function, exalt_unknown(), right, true);
    }
    const char *spelling = function == NULL ? "" : known_spelling(function);
    Text name = spelling == NULL ? TEXT("") : text_from(spelling);
    if (spelling == NULL) {
        name = arena_format(builder->arena, "operator.%u", lowering->helpers->count + 1U);
        ir_append(builder, lowering->helpers,
                  ir_function(builder, name,
                              ir_node(builder, IR_PARAMETERS, IR_LIST(a.node, b.node)),
                              IR_SEQUENCE(builder, ir_return(builder, result.node))));
    }
    return (Typed){ir_string(builder, name), accumulates ? left : result.type};
}

/* Results that are arrays themselves are gathered into a MUTABLE array. */
static StaticType gathered(StaticType element, int rank) {
    return element.rank == 0 && element.kind != IS_ANY
               ? (StaticType){.kind = element.kind, .rank = rank}
               : exalt_unknown();
}

BUILTIN_LOWERING(reduction) {
    IrBuilder *builder = &lowering->builder;
    const Typed array = exalt_expression(lowering, call->items[1]);
    const StaticType element = exalt_element_type(array.type);
    const Typed function = name_operator(lowering, call->items[0], element, element, true);
    IrNode *node = IR_APPLY(builder, call->builtin->operation, function.node, array.node);
    if (call->count == 3) {
        ir_append(builder, node, exalt_expression(lowering, call->items[2]).node);
    }
    return exalt_typed(
        node,
        gathered(function.type, exalt_result_type(IS_ANY, call->builtin->rank, &array, 1).rank));
}

/* A function of any number of arguments gets all the terms of a sum at once. For _MAX and _MIN,
 * that is the same as two at a time. */
static Typed name_sum(Lowering *lowering, const Syntax *function, StaticType term) {
    static const char *const collectors[] = {"_A", "_AM", "_S"};
    for (size_t index = 0;
         function != NULL && function->kind == EXALT_BUILTIN && index < COUNT_OF(collectors);
         index++) {
        const Text name = text_from(collectors[index]);
        if (text_equal_ignoring_case(function->text, name)) {
            return (Typed){ir_string(&lowering->builder, name), exalt_unknown()};
        }
    }
    return name_operator(lowering, function, term, term, true);
}

BUILTIN_LOWERING(product) {
    IrBuilder *builder = &lowering->builder;
    Typed operands[2] = {exalt_expression(lowering, call->items[0])};
    operands[1] = exalt_expression(lowering, call->items[1]);
    Typed function =
        name_operator(lowering, call->items[call->count - 1], exalt_element_type(operands[0].type),
                      exalt_element_type(operands[1].type), false);
    IrNode *node = ir_operation(builder, call->builtin->operation, NULL, 0);
    if (call->count == 4) {
        const Typed sum = name_sum(lowering, call->items[2], function.type);
        ir_append(builder, node, sum.node);
        function.type = sum.type;
    }
    ir_append(builder, node, function.node);
    ir_append(builder, node, operands[0].node);
    ir_append(builder, node, operands[1].node);
    return exalt_typed(
        node,
        gathered(function.type, exalt_result_type(IS_ANY, call->builtin->rank, operands, 2).rank));
}
