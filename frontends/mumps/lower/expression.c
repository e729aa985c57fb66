/* Literals, operators and patterns. Operations convert their own operands, so a conversion appears
 * only where the IR needs a certain type, and the operand is not known to have it. */
#include "frontends/mumps/lower/place.h"
#include "frontends/mumps/problem.h"

enum {
    INTEGER_DIGITS = 18
};

IrNode *hold(Lowering *lowering, IrNode *out, IrNode *value) {
    if (value == NULL || ir_is_constant(value) || value->kind == IR_TEMPORARY) {
        return value;
    }
    IrNode *temporary = ir_temporary(&lowering->ir, value->type);
    emit(lowering, out, ir_let(&lowering->ir, temporary, value));
    return temporary;
}

IrNode *after(Lowering *lowering, IrNode *block, IrNode *value) {
    return block->count == 0 ? value : ir_append(&lowering->ir, block, value);
}

IrNode *raise_error(Lowering *lowering, const char *code, const char *message) {
    return IR_SEQUENCE(&lowering->ir, ir_raise(&lowering->ir, code, text_from(message)),
                       integer(lowering, 0));
}

IrNode *raise_unsupported(Lowering *lowering, const char *prefix, const char *name) {
    const Text message = arena_format(lowering->ir.arena, "%s%s is not supported", prefix, name);
    return raise_error(lowering, "ZUNIMPLOP", message.bytes);
}

IrNode *lower_error(Lowering *lowering, const Syntax *error) {
    const Position outer = lowering->ir.position;
    lowering->ir.position = error->position;
    IrNode *raise =
        raise_error(lowering, problem_error_code((Problem)error->detail), error->text.bytes);
    lowering->ir.position = outer;
    return raise;
}

static bool is_number(const IrNode *value) {
    return value->type == TYPE_DECIMAL || value->type == TYPE_TRUTH || value->type == TYPE_INT64;
}

/* +$JUSTIFY(x,0,2) is how M rounds, and needs no text. */
static IrNode *as_number(Lowering *lowering, IrNode *value) {
    if (ir_is_operation(value, OP_DECIMAL_JUSTIFY) && value->children[1]->kind == IR_INTEGER &&
        value->children[1]->number == 0) {
        return APPLY(OP_DECIMAL_ROUND, value->children[0], value->children[2]);
    }
    return is_number(value) ? value : APPLY(OP_DECIMAL_NUMBER, value);
}

IrNode *as_text(Lowering *lowering, IrNode *value) {
    return value->kind == IR_STRING ? value : APPLY(OP_TEXT_STRING, value);
}

IrNode *lower_number(Lowering *lowering, const Syntax *expression) {
    return expression == NULL ? NULL : as_number(lowering, lower_value(lowering, expression));
}

IrNode *lower_truth(Lowering *lowering, const Syntax *expression) {
    IrNode *value = lower_value(lowering, expression);
    if (value->kind == IR_INTEGER) {
        return integer(lowering, value->number != 0);
    }
    return value->type == TYPE_TRUTH ? value : APPLY(OP_DECIMAL_TRUTH, value);
}

IrNode *append_values(Lowering *lowering, IrNode *operation, const Syntax *list, size_t first) {
    for (size_t index = first; index < list->count; index++) {
        ir_append(&lowering->ir, operation, lower_value(lowering, list->children[index]));
    }
    return operation;
}

IrNode *lower_indirection(Lowering *lowering, GoalKind goal, const Syntax *indirection) {
    IrNode *text = as_text(lowering, lower_value(lowering, indirection->children[0]));
    return ir_evaluate(&lowering->ir, IR_CALL_INLINE, goal_name(goal), text);
}

static IrNode *lower_number_literal(Lowering *lowering, Text spelling) {
    int64_t number = 0;
    for (size_t index = 0; index < spelling.length; index++) {
        const char digit = spelling.bytes[index];
        if (index == INTEGER_DIGITS || digit < '0' || digit > '9') {
            return APPLY(OP_DECIMAL_NUMBER, string(lowering, spelling));
        }
        number = number * 10 + (digit - '0');
    }
    return integer(lowering, number);
}

static IrNode *lower_string_literal(Lowering *lowering, Text spelling) {
    const Text inside = text_slice(spelling, 1, spelling.length - 1);
    if (memchr(inside.bytes, '"', inside.length) == NULL) {
        return string(lowering, inside);
    }
    char *bytes = arena_allocate(lowering->ir.arena, inside.length);
    size_t length = 0;
    for (size_t index = 0; index < inside.length; index++) {
        bytes[length++] = inside.bytes[index];
        index += inside.bytes[index] == '"';
    }
    return string(lowering, (Text){bytes, length});
}

static IrNode *lower_patterns(Lowering *lowering, Operation operation, const Syntax *list) {
    if (list->count == 1) {
        return lower_pattern(lowering, list->children[0]);
    }
    IrNode *whole = apply_alone(lowering, operation);
    for (size_t index = 0; index < list->count; index++) {
        ir_append(&lowering->ir, whole, lower_pattern(lowering, list->children[index]));
    }
    return whole;
}

IrNode *lower_pattern(Lowering *lowering, const Syntax *pattern) {
    switch (pattern->kind) {
    case SYNTAX_PATTERN:
        return lower_patterns(lowering, OP_PATTERN_SEQUENCE, pattern);
    case SYNTAX_ALTERNATION:
        return lower_patterns(lowering, OP_PATTERN_CHOICE, pattern);
    case SYNTAX_REPEAT: {
        const RepeatCount count = repeat_count(pattern);
        return APPLY(OP_PATTERN_REPEAT, integer(lowering, count.fewest),
                     count.most < 0 ? NULL : integer(lowering, count.most),
                     lower_pattern(lowering, pattern->children[0]));
    }
    case SYNTAX_STRING:
        return APPLY(OP_PATTERN_LITERAL, lower_string_literal(lowering, pattern->text));
    case SYNTAX_INDIRECTION:
        return pattern->count == 1
                   ? lower_indirection(lowering, GOAL_PATTERN, pattern)
                   : raise_error(lowering, "ZPATCODE", "a pattern cannot have subscripts");
    case SYNTAX_ERROR:
        return lower_error(lowering, pattern);
    default:
        return APPLY(OP_PATTERN_CLASS, string(lowering, pattern->text));
    }
}

/* GT.M names the globals of an operand that it skips, and so moves the naked indicator all the
 * same. Those that are evaluated only conditionally, as in $SELECT, are left out here. */
static void name_skipped_globals(Lowering *lowering, IrNode *out, const Syntax *node) {
    if (node == NULL || (node->kind == SYNTAX_FUNCTION && node->detail == FUNCTION_SELECT) ||
        node->kind == SYNTAX_EXTRINSIC || node->kind == SYNTAX_ENVIRONMENT) {
        return;
    }
    if (node->kind == SYNTAX_GLOBAL || node->kind == SYNTAX_NAKED) {
        emit(lowering, out,
             place_named(lowering, lower_place(lowering, node), OP_GLOBAL_SET_REFERENCE));
        return;
    }
    for (size_t index = 0; index < node->count; index++) {
        name_skipped_globals(lowering, out, node->children[index]);
    }
}

static bool mentions(const IrNode *node, Text name) {
    bool found = node->kind == IR_VARIABLE && text_equal(node->text, name);
    for (size_t index = 0; index < node->count && !found; index++) {
        found = mentions(node->children[index], name);
    }
    return found;
}

/* Whether the test is `$DATA(X)` or its negation, for a local X that the other operand only reads.
 * Code written for GT.M counts on `$DATA(X)&(X=0)` not to fail, and nothing but that failure can
 * tell whether the second operand was evaluated. */
static bool guards(const IrNode *test, const IrNode *guarded) {
    while (test->kind == IR_NOT || ir_is_operation(test, OP_DECIMAL_TRUTH)) {
        test = test->children[0];
    }
    return ir_is_operation(test, OP_LOCAL_DATA) && ir_effect(guarded) <= EFFECT_READS &&
           mentions(guarded, test->children[0]->text);
}

static IrNode *lower_logical(Lowering *lowering, const Syntax *node) {
    const bool is_and = node->detail == OPERATOR_AND;
    IrNode *left = lower_truth(lowering, node->children[0]);
    IrNode *right = lower_truth(lowering, node->children[1]);
    if (lowering->compilation->standard == NULL && guards(left, right)) {
        return ir_node(&lowering->ir, is_and ? IR_AND : IR_OR, IR_LIST(left, right));
    }
    if (!lowering->short_circuits) {
        return APPLY(is_and ? OP_LOGIC_AND : OP_LOGIC_OR, left, right);
    }
    /* Subscripts are lowered a second time here, which must not lead to a third. */
    IrNode *skipped = ir_block(&lowering->ir);
    lowering->short_circuits = false;
    name_skipped_globals(lowering, skipped, node->children[1]);
    lowering->short_circuits = true;
    if (skipped->count == 0) {
        return ir_node(&lowering->ir, is_and ? IR_AND : IR_OR, IR_LIST(left, right));
    }
    ir_append(&lowering->ir, skipped, integer(lowering, !is_and));
    IrNode *choice = ir_if(&lowering->ir, left, is_and ? right : skipped, is_and ? skipped : right);
    choice->type = TYPE_TRUTH;
    return choice;
}

static IrNode *lower_binary(Lowering *lowering, const Syntax *node) {
    static const struct {
        Operation plain;
        Operation negated;
    } operations[] = {
        [OPERATOR_ADD] = {OP_DECIMAL_ADD, OP_NOTHING},
        [OPERATOR_SUBTRACT] = {OP_DECIMAL_SUBTRACT, OP_NOTHING},
        [OPERATOR_MULTIPLY] = {OP_DECIMAL_MULTIPLY, OP_NOTHING},
        [OPERATOR_DIVIDE] = {OP_DECIMAL_DIVIDE, OP_NOTHING},
        [OPERATOR_QUOTIENT] = {OP_DECIMAL_QUOTIENT, OP_NOTHING},
        [OPERATOR_MODULO] = {OP_DECIMAL_MODULO, OP_NOTHING},
        [OPERATOR_POWER] = {OP_DECIMAL_POWER, OP_NOTHING},
        [OPERATOR_CONCATENATE] = {OP_TEXT_CONCATENATE, OP_NOTHING},
        [OPERATOR_EQUAL] = {OP_TEXT_EQUAL, OP_TEXT_NOT_EQUAL},
        [OPERATOR_LESS] = {OP_DECIMAL_LESS, OP_DECIMAL_GREATER_EQUAL},
        [OPERATOR_GREATER] = {OP_DECIMAL_GREATER, OP_DECIMAL_LESS_EQUAL},
        [OPERATOR_AT_MOST] = {OP_DECIMAL_LESS_EQUAL, OP_NOTHING},
        [OPERATOR_AT_LEAST] = {OP_DECIMAL_GREATER_EQUAL, OP_NOTHING},
        [OPERATOR_CONTAINS] = {OP_TEXT_CONTAINS, OP_NOTHING},
        [OPERATOR_FOLLOWS] = {OP_TEXT_FOLLOWS, OP_NOTHING},
        [OPERATOR_SORTS_AFTER] = {OP_TEXT_SORTS_AFTER, OP_NOTHING},
        [OPERATOR_MATCH] = {OP_PATTERN_MATCH, OP_NOTHING},
    };
    const bool is_negated = node->kind == SYNTAX_NEGATED;
    if (node->detail == OPERATOR_AND || node->detail == OPERATOR_OR) {
        IrNode *result = lower_logical(lowering, node);
        return is_negated ? ir_not(&lowering->ir, result) : result;
    }
    IrNode *left = lower_value(lowering, node->children[0]);
    IrNode *right = node->detail == OPERATOR_MATCH ? lower_pattern(lowering, node->children[1])
                                                   : lower_value(lowering, node->children[1]);
    if (node->detail == OPERATOR_CONCATENATE && ir_is_operation(left, OP_TEXT_CONCATENATE)) {
        return ir_append(&lowering->ir, left, right);
    }
    if (is_negated && operations[node->detail].negated != OP_NOTHING) {
        return APPLY(operations[node->detail].negated, left, right);
    }
    IrNode *result = APPLY(operations[node->detail].plain, left, right);
    return is_negated ? ir_not(&lowering->ir, result) : result;
}

static IrNode *lower_negative(Lowering *lowering, const Syntax *operand) {
    IrNode *value = lower_value(lowering, operand);
    return value->kind == IR_INTEGER ? integer(lowering, -value->number)
                                     : APPLY(OP_DECIMAL_NEGATE, value);
}

static IrNode *lower_here(Lowering *lowering, const Syntax *node) {
    switch (node->kind) {
    case SYNTAX_NUMBER:
        return lower_number_literal(lowering, node->text);
    case SYNTAX_STRING:
        return lower_string_literal(lowering, node->text);
    case SYNTAX_GROUP:
        return lower_value(lowering, node->children[0]);
    case SYNTAX_PLUS:
        return lower_number(lowering, node->children[0]);
    case SYNTAX_MINUS:
        return lower_negative(lowering, node->children[0]);
    case SYNTAX_NOT:
        return ir_not(&lowering->ir, lower_truth(lowering, node->children[0]));
    case SYNTAX_BINARY:
    case SYNTAX_NEGATED:
        return lower_binary(lowering, node);
    case SYNTAX_FUNCTION:
        return lower_function(lowering, node);
    case SYNTAX_SPECIAL:
        return lower_special(lowering, node);
    case SYNTAX_EXTRINSIC:
    case SYNTAX_EXTERNAL:
        return lower_call(lowering, IR_CALL_FUNCTION, node);
    case SYNTAX_ERROR:
        return lower_error(lowering, node);
    default:
        /* The standard wants a variable's name behind @ here; any expression is accepted. */
        return is_plain_indirection(node)
                   ? lower_indirection(lowering, GOAL_EXPRESSION, node)
                   : place_access(lowering, lower_place(lowering, node), ACCESS_GET, NULL, 0);
    }
}

IrNode *lower_value(Lowering *lowering, const Syntax *expression) {
    if (expression == NULL) {
        return NULL;
    }
    const Position outer = lowering->ir.position;
    lowering->ir.position = expression->position;
    IrNode *parameter = lifted_parameter(lowering, expression);
    IrNode *value = parameter != NULL ? parameter : lower_here(lowering, expression);
    lowering->ir.position = outer;
    return value;
}
