#include "ir/builder.h"

/* An arm without a value is taken to leave by an error or a jump. */
static IrType type_of_choice(const IrNode *then, const IrNode *otherwise) {
    if (ir_is_none(then) || ir_is_none(otherwise)) {
        return TYPE_VOID;
    }
    if (then->type == otherwise->type || otherwise->type == TYPE_VOID) {
        return then->type;
    }
    return then->type == TYPE_VOID ? otherwise->type : TYPE_ANY;
}

IrType ir_natural_type(const IrNode *node) {
    switch (node->kind) {
    case IR_INTEGER:
        return TYPE_INT64;
    case IR_REAL:
        return TYPE_REAL;
    case IR_LOGICAL:
        return TYPE_LOGICAL;
    case IR_STRING:
        return TYPE_TEXT;
    case IR_VARIABLE:
    case IR_TEMPORARY:
        return TYPE_ANY;
    case IR_NOT:
    case IR_AND:
    case IR_OR:
        return TYPE_TRUTH;
    case IR_OPERATION:
        return operation_info(node->operation)->result;
    case IR_BLOCK:
        return node->count == 0 ? TYPE_VOID : node->children[node->count - 1]->type;
    case IR_IF:
        return node->count == 3 ? type_of_choice(node->children[1], node->children[2]) : TYPE_VOID;
    case IR_CALL:
    case IR_EVALUATE:
        return node->number == IR_CALL_FUNCTION || node->number == IR_CALL_INLINE ? TYPE_ANY
                                                                                  : TYPE_VOID;
    default:
        return TYPE_VOID;
    }
}

static IrNode *typed(IrNode *node) {
    node->type = ir_natural_type(node);
    return node;
}

static IrNode *new_node(IrBuilder *builder, IrKind kind, IrNode *const *children, size_t count) {
    IrNode *node = ARENA_NEW(builder->arena, IrNode);
    node->kind = kind;
    node->position = builder->position;
    if (count != 0) {
        node->count = (uint32_t)count;
        node->children = arena_list(builder->arena, children, count);
    }
    for (size_t index = 0; index < count; index++) {
        if (children[index] == NULL) {
            node->children[index] = ir_none(builder);
        }
    }
    return node;
}

IrNode *ir_node(IrBuilder *builder, IrKind kind, IrNode *const *children, size_t count) {
    return typed(new_node(builder, kind, children, count));
}

IrNode *ir_operation(IrBuilder *builder, Operation operation, IrNode *const *operands,
                     size_t count) {
    IrNode *node = new_node(builder, IR_OPERATION, operands, count);
    node->operation = operation;
    return typed(node);
}

IrNode *ir_append(IrBuilder *builder, IrNode *parent, IrNode *child) {
    parent->children = arena_list_grow(builder->arena, parent->children, parent->count);
    parent->children[parent->count++] = child == NULL ? ir_none(builder) : child;
    return parent->kind == IR_BLOCK ? typed(parent) : parent;
}

static IrNode *with_number(IrNode *node, int64_t number) {
    node->number = number;
    return typed(node);
}

static IrNode *with_text(IrNode *node, Text text) {
    node->text = text;
    return node;
}

IrNode *ir_none(IrBuilder *builder) {
    return new_node(builder, IR_NONE, NULL, 0);
}

IrNode *ir_integer(IrBuilder *builder, int64_t integer) {
    return with_number(new_node(builder, IR_INTEGER, NULL, 0), integer);
}

IrNode *ir_real(IrBuilder *builder, double real) {
    IrNode *node = ir_node(builder, IR_REAL, NULL, 0);
    node->real = real;
    return node;
}

IrNode *ir_logical(IrBuilder *builder, bool truth) {
    return with_number(new_node(builder, IR_LOGICAL, NULL, 0), truth);
}

IrNode *ir_named(IrBuilder *builder, IrKind kind, Text name) {
    return with_text(ir_node(builder, kind, NULL, 0), name);
}

IrNode *ir_string(IrBuilder *builder, Text text) {
    return ir_named(builder, IR_STRING, text);
}

IrNode *ir_variable(IrBuilder *builder, Text name) {
    return ir_named(builder, IR_VARIABLE, name);
}

IrNode *ir_temporary(IrBuilder *builder, IrType type) {
    IrNode *node = new_node(builder, IR_TEMPORARY, NULL, 0);
    node->number = ++builder->temporary_count;
    node->type = type;
    return node;
}

IrNode *ir_let(IrBuilder *builder, IrNode *temporary, IrNode *value) {
    return ir_node(builder, IR_LET, IR_LIST(temporary, value));
}

IrNode *ir_assign(IrBuilder *builder, IrNode *place, IrNode *value) {
    return ir_node(builder, IR_ASSIGN, IR_LIST(place, value));
}

IrNode *ir_block(IrBuilder *builder) {
    return ir_node(builder, IR_BLOCK, NULL, 0);
}

IrNode *ir_not(IrBuilder *builder, IrNode *condition) {
    return ir_node(builder, IR_NOT, IR_LIST(condition));
}

IrNode *ir_if(IrBuilder *builder, IrNode *condition, IrNode *then, IrNode *otherwise) {
    return ir_node(builder, IR_IF, IR_LIST(condition, then, otherwise));
}

IrNode *ir_loop(IrBuilder *builder, IrNode *enter, IrNode *body, IrNode *again) {
    return ir_node(builder, IR_LOOP, IR_LIST(enter, body, again));
}

IrNode *ir_return(IrBuilder *builder, IrNode *value) {
    return ir_node(builder, IR_RETURN, IR_LIST(value));
}

IrNode *ir_leave(IrBuilder *builder, IrKind kind, int64_t loops) {
    return with_number(new_node(builder, kind, NULL, 0), loops);
}

IrNode *ir_function(IrBuilder *builder, Text name, IrNode *parameters, IrNode *body) {
    return with_text(new_node(builder, IR_FUNCTION, IR_LIST(parameters, body)), name);
}

IrNode *ir_entry(IrBuilder *builder, Text name, int64_t frame, IrNode *parameters) {
    return with_number(with_text(new_node(builder, IR_ENTRY, IR_LIST(parameters)), name), frame);
}

IrNode *ir_target(IrBuilder *builder, IrNode *name, IrNode *offset, IrNode *module) {
    return ir_node(builder, IR_TARGET, IR_LIST(name, offset, module));
}

IrNode *ir_call(IrBuilder *builder, IrCallKind kind, IrNode *target, IrNode *arguments) {
    return with_number(new_node(builder, IR_CALL, IR_LIST(target, arguments)), kind);
}

IrNode *ir_evaluate(IrBuilder *builder, IrCallKind kind, Text goal, IrNode *text) {
    return with_number(with_text(new_node(builder, IR_EVALUATE, IR_LIST(text)), goal), kind);
}

IrNode *ir_raise(IrBuilder *builder, const char *code, Text message) {
    return IR_APPLY(builder, OP_ERROR_RAISE, ir_string(builder, text_from(code)),
                    ir_string(builder, message));
}
