/* Finding a built-in's row, and lowering those that are one operation.
 *
 * Rows are found by signature, which is a form without its arguments' names: "_F(|)", "_MAX(...)",
 * "a&ROT.()a", "_MID(,,)=". */
#include "frontends/exalt/lower.h"

#include <ctype.h>

#define OP_NONE OPERATION_COUNT
#define ORIGIN_MANUAL true
#define ORIGIN_OURS false

const Builtin exalt_builtins[] = {
#define SECTION(title) {.description = (title)},
#define BUILTIN(form, name, operation, key, kind, rank, origin, description)                       \
    {form,      exalt_form_##name, OP_##operation,  key,                                           \
     IS_##kind, RANK_##rank,       ORIGIN_##origin, description},
#include "frontends/exalt/builtins.def"
#undef SECTION
#undef BUILTIN
};

const size_t exalt_builtin_count = COUNT_OF(exalt_builtins);

const char *exalt_builtin_description(const Builtin *builtin) {
    if (builtin->description[0] != '\0' || builtin->operation == OP_NONE) {
        return builtin->description;
    }
    return operation_info(builtin->operation)->description;
}

static Text signature_of(Arena *arena, const char *form) {
    if (strstr(form, "...") != NULL) {
        return arena_format(arena, "%.*s(...)", (int)strcspn(form, "("), form);
    }
    char *bytes = arena_allocate(arena, strlen(form) + 1);
    size_t length = 0;
    bool inside = false;
    for (const char *next = form; *next != '\0'; next++) {
        inside = (inside || *next == '(') && *next != ')';
        if (*next != ' ' && !(inside && isalnum((unsigned char)*next))) {
            bytes[length++] = (char)(islower((unsigned char)*next) ? 'a' : *next);
        }
    }
    return (Text){bytes, length};
}

void exalt_index_builtins(Lowering *lowering) {
    for (size_t index = 0; index < exalt_builtin_count; index++) {
        const Builtin *builtin = &exalt_builtins[index];
        if (builtin->form != NULL) {
            table_put(&lowering->builtins, signature_of(lowering->builder.arena, builtin->form),
                      (void *)builtin);
        }
    }
}

static const Builtin *look_up(Lowering *lowering, Text signature) {
    const Builtin *builtin = table_get(&lowering->builtins, signature);
    if (builtin != NULL && lowering->used != NULL) {
        lowering->used[builtin - exalt_builtins] = true;
    }
    return builtin;
}

void exalt_add_item(Call *call, char separator, const Syntax *item) {
    call->separators[call->count] = (char)(call->count == 0 ? ' ' : separator);
    call->items[call->count++] = item;
}

Call exalt_call_of(Lowering *lowering, const Syntax *where, const Syntax *arguments, size_t room) {
    size_t count = arguments == NULL ? 0 : arguments->count;
    if (count == 1 && arguments->children[0]->children[0] == NULL) {
        count = 0;
    }
    Arena *arena = lowering->builder.arena;
    Call call = {.where = where,
                 .items = ARENA_ARRAY(arena, const Syntax *, count + room + 1),
                 .separators = arena_allocate(arena, count + room + 2)};
    for (size_t index = 0; index < count; index++) {
        const Syntax *argument = arguments->children[index];
        exalt_add_item(&call, (char)argument->detail, argument->children[0]);
    }
    return call;
}

static Text builtin_name(Lowering *lowering, const Syntax *name) {
    const Text upper = exalt_upper(lowering, name->text);
    return text_is(upper, "_\xCE\x93") ? TEXT("_GAMMA") : upper;
}

bool exalt_is_builtin_call(Lowering *lowering, const Syntax *node, const char *name) {
    if (node == NULL || node->kind != EXALT_APPLY || node->children[0]->kind != EXALT_BUILTIN ||
        !text_equal_ignoring_case(node->children[0]->text, text_from(name))) {
        return false;
    }
    const Call call = exalt_call_of(lowering, node, node->children[1], 0);
    return exalt_find_builtin(lowering, node->children[0], &call, "") != NULL;
}

static bool is_fact(const Syntax *item) {
    return item != NULL && item->kind == EXALT_DYADIC && item->detail == OPERATOR_EQUAL;
}

const Builtin *exalt_find_builtin(Lowering *lowering, const Syntax *name, const Call *call,
                                  const char *suffix) {
    Arena *arena = lowering->builder.arena;
    const Text word = builtin_name(lowering, name);
    if (call == NULL) {
        return *suffix == '\0' ? look_up(lowering, word) : NULL;
    }
    const Builtin *builtin = NULL;
    /* _L(A=1,B=2) has the separators of Struve's _L(n,x), but is a list. */
    if (call->count != 0 && !(text_is(word, "_L") && is_fact(call->items[0]))) {
        builtin = look_up(
            lowering, arena_format(arena, "%s(%s)%s", word.bytes, call->separators + 1, suffix));
    }
    return builtin != NULL
               ? builtin
               : look_up(lowering, arena_format(arena, "%s(...)%s", word.bytes, suffix));
}

/* Whether the form is one of this function's, or this operator's. */
static bool belongs(const char *form, Text name) {
    const char *start = islower((unsigned char)form[0]) ? form + 2 : form;
    return strncmp(start, name.bytes, name.length) == 0 &&
           strchr("( .", start[name.length]) != NULL;
}

static Typed no_such_form(Lowering *lowering, const Syntax *where, Text name) {
    Buffer forms = {0};
    for (size_t index = 0; index < exalt_builtin_count; index++) {
        const char *form = exalt_builtins[index].form;
        if (form != NULL && belongs(form, name)) {
            buffer_format(&forms, "%s%s", forms.length == 0 ? "" : " or ", form);
        }
    }
    const Typed value = forms.length == 0
                            ? exalt_error(lowering, where, "unknown-function",
                                          "there is no built-in %s", name.bytes)
                            : exalt_error(lowering, where, "arguments", "%s is written %s",
                                          name.bytes, buffer_string(&forms));
    buffer_free(&forms);
    return value;
}

Typed exalt_wrong_form(Lowering *lowering, const Call *call) {
    const char *form = call->builtin->form;
    return no_such_form(lowering, call->where,
                        arena_copy(lowering->builder.arena, (Text){form, strcspn(form, "(")}));
}

const Builtin *exalt_find_operator(Lowering *lowering, const Syntax *node) {
    const char *spelling = exalt_operator_info((Operator)node->detail)->spelling;
    Arena *arena = lowering->builder.arena;
    if (node->detail == OPERATOR_USER || node->detail == OPERATOR_FUNCTION) {
        return look_up(lowering, arena_format(arena, "a%sa", spelling));
    }
    const char *parameters = "";
    if (node->children[CHILD_PARAMETERS] != NULL) {
        const Call call = exalt_call_of(lowering, node, node->children[CHILD_PARAMETERS], 0);
        parameters =
            call.count == 0 ? ".?" : arena_format(arena, ".(%s)", call.separators + 1).bytes;
    }
    const Builtin *builtin = look_up(
        lowering, arena_format(arena, "%s%s%s%s", node->kind == EXALT_PREFIX ? "" : "a", spelling,
                               parameters, node->kind == EXALT_POSTFIX ? "" : "a"));
    if (builtin == NULL) {
        no_such_form(lowering, node, text_from(spelling));
    }
    return builtin;
}

Typed exalt_builtin(Lowering *lowering, const Syntax *name, Call *call, const Syntax *value) {
    const Builtin *builtin = exalt_find_builtin(lowering, name, call, value == NULL ? "" : "=");
    if (builtin == NULL) {
        return no_such_form(lowering, name, builtin_name(lowering, name));
    }
    Call bare = exalt_call_of(lowering, name, NULL, 0);
    call = call == NULL ? &bare : call;
    call->builtin = builtin;
    if (value != NULL) {
        exalt_add_item(call, ',', value);
    }
    return builtin->lower(lowering, call);
}

/* The operation for two scalars of one kind, which converts an INTEGER beside a REAL. */
static Operation specialise(Lowering *lowering, Operation general, Typed *operands) {
    static const Operation typed[][3] = {
        {OP_NUMBER_ADD, OP_INT64_ADD, OP_REAL_ADD},
        {OP_NUMBER_SUBTRACT, OP_INT64_SUBTRACT, OP_REAL_SUBTRACT},
        {OP_NUMBER_MULTIPLY, OP_INT64_MULTIPLY, OP_REAL_MULTIPLY},
        {OP_NUMBER_DIVIDE, OP_INT64_DIVIDE, OP_REAL_DIVIDE},
        {OP_NUMBER_MODULO, OP_INT64_MODULO, OP_NUMBER_MODULO},
        {OP_BITS_AND, OP_INT64_AND, OP_BITS_AND},
        {OP_BITS_OR, OP_INT64_OR, OP_BITS_OR},
        {OP_BITS_XOR, OP_INT64_XOR, OP_BITS_XOR},
        {OP_COMPARE_EQUAL, OP_INT64_EQUAL, OP_COMPARE_EQUAL},
        {OP_COMPARE_NOT_EQUAL, OP_INT64_NOT_EQUAL, OP_COMPARE_NOT_EQUAL},
        {OP_COMPARE_LESS, OP_INT64_LESS, OP_REAL_LESS},
        {OP_COMPARE_LESS_EQUAL, OP_INT64_LESS_EQUAL, OP_REAL_LESS_EQUAL},
        {OP_COMPARE_GREATER, OP_INT64_GREATER, OP_REAL_GREATER},
        {OP_COMPARE_GREATER_EQUAL, OP_INT64_GREATER_EQUAL, OP_REAL_GREATER_EQUAL}};
    const StaticType type = exalt_result_type(IS_PROMOTED, RANK_EACH, operands, 2);
    if (general == OP_STRING_JOIN && exalt_is_scalar(type, IS_STRING)) {
        return OP_STRING_APPEND;
    }
    for (size_t row = 0; row < COUNT_OF(typed); row++) {
        if (typed[row][0] == general && exalt_is_scalar(type, IS_INTEGER)) {
            return typed[row][1];
        }
        if (typed[row][0] == general && exalt_is_scalar(type, IS_REAL)) {
            operands[0] = exalt_convert(lowering, operands[0], type);
            operands[1] = exalt_convert(lowering, operands[1], type);
            return typed[row][2];
        }
    }
    return general;
}

/* In a statement with a FAIL clause, records a search or a relation that comes out negative. */
static Typed note_failure(Lowering *lowering, Operation operation, Typed value) {
    const bool searches = operation == OP_ARRAY_LOCATE || operation == OP_STRING_LOCATE ||
                          operation == OP_STRING_REPLACE_FIRST ||
                          operation == OP_STRING_REPLACE_ALL;
    const bool relates = (operation >= OP_COMPARE_EQUAL && operation <= OP_COMPARE_GREATER_EQUAL) ||
                         (operation >= OP_SET_CONTAINS && operation <= OP_SET_PROPER_SUBSET);
    if (lowering->failure == NULL || !(searches || relates)) {
        return value;
    }
    IrBuilder *builder = &lowering->builder;
    IrNode *block = ir_block(builder);
    value = exalt_keep(lowering, block, value);
    IrNode *holds = value.type.rank == 0 && value.type.kind == IS_LOGICAL
                        ? value.node
                        : IR_APPLY(builder, OP_ARRAY_ALL, value.node);
    IrNode *failed =
        searches ? ir_operation(builder, OP_CONDITION_MISSED, NULL, 0) : ir_not(builder, holds);
    ir_append(builder, block,
              ir_if(builder, failed,
                    ir_assign(builder, lowering->failure, ir_logical(builder, true)), NULL));
    return exalt_finish(lowering, block, value);
}

/* Negative literals become constants, and 1.*X, the usual way to make X REAL, becomes X. */
static IrNode *simplified(IrBuilder *builder, Operation operation, const Typed *operands) {
    const IrNode *first = operands[0].node;
    if (operation == OP_NUMBER_NEGATE && first->kind == IR_INTEGER) {
        return ir_integer(builder, -first->number);
    }
    if (operation == OP_NUMBER_NEGATE && first->kind == IR_REAL) {
        return ir_real(builder, -first->real);
    }
    const bool by_one = operation == OP_REAL_MULTIPLY && first->kind == IR_REAL && first->real == 1;
    return by_one ? operands[1].node : NULL;
}

Typed exalt_apply(Lowering *lowering, const Call *call, Typed *operands, size_t count) {
    IrBuilder *builder = &lowering->builder;
    const Builtin *builtin = call->builtin;
    const bool has_key = builtin->key[0] != '\0';
    if (!operation_accepts(builtin->operation, count + has_key)) {
        return exalt_wrong_form(lowering, call);
    }
    const StaticType type = exalt_result_type(builtin->kind, builtin->rank, operands, count);
    const Operation operation =
        count == 2 ? specialise(lowering, builtin->operation, operands) : builtin->operation;
    IrNode *node = count == 0 ? NULL : simplified(builder, operation, operands);
    if (node != NULL) {
        return (Typed){node, type};
    }
    node = ir_operation(builder, operation, NULL, 0);
    if (has_key) {
        ir_append(builder, node, ir_string(builder, text_from(builtin->key)));
    }
    for (size_t index = 0; index < count; index++) {
        ir_append(builder, node, operands[index].node);
    }
    return note_failure(lowering, builtin->operation, exalt_typed(node, type));
}

BUILTIN_LOWERING(plain) {
    if (strstr(call->builtin->form, "...") != NULL &&
        strspn(call->separators, " ,") < call->count) {
        return exalt_wrong_form(lowering, call);
    }
    Typed *operands = ARENA_ARRAY(lowering->builder.arena, Typed, call->count + 1);
    for (size_t index = 0; index < call->count; index++) {
        operands[index] = exalt_expression(lowering, call->items[index]);
    }
    return exalt_apply(lowering, call, operands, call->count);
}
