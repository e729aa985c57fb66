/* Lowering values, method calls and their outputs. */
#include "frontends/usm/lexer.h"
#include "frontends/usm/lowering.h"

enum {
    MOST_JOINED = 16
};

IrNode *usm_int32(Lowering *lowering, int32_t number) {
    IrNode *constant = ir_integer(&lowering->builder, number);
    constant->type = TYPE_INT32;
    return constant;
}

static Variable *find_variable(Lowering *lowering, Text name) {
    Variable *variable = table_get(&lowering->variables, name);
    if (variable == NULL) {
        variable = ARENA_NEW(lowering->arena, Variable);
        variable->name = name;
        table_put(&lowering->variables, name, variable);
        VECTOR_PUSH(&lowering->variable_order, variable);
    }
    return variable;
}

static IrNode *read_variable(Lowering *lowering, Text name) {
    Variable *variable = find_variable(lowering, name);
    variable->needs_zero |= !variable->assigned;
    return ir_variable(&lowering->builder, name);
}

IrNode *usm_assigned_variable(Lowering *lowering, Text name) {
    Variable *variable = find_variable(lowering, name);
    if (!variable->assigned) {
        variable->assigned = true;
        VECTOR_PUSH(&lowering->assignments, variable);
    }
    return ir_variable(&lowering->builder, name);
}

void usm_forget_assignments(Lowering *lowering, size_t kept) {
    while (lowering->assignments.count > kept) {
        lowering->assignments.items[--lowering->assignments.count]->assigned = false;
    }
}

IrNode *usm_result_variable(Lowering *lowering, size_t index) {
    return ir_variable(&lowering->builder, arena_format(lowering->arena, "result.%zu", index + 1));
}

/* The variable of a field, or the name of a record's file. */
static IrNode *lower_whole(Lowering *lowering, const Syntax *part) {
    if (part->kind == USM_FIELD) {
        return read_variable(lowering, part->text);
    }
    IrNode *name = ir_string(&lowering->builder, part->text);
    const Outline *outline = lowering->outline;
    if (!outline->interactive && table_get(&outline->assigned, part->text) == NULL) {
        return name;
    }
    return IR_APPLY(&lowering->builder, OP_RECORD_FILE, read_variable(lowering, part->text), name);
}

/* Reads a field or a record; or, with a new value, changes it. */
static IrNode *lower_part(Lowering *lowering, const Syntax *part, IrNode *new_value) {
    static const Operation operations[2][2][2] = {
        {{OP_FIELD_COUNT, OP_FIELD_RESIZE}, {OP_FIELD_GET, OP_FIELD_PUT}},
        {{OP_RECORD_COUNT, OP_RECORD_RESIZE}, {OP_RECORD_GET, OP_RECORD_PUT}},
    };
    IrBuilder *builder = &lowering->builder;
    const Syntax *number = part->children[0];
    const Operation operation =
        operations[part->kind == USM_RECORD][number != NULL][new_value != NULL];
    IrNode *node = IR_APPLY(builder, operation, lower_whole(lowering, part));
    if (number != NULL) {
        ir_append(builder, node, usm_lower_value(lowering, number));
    }
    if (new_value != NULL) {
        ir_append(builder, node, new_value);
    } else if (number != NULL && number->kind == USM_NUMBER && number->detail != 0) {
        node->type = TYPE_TEXT;
    }
    return node;
}

IrNode *usm_lower_value(Lowering *lowering, const Syntax *value) {
    lowering->builder.position = value->position;
    switch (value->kind) {
    case USM_NUMBER:
        return usm_int32(lowering, value->detail);
    case USM_STRING:
        return ir_string(&lowering->builder, usm_string_value(lowering->arena, value->text));
    case USM_VARIABLE:
        return read_variable(lowering, value->text);
    default:
        return lower_part(lowering, value, NULL);
    }
}

void usm_store(Lowering *lowering, const Syntax *places) {
    if (places->count == 0) {
        return;
    }
    usm_need(lowering, places->count);
    /* A call may change the record or the number of the part that its result goes to. */
    if (places->count > 1 ||
        (places->children[0]->kind != USM_VARIABLE && VECTOR_LAST(&lowering->pending).calls)) {
        usm_settle(lowering);
    }
    for (size_t index = 0; index < places->count; index++) {
        const Syntax *place = places->children[index];
        IrNode *node = usm_remove(lowering, places->count - index);
        lowering->builder.position = place->position;
        if (place->kind != USM_VARIABLE) {
            node = lower_part(lowering, place, node);
        }
        if (place->kind != USM_RECORD) {
            node =
                ir_assign(&lowering->builder, usm_assigned_variable(lowering, place->text), node);
        }
        usm_emit(lowering, node);
    }
}

/* `a b .& c .&` copies each string once, as (bytes.join a b c). */
static IrNode *flatten_join(Lowering *lowering, IrNode *join) {
    IrNode *left = join->children[0];
    if (ir_is_operation(left, OP_BYTES_JOIN) && left->count < MOST_JOINED) {
        return ir_append(&lowering->builder, left, join->children[1]);
    }
    return join;
}

static void lower_operator(Lowering *lowering, Method method) {
    IrBuilder *builder = &lowering->builder;
    const Operation operation = method.kind == METHOD_NOT ? OP_INT32_XOR : method.operation;
    IrNode *node = ir_operation(builder, operation, NULL, 0);
    const Pending operands = usm_take(lowering, (size_t)method.inputs, node);
    if (method.kind == METHOD_NOT) {
        ir_append(builder, node, usm_int32(lowering, -1));
    } else if (method.kind == METHOD_RELATION) {
        node = ir_if(builder, node, usm_int32(lowering, -1), usm_int32(lowering, 0));
    } else if (operation == OP_BYTES_JOIN) {
        node = flatten_join(lowering, node);
    }
    usm_push_result(lowering, operands, node);
}

static void lower_count(Lowering *lowering) {
    if (lowering->grounded) {
        usm_push(lowering, usm_int32(lowering, (int32_t)lowering->pending.count));
        return;
    }
    usm_spill(lowering);
    usm_push(lowering, ir_operation(&lowering->builder, OP_STACK_COUNT, NULL, 0));
}

static void lower_clear(Lowering *lowering) {
    usm_settle(lowering);
    lowering->pending.count = 0;
    if (!lowering->grounded) {
        usm_append(lowering, ir_operation(&lowering->builder, OP_STACK_CLEAR, NULL, 0));
    }
    lowering->grounded = true;
}

static void lower_procedure(Lowering *lowering, const Syntax *call, Method method) {
    IrNode *node = ir_operation(&lowering->builder, method.operation, NULL, 0);
    const Pending operands = usm_take(lowering, (size_t)method.inputs, node);
    for (size_t index = 0; method.takes == TAKES_ANSWERS && index < call->count; index++) {
        ir_append(&lowering->builder, node, usm_lower_value(lowering, call->children[index]));
    }
    if (method.takes != TAKES_OPERANDS) {
        usm_spill(lowering);
        lowering->grounded = true;
    }
    if (node->type != TYPE_VOID) {
        usm_push_result(lowering, operands, node);
        return;
    }
    usm_emit(lowering, node);
    usm_collect(lowering, (size_t)method.results);
}

static void lower_function_call(Lowering *lowering, const Syntax *call, Method method) {
    IrBuilder *builder = &lowering->builder;
    const bool fixed = method.function->convention == CONVENTION_FIXED;
    const size_t inputs = lowering->outline->interactive ? 0 : (size_t)method.inputs;
    IrNode *arguments = ir_node(builder, IR_ARGUMENTS, NULL, 0);
    const Pending operands = usm_take(lowering, inputs, arguments);
    const IrCallKind kind = fixed && method.results == 1 ? IR_CALL_FUNCTION : IR_CALL_PROCEDURE;
    IrNode *target = ir_target(builder, ir_string(builder, call->text), NULL, NULL);
    IrNode *node = ir_call(builder, kind, target, arguments);
    if (kind == IR_CALL_FUNCTION) {
        usm_push_result(lowering, operands, node);
    } else if (fixed) {
        usm_emit(lowering, node);
        for (size_t index = 0; index < (size_t)method.results; index++) {
            usm_push(lowering, usm_result_variable(lowering, index));
        }
    } else {
        usm_spill(lowering);
        usm_append(lowering, node);
        lowering->grounded = false;
    }
}

static void lower_method(Lowering *lowering, const Syntax *call, Method method) {
    switch (method.kind) {
    case METHOD_UNKNOWN:
        usm_emit(lowering,
                 ir_raise(&lowering->builder, "U14",
                          usm_explain_unknown(lowering->arena, lowering->outline, call->text)));
        lowering->reachable = false;
        break;
    case METHOD_OPERATION:
    case METHOD_RELATION:
    case METHOD_NOT:
        lower_operator(lowering, method);
        break;
    case METHOD_TRUE:
    case METHOD_FALSE:
        usm_push(lowering, usm_int32(lowering, method.kind == METHOD_TRUE ? -1 : 0));
        break;
    case METHOD_ASSIGN:
        usm_need(lowering, call->count > 1 ? call->count : 1);
        break;
    case METHOD_COUNT:
        lower_count(lowering);
        break;
    case METHOD_CLEAR:
        lower_clear(lowering);
        break;
    case METHOD_PROCEDURE:
        lower_procedure(lowering, call, method);
        break;
    case METHOD_FUNCTION:
        lower_function_call(lowering, call, method);
        break;
    }
}

/* At a prompt, a function typed earlier comes before a procedure or an error:
 * (if (not (prompt.call "Name")) what-it-means-otherwise) */
static void lower_prompt_call(Lowering *lowering, const Syntax *call, Method method) {
    IrBuilder *builder = &lowering->builder;
    usm_spill(lowering);
    IrNode *called = IR_APPLY(builder, OP_PROMPT_CALL, ir_string(builder, call->text));
    IrNode *outer = lowering->block;
    IrNode *otherwise = ir_block(builder);
    usm_append(lowering, ir_if(builder, ir_not(builder, called), otherwise, NULL));
    lowering->block = otherwise;
    lower_method(lowering, call, method);
    usm_spill(lowering);
    lowering->block = outer;
    lowering->grounded = false;
    lowering->reachable = true;
}

static void lower_call(Lowering *lowering, const Syntax *call) {
    const Method method = usm_resolve(lowering->outline, call);
    lowering->builder.position = call->position;
    if (lowering->outline->interactive &&
        (method.kind == METHOD_PROCEDURE || method.kind == METHOD_UNKNOWN)) {
        lower_prompt_call(lowering, call, method);
    } else {
        lower_method(lowering, call, method);
    }
    if (lowering->reachable) {
        usm_store(lowering, call);
    }
}

void usm_lower_phrase(Lowering *lowering, const Syntax *phrase) {
    for (size_t index = 0; index < phrase->count && lowering->reachable; index++) {
        const Syntax *word = phrase->children[index];
        if (word->kind == USM_CALL) {
            lower_call(lowering, word);
        } else {
            usm_push(lowering, usm_lower_value(lowering, word));
        }
    }
}
