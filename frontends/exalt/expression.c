/* Lowering operands and operators. */
#include "frontends/exalt/lower.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>

typedef struct WrappedValue {
    Syntax syntax;
    Typed value;
} WrappedValue;

Typed exalt_error(Lowering *lowering, const Syntax *where, const char *code, const char *format,
                  ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&message, format, arguments);
    va_end(arguments);
    diagnostics_add(&lowering->findings, SEVERITY_ERROR,
                    where == NULL ? lowering->builder.position : where->position, code, "%s",
                    buffer_string(&message));
    buffer_free(&message);
    return (Typed){ir_integer(&lowering->builder, 0), exalt_unknown()};
}

Text exalt_upper(Lowering *lowering, Text text) {
    char *bytes = arena_allocate(lowering->builder.arena, text.length + 1);
    for (size_t index = 0; index < text.length; index++) {
        const char byte = text.bytes[index];
        /* The one letter beyond ASCII is gamma, whose two cases differ in their second byte. */
        bytes[index] = (char)((byte >= 'a' && byte <= 'z') || byte == '\xB3' ? byte - 0x20 : byte);
    }
    return (Text){bytes, text.length};
}

Typed exalt_integer(Lowering *lowering, int64_t integer) {
    return (Typed){ir_integer(&lowering->builder, integer), exalt_scalar(IS_INTEGER)};
}

Typed exalt_temporary(Lowering *lowering, IrNode *block, StaticType type, IrNode *value) {
    IrBuilder *builder = &lowering->builder;
    const Typed temporary = exalt_typed(ir_temporary(builder, TYPE_ANY), type);
    ir_append(builder, block, ir_let(builder, temporary.node, value));
    return temporary;
}

Typed exalt_keep(Lowering *lowering, IrNode *block, Typed value) {
    return ir_is_constant(value.node) ? value
                                      : exalt_temporary(lowering, block, value.type, value.node);
}

Typed exalt_finish(Lowering *lowering, IrNode *block, Typed value) {
    if (block->count == 0) {
        return value;
    }
    return exalt_typed(ir_append(&lowering->builder, block, value.node), value.type);
}

const Syntax *exalt_wrap(Lowering *lowering, const Syntax *where, Typed value) {
    WrappedValue *wrapped = ARENA_NEW(lowering->builder.arena, WrappedValue);
    *wrapped = (WrappedValue){{.kind = EXALT_VALUE, .position = where->position}, value};
    return &wrapped->syntax;
}

static Typed lower_number(Lowering *lowering, const Syntax *node) {
    IrBuilder *builder = &lowering->builder;
    const char *digits = arena_copy(builder->arena, node->text).bytes;
    errno = 0;
    Typed number = node->kind == EXALT_INTEGER
                       ? exalt_integer(lowering, strtoll(digits, NULL, 10))
                       : (Typed){ir_real(builder, strtod(digits, NULL)), exalt_scalar(IS_REAL)};
    if (errno == ERANGE && (node->kind == EXALT_INTEGER || isinf(number.node->real))) {
        return exalt_error(lowering, node, "too-large", "this number is too large for %s",
                           node->kind == EXALT_INTEGER ? "an INTEGER; a point makes it REAL"
                                                       : "a REAL");
    }
    if (lowering->watches_underflow) {
        number = exalt_typed(IR_APPLY(builder, OP_CONDITION_WATCH, number.node), number.type);
    }
    return number;
}

static Typed lower_string(Lowering *lowering, const Syntax *node) {
    const Text quoted = node->text;
    char *bytes = arena_allocate(lowering->builder.arena, quoted.length);
    size_t length = 0;
    for (size_t index = 1; index + 1 < quoted.length; index++) {
        bytes[length++] = quoted.bytes[index];
        index += quoted.bytes[index] == quoted.bytes[0];
    }
    if (length > LIMIT_STRING_LENGTH) {
        return exalt_error(lowering, node, "too-large", "a string cannot be longer than %d bytes",
                           LIMIT_STRING_LENGTH);
    }
    return (Typed){ir_string(&lowering->builder, (Text){bytes, length}), exalt_scalar(IS_STRING)};
}

static Typed lower_name(Lowering *lowering, const Syntax *node) {
    Subprogram *function = exalt_find_subprogram(lowering, EXALT_FUNCTION, node->text);
    if (function != NULL && function->formal_count == 0 &&
        exalt_find_variable(lowering, node->text) == NULL) {
        const Call call = exalt_call_of(lowering, node, NULL, 0);
        return exalt_call(lowering, function, &call);
    }
    return exalt_load(lowering, exalt_variable(lowering, node->text));
}

static Typed apply_operator(Lowering *lowering, const Syntax *node, const Syntax *left,
                            const Syntax *right) {
    const Builtin *builtin = exalt_find_operator(lowering, node);
    if (builtin == NULL) {
        return (Typed){ir_integer(&lowering->builder, 0), exalt_unknown()};
    }
    const Call parameters = exalt_call_of(lowering, node, node->children[CHILD_PARAMETERS], 0);
    Call call = exalt_call_of(lowering, node, NULL, parameters.count + 2);
    call.builtin = builtin;
    if (left != NULL) {
        exalt_add_item(&call, ',', left);
    }
    if (right != NULL) {
        exalt_add_item(&call, ',', right);
    }
    for (size_t index = 0; index < parameters.count; index++) {
        exalt_add_item(&call, ',', parameters.items[index]);
    }
    return builtin->lower(lowering, &call);
}

static const Syntax *kept(Lowering *lowering, IrNode *block, const Syntax *node) {
    return exalt_wrap(lowering, node,
                      exalt_keep(lowering, block, exalt_expression(lowering, node)));
}

/* A/[Q,R]B  becomes  { a = A; b = B; q = a/b; Q = q; R = remainder(a,b); q } */
static Typed lower_with_results(Lowering *lowering, const Syntax *node) {
    IrBuilder *builder = &lowering->builder;
    const Call results = exalt_call_of(lowering, node, node->children[CHILD_RESULTS], 0);
    const bool has_second = results.count == 2 && results.items[1] != NULL;
    const bool divides = node->detail == OPERATOR_OVER;
    if (results.count > 2 || (has_second && !divides && node->detail != OPERATOR_ANGLE)) {
        return exalt_error(lowering, node, "arguments",
                           "brackets take a result, and for / and &ANG a secondary one");
    }
    IrNode *block = ir_block(builder);
    const Syntax *left = node->children[CHILD_LEFT];
    const Syntax *right = node->children[CHILD_RIGHT];
    if (has_second) {
        left = kept(lowering, block, left);
        right = kept(lowering, block, right);
    }
    const Typed value = exalt_keep(lowering, block, apply_operator(lowering, node, left, right));
    if (has_second) {
        const Typed a = exalt_expression(lowering, left);
        const Typed b = exalt_expression(lowering, right);
        const bool is_simple = exalt_is_scalar(value.type, IS_INTEGER);
        const Operation remainder = is_simple ? OP_INT64_REMAINDER : OP_NUMBER_REMAINDER;
        IrNode *second =
            IR_APPLY(builder, divides ? remainder : OP_NUMBER_HYPOTENUSE, a.node, b.node);
        ir_append(builder, block,
                  exalt_store(lowering, results.items[1], exalt_typed(second, value.type)));
    }
    if (results.count != 0 && results.items[0] != NULL) {
        ir_append(builder, block, exalt_store(lowering, results.items[0], value));
    }
    return exalt_finish(lowering, block, value);
}

static Typed lower_node(Lowering *lowering, const Syntax *node) {
    switch (node->kind) {
    case EXALT_VALUE:
        return ((const WrappedValue *)node)->value;
    case EXALT_INTEGER:
    case EXALT_REAL:
        return lower_number(lowering, node);
    case EXALT_STRING:
        return lower_string(lowering, node);
    case EXALT_NAME:
        return lower_name(lowering, node);
    case EXALT_BUILTIN:
        return exalt_builtin(lowering, node, NULL, NULL);
    case EXALT_GROUP:
        return exalt_expression(lowering, node->children[0]);
    case EXALT_APPLY: {
        Call call = exalt_call_of(lowering, node, node->children[1], 0);
        return exalt_call_named(lowering, node->children[0], &call);
    }
    case EXALT_PREFIX:
    case EXALT_DYADIC:
    case EXALT_POSTFIX:
        return node->children[CHILD_RESULTS] != NULL
                   ? lower_with_results(lowering, node)
                   : apply_operator(lowering, node, node->children[CHILD_LEFT],
                                    node->children[CHILD_RIGHT]);
    default:
        return exalt_error(lowering, node, "arguments", "expected a value, but found %s",
                           node->kind == EXALT_OPERATOR ? "an operator" : "brackets");
    }
}

Typed exalt_expression(Lowering *lowering, const Syntax *node) {
    if (node == NULL) {
        return exalt_error(lowering, NULL, "arguments", "an argument is missing");
    }
    const Position outer = lowering->builder.position;
    lowering->builder.position = node->position;
    Typed value = lower_node(lowering, node);
    if (value.type.kind == IS_NOTHING) {
        value = exalt_error(lowering, node, "arguments", "a subroutine has no value: use CALL");
    }
    lowering->builder.position = outer;
    return value;
}

static IrNode *as_condition(IrBuilder *builder, IrNode *node) {
    if (node->type != TYPE_LOGICAL || node->rank != 0) {
        IrNode *test = IR_APPLY(builder, OP_CONDITION_TEST, node);
        test->position = node->position;
        return test;
    }
    return ir_is_operation(node, OP_BITS_NOT)
               ? ir_not(builder, as_condition(builder, node->children[0]))
               : node;
}

IrNode *exalt_condition(Lowering *lowering, const Syntax *node) {
    return as_condition(&lowering->builder, exalt_expression(lowering, node).node);
}

Typed exalt_combine(Lowering *lowering, const Syntax *function, Typed left, Typed right) {
    if (function == NULL || (function->kind != EXALT_OPERATOR && function->kind != EXALT_NAME &&
                             function->kind != EXALT_BUILTIN)) {
        return exalt_error(lowering, function, "arguments",
                           "expected an operator or the name of a function");
    }
    const Syntax *a = exalt_wrap(lowering, function, left);
    const Syntax *b = exalt_wrap(lowering, function, right);
    if (function->kind == EXALT_OPERATOR) {
        Syntax dyadic = *function;
        dyadic.kind = EXALT_DYADIC;
        return apply_operator(lowering, &dyadic, a, b);
    }
    Call call = exalt_call_of(lowering, function, NULL, 2);
    exalt_add_item(&call, ',', a);
    exalt_add_item(&call, ',', b);
    return exalt_call_named(lowering, function, &call);
}

Typed exalt_combine_by(Lowering *lowering, const Syntax *where, Operator which, Typed left,
                       Typed right) {
    Syntax *children[CHILD_RIGHT + 1] = {0};
    const Syntax node = {.kind = EXALT_OPERATOR,
                         .detail = (int32_t)which,
                         .position = where->position,
                         .children = children};
    /* A test that lowering makes for its own ends is not the program's, and so not a FAIL. */
    IrNode *failure = lowering->failure;
    lowering->failure = NULL;
    const Typed value = exalt_combine(lowering, &node, left, right);
    lowering->failure = failure;
    return value;
}
