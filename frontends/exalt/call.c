/* Calls of the program's own subprograms, operators made from functions, and _SEQ. */
#include "frontends/exalt/lower.h"

Text exalt_subprogram_key(Lowering *lowering, ExaltSyntaxKind kind, Text name) {
    const char *suffix = kind == EXALT_LEFT_FUNCTION     ? ".LEFT"
                         : kind == EXALT_OPERATOR_HEADER ? ".OPERATOR"
                                                         : "";
    return arena_format(lowering->builder.arena, "%s%s", exalt_upper(lowering, name).bytes, suffix);
}

Subprogram *exalt_find_subprogram(Lowering *lowering, ExaltSyntaxKind kind, Text name) {
    if (lowering->subprograms.count == 0) {
        return NULL;
    }
    Subprogram *found =
        table_get(&lowering->subprograms, exalt_subprogram_key(lowering, kind, name));
    return found != NULL && found->header->kind == kind ? found : NULL;
}

/* A parameter has the rank of its arguments, if they all agree. */
static void note_rank(Lowering *lowering, Formal *formal, const Syntax *item, int rank) {
    if (formal->declared_rank != 0 && rank != ANY_RANK && rank != formal->declared_rank) {
        exalt_error(lowering, item, "arguments", "%s has %d dimension(s), but this argument has %d",
                    formal->name.bytes, formal->declared_rank, rank);
    }
    const bool agrees = !formal->is_passed || formal->type.rank == rank;
    const int widened = agrees && formal->type.kind != IS_ANY ? rank : ANY_RANK;
    lowering->changed |= formal->type.rank != widened;
    formal->type.rank = widened;
    formal->is_passed = true;
}

typedef struct Passing {
    const Subprogram *callee;
    IrNode *arguments;
    IrNode *before;
    IrNode *after;
} Passing;

/* A whole variable of the right type is passed itself. Any other place is copied in and out. */
static IrNode *pass_by_reference(Lowering *lowering, const Passing *passing, const Formal *formal,
                                 const Syntax *place, Typed value) {
    IrBuilder *builder = &lowering->builder;
    const StaticType type = formal->type;
    if (place->kind == EXALT_NAME && value.type.kind == type.kind &&
        value.type.length == type.length && value.type.member == type.member &&
        (type.kind != IS_ANY || value.type.rank == ANY_RANK)) {
        exalt_note_store(lowering, exalt_variable(lowering, place->text));
        return ir_node(builder, IR_REFERENCE, IR_LIST(value.node));
    }
    value = exalt_convert(lowering, value, type);
    Variable *copy = exalt_variable(
        lowering, arena_format(builder->arena, "ARGUMENT.%zu", lowering->scope.variables.count));
    copy->is_hidden = true;
    copy->type = type;
    IrNode *variable = exalt_load(lowering, copy).node;
    ir_append(builder, passing->before, ir_assign(builder, variable, value.node));
    IrNode *store = exalt_store(lowering, place, exalt_load(lowering, copy));
    if (value.node->kind == IR_OPERATION && type.kind != IS_ANY &&
        !ir_is_operation(value.node, OP_ARRAY_ELEMENT) && type.rank == 0) {
        /* Converting there and back may lose something, so only a change is copied out. */
        const Typed sent = exalt_keep(lowering, passing->before, exalt_load(lowering, copy));
        store = ir_if(builder,
                      exalt_typed(IR_APPLY(builder, OP_COMPARE_NOT_EQUAL, variable, sent.node),
                                  exalt_scalar(IS_LOGICAL))
                          .node,
                      store, NULL);
    }
    ir_append(builder, passing->after, store);
    return ir_node(builder, IR_REFERENCE, IR_LIST(variable));
}

static IrNode *pass(Lowering *lowering, const Passing *passing, Formal *formal,
                    const Syntax *item) {
    if (item == NULL) {
        lowering->changed |= !formal->is_omitted;
        formal->is_omitted = true;
        return NULL;
    }
    const bool by_reference = passing->callee->assigns_parameter && exalt_is_place(lowering, item);
    item = by_reference ? exalt_pin(lowering, passing->before, item) : item;
    Typed value = exalt_expression(lowering, item);
    note_rank(lowering, formal, item, value.type.rank);
    return by_reference ? pass_by_reference(lowering, passing, formal, item, value)
                        : exalt_convert(lowering, value, formal->type).node;
}

bool exalt_has_sequence(Lowering *lowering, const Call *call) {
    for (size_t index = 0; index < call->count; index++) {
        if (exalt_is_builtin_call(lowering, call->items[index], "_SEQ")) {
            return true;
        }
    }
    return false;
}

/* Evaluates the arguments, with each _SEQ spread out, into a temporary. */
static Typed spread(Lowering *lowering, IrNode *block, const Call *call) {
    IrBuilder *builder = &lowering->builder;
    IrNode *node = ir_operation(builder, OP_SEQUENCE_SPREAD, NULL, 0);
    for (size_t index = 0; index < call->count; index++) {
        const Syntax *item = call->items[index];
        ir_append(builder, node, ir_string(builder, (Text){&call->separators[index], 1}));
        if (!exalt_is_builtin_call(lowering, item, "_SEQ")) {
            ir_append(builder, node, exalt_expression(lowering, item).node);
            ir_append(builder, node, NULL);
            continue;
        }
        const Call sequence = exalt_call_of(lowering, item, item->children[1], 0);
        if (sequence.count > 2) {
            exalt_error(lowering, item, "arguments", "_SEQ is written _SEQ(a) or _SEQ(a,n)");
        }
        ir_append(builder, node, exalt_expression(lowering, sequence.items[0]).node);
        ir_append(builder, node,
                  sequence.count == 2 ? exalt_expression(lowering, sequence.items[1]).node
                                      : ir_integer(builder, 0));
    }
    return exalt_keep(lowering, block, exalt_typed(node, (StaticType){.kind = IS_ANY, .rank = 1}));
}

/* The call whose arguments are those spread out, which must be as many as its separators say. */
static Call spread_call(Lowering *lowering, const Call *call, Typed values, const char *separators,
                        size_t count) {
    IrBuilder *builder = &lowering->builder;
    Call result = exalt_call_of(lowering, call->where, NULL, count);
    for (size_t index = 0; index < count; index++) {
        IrNode *node = IR_APPLY(builder, OP_ARRAY_ELEMENT, values.node,
                                ir_integer(builder, (int64_t)index + 2));
        exalt_add_item(&result, (char)(separators == NULL ? ',' : separators[index]),
                       exalt_wrap(lowering, call->where, exalt_typed(node, exalt_unknown())));
    }
    return result;
}

static Typed call_with_sequence(Lowering *lowering, Subprogram *callee, const Call *call) {
    IrBuilder *builder = &lowering->builder;
    IrNode *block = ir_block(builder);
    const Typed values = spread(lowering, block, call);
    IrNode *length = IR_APPLY(builder, OP_ARRAY_EXTENT, values.node, ir_integer(builder, 1));
    IrNode *wanted = ir_integer(builder, (int64_t)callee->formal_count + 1);
    const Text message = arena_format(builder->arena, "_SEQ must give %s its %zu argument(s)",
                                      callee->name.bytes, callee->formal_count);
    ir_append(builder, block,
              ir_if(builder, IR_APPLY(builder, OP_INT64_NOT_EQUAL, length, wanted),
                    ir_raise(builder, "ERR", message), NULL));
    const Call plain = spread_call(lowering, call, values, NULL, callee->formal_count);
    return exalt_finish(lowering, block, exalt_call(lowering, callee, &plain));
}

/* Which form is meant shows only when the program runs, so each is tried in turn. */
Typed exalt_spread_builtin(Lowering *lowering, const Syntax *name, const Call *call) {
    static const char *const patterns[] = {" ",    " ,",  " |",  " \\",  " ;",  " ,,",
                                           " ,\\", " ;,", " ;|", " ;\\", " ,,,"};
    IrBuilder *builder = &lowering->builder;
    IrNode *block = ir_block(builder);
    const Typed values = spread(lowering, block, call);
    IrNode *pattern = IR_APPLY(builder, OP_ARRAY_ELEMENT, values.node, ir_integer(builder, 1));
    IrNode *result = IR_APPLY(builder, OP_SEQUENCE_APPLY,
                              ir_string(builder, exalt_upper(lowering, name->text)), values.node);
    bool *used = lowering->used;
    lowering->used = NULL;
    for (size_t index = 0; index < COUNT_OF(patterns); index++) {
        Call form = spread_call(lowering, call, values, patterns[index], strlen(patterns[index]));
        form.builtin = exalt_find_builtin(lowering, name, &form, "");
        if (form.builtin != NULL && strstr(form.builtin->form, "...") == NULL &&
            form.builtin->kind != IS_NOTHING &&
            (form.builtin->lower == exalt_form_plain ||
             form.builtin->lower == exalt_form_elliptic)) {
            IrNode *matches = IR_APPLY(builder, OP_COMPARE_EQUAL, pattern,
                                       ir_string(builder, text_from(patterns[index])));
            result = ir_if(builder, exalt_typed(matches, exalt_scalar(IS_LOGICAL)).node,
                           form.builtin->lower(lowering, &form).node, result);
        }
    }
    lowering->used = used;
    return exalt_finish(lowering, block, exalt_typed(result, exalt_unknown()));
}

Typed exalt_call(Lowering *lowering, Subprogram *callee, const Call *call) {
    IrBuilder *builder = &lowering->builder;
    if (exalt_has_sequence(lowering, call)) {
        return call_with_sequence(lowering, callee, call);
    }
    if (call->count > callee->formal_count) {
        const size_t own = callee->header->kind == EXALT_LEFT_FUNCTION;
        return exalt_error(lowering, call->where, "arguments",
                           "%s takes %zu argument(s), but is given %zu", callee->name.bytes,
                           callee->formal_count - own, call->count - own);
    }
    const Passing passing = {callee, ir_node(builder, IR_ARGUMENTS, NULL, 0), ir_block(builder),
                             ir_block(builder)};
    for (size_t index = 0; index < callee->formal_count; index++) {
        Formal *formal = &callee->formals[index];
        if (formal->name.length != 0) {
            ir_append(
                builder, passing.arguments,
                pass(lowering, &passing, formal, index < call->count ? call->items[index] : NULL));
        }
    }
    const bool is_function = callee->result.kind != IS_NOTHING;
    IrNode *target = ir_target(builder, ir_string(builder, callee->entry), NULL, NULL);
    Typed value = exalt_typed(ir_call(builder, is_function ? IR_CALL_FUNCTION : IR_CALL_PROCEDURE,
                                      target, passing.arguments),
                              callee->result);
    if (passing.after->count == 0) {
        return exalt_finish(lowering, passing.before, value);
    }
    if (!is_function) {
        ir_append(builder, passing.before, value.node);
        return (Typed){ir_append(builder, passing.before, passing.after), value.type};
    }
    value = exalt_keep(lowering, passing.before, value);
    ir_append(builder, passing.before, passing.after);
    return exalt_finish(lowering, passing.before, value);
}

Typed exalt_call_named(Lowering *lowering, const Syntax *name, Call *call) {
    if (name->kind == EXALT_BUILTIN) {
        return exalt_has_sequence(lowering, call) ? exalt_spread_builtin(lowering, name, call)
                                                  : exalt_builtin(lowering, name, call, NULL);
    }
    const Syntax applied = {.kind = EXALT_APPLY, .children = (Syntax **)&name};
    if (name->kind != EXALT_NAME || exalt_is_place(lowering, &applied)) {
        return exalt_subscript(lowering, exalt_expression(lowering, name), call);
    }
    Subprogram *callee = exalt_find_subprogram(lowering, EXALT_FUNCTION, name->text);
    if (callee != NULL) {
        return exalt_call(lowering, callee, call);
    }
    return exalt_error(lowering, name, "unknown-function",
                       "%.*s is neither a declared array nor a FUNCTION (built-ins start with _)",
                       TEXT_ARGUMENTS(name->text));
}

BUILTIN_LOWERING(function) {
    const Syntax *node = call->where;
    Syntax name = {
        .kind = EXALT_NAME, .position = node->position, .text = exalt_operator_name(node)};
    name.kind = name.text.bytes[0] == '_' ? EXALT_BUILTIN : EXALT_NAME;
    Call whole = exalt_call_of(lowering, node, node->children[CHILD_PARAMETERS], 2);
    if (node->kind == EXALT_POSTFIX) {
        exalt_add_item(&whole, ',', NULL);
    }
    exalt_add_item(&whole, ',', call->items[0]);
    if (node->kind == EXALT_DYADIC) {
        exalt_add_item(&whole, ',', call->items[1]);
    }
    return exalt_call_named(lowering, &name, &whole);
}

/* -1 if the operator has other sides than the call; else how many operands have its own types. */
static int fitness(const Subprogram *candidate, const Call *call, const StaticKind *kinds) {
    int score = 0;
    for (size_t side = 0; side < 2; side++) {
        const Formal *formal = &candidate->formals[side];
        if ((formal->name.length == 0) != (call->items[side] == NULL)) {
            return -1;
        }
        score += formal->type.kind == kinds[side];
    }
    return score;
}

BUILTIN_LOWERING(user) {
    const Syntax *node = call->where;
    const Text name = exalt_operator_name(node);
    Subprogram *first = exalt_find_subprogram(lowering, EXALT_OPERATOR_HEADER, name);
    Call sides = exalt_call_of(lowering, node, NULL, 2);
    exalt_add_item(&sides, ',', node->kind == EXALT_PREFIX ? NULL : call->items[0]);
    exalt_add_item(&sides, ',',
                   node->kind == EXALT_POSTFIX ? NULL : call->items[node->kind == EXALT_DYADIC]);
    StaticKind kinds[2] = {IS_NOTHING, IS_NOTHING};
    for (size_t side = 0; side < 2 && first != NULL && first->overload != NULL; side++) {
        const Syntax *item = sides.items[side];
        if (item != NULL) {
            const Typed value = exalt_expression(lowering, item);
            kinds[side] = value.type.kind;
            sides.items[side] =
                exalt_is_place(lowering, item) ? item : exalt_wrap(lowering, item, value);
        }
    }
    Subprogram *best = NULL;
    int best_score = 0;
    for (Subprogram *candidate = first; candidate != NULL; candidate = candidate->overload) {
        const int score = fitness(candidate, &sides, kinds);
        best = score >= best_score ? candidate : best;
        best_score = score >= best_score ? score : best_score;
    }
    if (best == NULL || node->children[CHILD_PARAMETERS] != NULL) {
        return exalt_error(lowering, node, "unknown-function",
                           "there is no OPERATOR &.%.*s. that takes these operands",
                           TEXT_ARGUMENTS(name));
    }
    return exalt_call(lowering, best, &sides);
}
