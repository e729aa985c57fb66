/* Control statements, statement numbers and PRINT. */
#include "frontends/exalt/lexer.h"
#include "frontends/exalt/lower.h"

typedef struct Label {
    Text name;
    bool is_jumped_to;
    bool is_called;
    bool is_defined;
    const CountedLoop *loop;
} Label;

/* A run of lines, which loops without braces divide among themselves. */
typedef struct Lines {
    const Syntax *const *items;
    size_t count;
    size_t next;
} Lines;

static bool lower_lines(Lowering *lowering, IrNode *block, Lines *lines, const Label *closing);

static Label *label_of(Lowering *lowering, const Syntax *number) {
    Text name = number->text;
    while (name.length > 1 && name.bytes[0] == '0') {
        name = text_slice(name, 1, name.length);
    }
    Label *label = table_get(&lowering->scope.labels, name);
    if (label == NULL) {
        label = ARENA_NEW(lowering->builder.arena, Label);
        label->name = arena_copy(lowering->builder.arena, name);
        table_put(&lowering->scope.labels, label->name, label);
    }
    return label;
}

static void find_targets(Lowering *lowering, const Syntax *node) {
    if (node == NULL || node->kind > EXALT_INPUT) {
        return;
    }
    const bool has_alternatives = node->kind == EXALT_IF || node->kind == EXALT_TEST;
    const bool jumps = has_alternatives || node->kind == EXALT_CLAUSE || node->kind == EXALT_GOTO;
    for (size_t index = has_alternatives; index < node->count; index++) {
        const Syntax *child = node->children[index];
        if (node->kind == EXALT_GOSUB) {
            label_of(lowering, child)->is_called = lowering->scope.has_gosub = true;
        } else if (jumps && child != NULL && child->kind == EXALT_INTEGER) {
            label_of(lowering, child)->is_jumped_to = true;
        } else {
            find_targets(lowering, child);
        }
    }
}

static Text entry_name(Lowering *lowering, const Label *label) {
    const Subprogram *subprogram = lowering->scope.subprogram;
    return subprogram->header == NULL ? label->name
                                      : arena_format(lowering->builder.arena, "%s.%s",
                                                     subprogram->entry.bytes, label->name.bytes);
}

static const Label *define_label(Lowering *lowering, IrNode *block, const Syntax *number) {
    IrBuilder *builder = &lowering->builder;
    Label *label = label_of(lowering, number);
    if (label->is_defined) {
        exalt_error(lowering, number, "duplicate-label", "there is already a statement %s",
                    label->name.bytes);
    }
    label->is_defined = true;
    label->loop = lowering->scope.loop;
    if (label->is_called) {
        ir_append(builder, block, ir_entry(builder, entry_name(lowering, label), 0, NULL));
    }
    if (label->is_jumped_to && !(label->is_called && lowering->scope.subprogram->header == NULL)) {
        ir_append(builder, block, ir_named(builder, IR_LABEL, label->name));
    }
    return label;
}

static void check_jumps(Lowering *lowering) {
    for (size_t index = 0; index < lowering->scope.jumps.count; index++) {
        const Jump jump = lowering->scope.jumps.items[index];
        const Label *label = label_of(lowering, jump.number);
        const CountedLoop *loop = jump.loop;
        while (loop != NULL && loop != label->loop) {
            loop = loop->outer;
        }
        if (!label->is_defined) {
            exalt_error(lowering, jump.number, "missing-label", "there is no statement %s",
                        label->name.bytes);
        } else if (loop != label->loop) {
            exalt_error(lowering, jump.number, "jump-into-loop",
                        "statement %s is inside a FOR loop, which only its FOR can enter",
                        label->name.bytes);
        }
    }
}

IrNode *exalt_alternative(Lowering *lowering, const Syntax *node) {
    IrBuilder *builder = &lowering->builder;
    if (node != NULL && node->kind == EXALT_INTEGER) {
        VECTOR_PUSH(&lowering->scope.jumps, (Jump){node, lowering->scope.loop});
        return ir_named(builder, IR_JUMP, label_of(lowering, node)->name);
    }
    IrNode *block = ir_block(builder);
    if (node != NULL) {
        const Position outer = builder->position;
        Lines lines = {(const Syntax *const *)node->children, node->count, 0};
        lower_lines(lowering, block, &lines, NULL);
        builder->position = outer;
    }
    block->type = TYPE_VOID;
    return block;
}

static IrNode *lower_if(Lowering *lowering, const Syntax *node) {
    IrBuilder *builder = &lowering->builder;
    IrNode *condition = exalt_condition(lowering, node->children[0]);
    if (node->children[1] == NULL) {
        return ir_if(builder, ir_not(builder, condition),
                     exalt_alternative(lowering, node->children[2]), NULL);
    }
    IrNode *then = exalt_alternative(lowering, node->children[1]);
    return ir_if(builder, condition, then,
                 node->children[2] == NULL ? NULL : exalt_alternative(lowering, node->children[2]));
}

static IrNode *lower_test(Lowering *lowering, const Syntax *node) {
    IrBuilder *builder = &lowering->builder;
    IrNode *block = ir_block(builder);
    const Typed value = exalt_keep(lowering, block, exalt_expression(lowering, node->children[0]));
    IrNode *arms[3];
    for (size_t index = 0; index < 3; index++) {
        arms[index] = exalt_alternative(lowering, node->children[index + 1]);
    }
    IrNode *result = arms[2];
    for (size_t index = 2; index-- > 0;) {
        const Typed test =
            exalt_combine_by(lowering, node, index == 0 ? OPERATOR_LESS : OPERATOR_EQUAL, value,
                             exalt_integer(lowering, 0));
        result = ir_if(builder, exalt_condition(lowering, exalt_wrap(lowering, node, test)),
                       arms[index], result);
    }
    return ir_append(builder, block, result);
}

Counter exalt_counter(Lowering *lowering, IrNode *block, const Syntax *name, const Syntax *start,
                      const Syntax *limit, const Syntax *step) {
    IrBuilder *builder = &lowering->builder;
    const bool is_named = name != NULL && name->kind == EXALT_NAME;
    const Variable *variable = exalt_variable(lowering, is_named ? name->text : TEXT("I"));
    const StaticType type = variable->type;
    if (!is_named || type.rank > 0 ||
        (type.kind != IS_INTEGER && type.kind != IS_REAL && type.kind != IS_ANY)) {
        exalt_error(lowering, name, "counter", "a counter must be an INTEGER or REAL variable");
    }
    exalt_note_store(lowering, variable);
    Counter counter = {.variable = exalt_load(lowering, variable)};
    counter.start = exalt_keep(lowering, block,
                               exalt_convert(lowering, exalt_expression(lowering, start), type));
    IrNode *end =
        limit == NULL ? NULL : exalt_keep(lowering, block, exalt_expression(lowering, limit)).node;
    const Typed stride =
        step == NULL ? exalt_integer(lowering, 1) : exalt_expression(lowering, step);
    counter.step = exalt_keep(lowering, block, exalt_convert(lowering, stride, type));
    counter.enter = IR_APPLY(builder, OP_NUMBER_COUNT, counter.variable.node, counter.start.node,
                             counter.step.node, end);
    counter.again =
        IR_APPLY(builder, OP_NUMBER_ADVANCE, counter.variable.node, counter.step.node, end);
    return counter;
}

/* The braces, or else the lines up to the REPEAT. */
static IrNode *lower_loop_body(Lowering *lowering, const Syntax *node, Lines *lines,
                               const Label *label) {
    if (node->children[0] != NULL) {
        return exalt_alternative(lowering, node->children[0]);
    }
    IrNode *body = ir_block(&lowering->builder);
    if (label == NULL) {
        exalt_error(lowering, node, "unclosed-loop",
                    "a loop needs a body in braces, or a statement number for its REPEAT");
    } else if (lowering->scope.depth >= LIMIT_NESTING / 2) {
        exalt_error(lowering, node, "too-deep", "loops are nested more than %d deep",
                    LIMIT_NESTING / 2);
    } else if (!lower_lines(lowering, body, lines, label)) {
        exalt_error(lowering, node, "unclosed-loop", "this loop has no REPEAT %s",
                    label->name.bytes);
    }
    lowering->builder.position = node->position;
    return body;
}

static IrNode *lower_for(Lowering *lowering, const Syntax *node, Lines *lines, const Label *label) {
    IrBuilder *builder = &lowering->builder;
    IrNode *block = ir_block(builder);
    Syntax *const *parts = node->children;
    Counter counter = exalt_counter(lowering, block, parts[1], parts[2], parts[3], parts[4]);
    if (parts[0] == NULL) {
        const bool is_checked = counter.step.node->kind == IR_INTEGER &&
                                counter.step.node->number != 0 && counter.start.type.rank == 0;
        ir_append(builder, block,
                  is_checked ? ir_assign(builder, counter.variable.node, counter.start.node)
                             : counter.enter);
        counter.enter = NULL;
    }
    CountedLoop *loop = ARENA_NEW(builder->arena, CountedLoop);
    loop->outer = lowering->scope.loop;
    lowering->scope.loop = loop;
    IrNode *body = lower_loop_body(lowering, node, lines, label);
    lowering->scope.loop = loop->outer;
    IrNode *result = ir_loop(builder, counter.enter, body, counter.again);
    return block->count == 0 ? result : ir_append(builder, block, result);
}

static IrNode *lower_while(Lowering *lowering, const Syntax *node, Lines *lines,
                           const Label *label) {
    IrBuilder *builder = &lowering->builder;
    IrNode *condition = exalt_condition(lowering, node->children[1]);
    condition = node->kind == EXALT_UNTIL ? ir_not(builder, condition) : condition;
    IrNode *body = lower_loop_body(lowering, node, lines, label);
    return node->children[0] == NULL ? ir_loop(builder, NULL, body, condition)
                                     : ir_loop(builder, condition, body, NULL);
}

static IrNode *lower_print(Lowering *lowering, const Syntax *node) {
    IrBuilder *builder = &lowering->builder;
    const Syntax *control = node->children[0];
    const Syntax *items = node->children[1];
    if (control != NULL && (control->text.length != 3 || control->text.bytes[1] != '&')) {
        exalt_error(lowering, control, "unsupported",
                    "the only carriage control is '&', which leaves the line open");
    }
    IrNode *block = ir_block(builder);
    IrNode *print = ir_operation(builder, OP_PRINT_OPEN, NULL, 0);
    for (size_t index = 0; items != NULL && index < items->count; index++) {
        const Syntax *item = items->children[index];
        if (!exalt_is_builtin_call(lowering, item, "_TAB")) {
            ir_append(builder, print, exalt_expression(lowering, item).node);
            continue;
        }
        const Syntax *column = item->children[1]->children[0]->children[0];
        ir_append(builder, block, print);
        ir_append(builder, block,
                  IR_APPLY(builder, OP_PRINT_TAB, exalt_expression(lowering, column).node));
        print = ir_operation(builder, OP_PRINT_OPEN, NULL, 0);
    }
    print->operation = control == NULL ? OP_PRINT_LINE : OP_PRINT_OPEN;
    return block->count == 0 ? print : ir_append(builder, block, print);
}

static IrNode *lower_call(Lowering *lowering, const Syntax *place) {
    const bool has_arguments = place->kind == EXALT_APPLY;
    const Syntax *name = has_arguments ? place->children[0] : place;
    Call call = exalt_call_of(lowering, place, has_arguments ? place->children[1] : NULL, 0);
    if (name->kind == EXALT_BUILTIN) {
        return exalt_builtin(lowering, name, has_arguments ? &call : NULL, NULL).node;
    }
    Subprogram *callee = exalt_find_subprogram(lowering, EXALT_SUBROUTINE, name->text);
    if (callee == NULL) {
        return exalt_error(lowering, name, "unknown-function", "there is no SUBROUTINE %.*s",
                           TEXT_ARGUMENTS(name->text))
            .node;
    }
    return exalt_call(lowering, callee, &call).node;
}

/* A RETURN cannot tell a GOSUB from a call, so in a function both give its value. */
static IrNode *lower_return(Lowering *lowering) {
    const Subprogram *subprogram = lowering->scope.subprogram;
    return ir_return(&lowering->builder,
                     subprogram->result.kind == IS_NOTHING
                         ? NULL
                         : exalt_load(lowering, exalt_variable(lowering, subprogram->name)).node);
}

static IrNode *lower_gosub(Lowering *lowering, const Syntax *number) {
    IrBuilder *builder = &lowering->builder;
    VECTOR_PUSH(&lowering->scope.jumps, (Jump){number, NULL});
    IrNode *name = ir_string(builder, entry_name(lowering, label_of(lowering, number)));
    const bool in_function = lowering->scope.subprogram->result.kind != IS_NOTHING;
    return ir_call(builder, in_function ? IR_CALL_FUNCTION : IR_CALL_PROCEDURE,
                   ir_target(builder, name, NULL, NULL), NULL);
}

static IrNode *lower_statement(Lowering *lowering, const Syntax *node, Lines *lines,
                               const Label *label) {
    switch (node->kind) {
    case EXALT_LET:
    case EXALT_INPUT:
        return exalt_let(lowering, node);
    case EXALT_IF:
        return lower_if(lowering, node);
    case EXALT_TEST:
        return lower_test(lowering, node);
    case EXALT_FOR:
        return lower_for(lowering, node, lines, label);
    case EXALT_WHILE:
    case EXALT_UNTIL:
        return lower_while(lowering, node, lines, label);
    case EXALT_GOTO:
        return exalt_alternative(lowering, node->children[0]);
    case EXALT_GOSUB:
        return lower_gosub(lowering, node->children[0]);
    case EXALT_CALL:
        return lower_call(lowering, node->children[0]);
    case EXALT_RETURN:
        return lower_return(lowering);
    case EXALT_STOP:
        return ir_operation(&lowering->builder, OP_PROGRAM_HALT, NULL, 0);
    case EXALT_PRINT:
        return lower_print(lowering, node);
    case EXALT_REPEAT:
        return exalt_error(lowering, node, "unclosed-loop",
                           "REPEAT %.*s does not close the innermost open loop",
                           TEXT_ARGUMENTS(node->children[0]->text))
            .node;
    default:
        return exalt_error(lowering, node, "structure", "%.*s cannot stand inside braces",
                           TEXT_ARGUMENTS(node->text))
            .node;
    }
}

static void keep_comments(Lowering *lowering, IrNode *block, uint32_t line) {
    const Compilation *compilation = lowering->compilation;
    IrBuilder *builder = &lowering->builder;
    while (compilation->goal.length == 0 && lowering->comment_line + 1 < line) {
        Text text = source_line(compilation->source, ++lowering->comment_line);
        if (exalt_is_comment(text)) {
            builder->position = (Position){lowering->comment_line, 1};
            text = text_slice(text, strspn(text.bytes, "* "), text.length);
            ir_append(builder, block, ir_named(builder, IR_COMMENT, text));
        }
    }
}

/* Stops after the REPEAT of the loop numbered `closing`, and tells whether there was one. */
static bool lower_lines(Lowering *lowering, IrNode *block, Lines *lines, const Label *closing) {
    bool is_closed = false;
    lowering->scope.depth++;
    while (lines->next < lines->count && !is_closed) {
        const Syntax *line = lines->items[lines->next++];
        if (line == NULL) {
            continue;
        }
        keep_comments(lowering, block, line->position.line);
        lowering->builder.position = line->position;
        const Label *label =
            line->kind == EXALT_NUMBERED ? define_label(lowering, block, line) : NULL;
        const Syntax *node = exalt_unnumbered(line);
        if (node == NULL) {
            continue;
        }
        lowering->builder.position = node->position;
        is_closed = node->kind == EXALT_REPEAT && label_of(lowering, node->children[0]) == closing;
        const bool is_last =
            node->kind == EXALT_END && lines->items == lowering->scope.subprogram->lines.items;
        if (node->kind == EXALT_DECLARATION) {
            exalt_allocate(lowering, block, node);
        } else if (!is_closed && !is_last) {
            ir_append(&lowering->builder, block, lower_statement(lowering, node, lines, label));
        }
    }
    lowering->scope.depth--;
    return is_closed;
}

IrNode *exalt_body(Lowering *lowering) {
    IrBuilder *builder = &lowering->builder;
    const Subprogram *subprogram = lowering->scope.subprogram;
    Lines lines = {subprogram->lines.items, subprogram->lines.count, 0};
    for (size_t index = 0; index < lines.count; index++) {
        find_targets(lowering, lines.items[index]);
    }
    IrNode *body = ir_block(builder);
    lower_lines(lowering, body, &lines, NULL);
    if (subprogram->result.kind != IS_NOTHING) {
        ir_append(builder, body, lower_return(lowering));
    } else if (subprogram->header == NULL && lowering->scope.has_gosub &&
               lowering->compilation->goal.length == 0) {
        ir_append(builder, body, ir_operation(builder, OP_PROGRAM_HALT, NULL, 0));
    }
    check_jumps(lowering);
    return body;
}
