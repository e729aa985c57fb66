/* Lowering a program and its functions to a module.
 *
 *     { a b .Mean       (function "Mean" (parameters %1 %2)
 *      a b .+ 2 ./        (block (assign a %1) (assign b %2)
 *     }                     (return (int32.divide (int32.add a b) 2))))
 *
 * Every variable is global, so inputs arrive in temporaries and are then assigned. */
#include "frontends/usm/lowering.h"

static void begin_body(Lowering *lowering, const Function *function, Position position) {
    lowering->builder.position = position;
    lowering->builder.temporary_count = 0;
    lowering->function = function;
    lowering->block = ir_block(&lowering->builder);
    lowering->reachable = true;
    lowering->pending.count = 0;
    lowering->grounded = function == NULL && !lowering->outline->interactive;
    lowering->fixed_depth = function != NULL && function->convention == CONVENTION_FIXED;
    lowering->comment_line = position.line;
    usm_forget_assignments(lowering, 0);
}

/* The comment lines directly above a definition are its own, unless they open the file. */
static uint32_t first_line_of(const Lowering *lowering, const Syntax *definition) {
    uint32_t line = definition->position.line;
    while (lowering->comments[line - 1] != NULL &&
           lowering->comments[line - 1]->position.column == 1) {
        line--;
    }
    return line == 1 ? definition->position.line : line;
}

static IrNode *lower_function(Lowering *lowering, const Function *function) {
    IrBuilder *builder = &lowering->builder;
    const Syntax *definition = function->definition;
    const Syntax *inputs = definition->children[0];
    const Syntax *closing = definition->children[2];
    begin_body(lowering, function, definition->position);
    lowering->comment_line = first_line_of(lowering, definition);
    usm_lower_comments(lowering, definition->position.line);
    builder->position = definition->position;
    IrNode *parameters = ir_node(builder, IR_PARAMETERS, NULL, 0);
    for (size_t index = 0; index < inputs->count && !lowering->outline->interactive; index++) {
        IrNode *parameter = ir_temporary(builder, TYPE_ANY);
        ir_append(builder, parameters, parameter);
        usm_push(lowering, parameter);
    }
    usm_store(lowering, inputs);
    usm_lower_statements(lowering, definition->children[1]);
    usm_lower_comments(lowering, closing->position.line);
    if (lowering->reachable) {
        usm_lower_return(lowering, closing);
    }
    builder->position = definition->position;
    return ir_function(builder, definition->text, parameters, lowering->block);
}

/* What must come before the first statement: a variable that may be read unset starts as 0. */
static void append_prologue(Lowering *lowering) {
    IrBuilder *builder = &lowering->builder;
    const Outline *outline = lowering->outline;
    for (size_t index = 0; index < lowering->variable_order.count; index++) {
        const Variable *variable = lowering->variable_order.items[index];
        if (variable->needs_zero) {
            IrNode *place = ir_variable(builder, variable->name);
            usm_append(lowering, outline->interactive
                                     ? IR_APPLY(builder, OP_PROMPT_VARIABLE, place)
                                     : ir_assign(builder, place, usm_int32(lowering, 0)));
        }
    }
}

static IrNode *lower_program(Lowering *lowering, const Syntax *statements, uint32_t last_line) {
    IrBuilder *builder = &lowering->builder;
    const Position top = {1, 1};
    begin_body(lowering, NULL, top);
    usm_lower_statements(lowering, statements);
    if (lowering->reachable && lowering->outline->interactive) {
        usm_spill(lowering);
    } else if (lowering->reachable) {
        usm_settle(lowering);
    }
    usm_lower_comments(lowering, last_line);

    const IrNode *rest = lowering->block;
    builder->position = top;
    lowering->block = ir_block(builder);
    size_t index = 0;
    for (; index < rest->count && rest->children[index]->kind == IR_COMMENT &&
           rest->children[index]->position.line == index + 1;
         index++) {
        usm_append(lowering, rest->children[index]);
    }
    append_prologue(lowering);
    for (; index < rest->count; index++) {
        usm_append(lowering, rest->children[index]);
    }
    return ir_function(builder, TEXT(""), NULL, lowering->block);
}

IrNode *usm_lower(Compilation *compilation, const Syntax *program) {
    Arena *arena = compilation->arena;
    const uint32_t last_line = compilation->source->line_count;
    Outline outline = usm_outline(compilation, program);
    Lowering lowering = {.arena = arena,
                         .outline = &outline,
                         .builder = {.arena = arena},
                         .comments = ARENA_ARRAY(arena, const Syntax *, last_line + 1)};
    for (size_t index = 0; index < program->children[1]->count; index++) {
        const Syntax *comment = program->children[1]->children[index];
        lowering.comments[comment->position.line] = comment;
    }

    /* The program comes first but is lowered last, when all the variables have been seen. */
    IrNode *module = ir_named(&lowering.builder, IR_MODULE, compilation->module_name);
    ir_append(&lowering.builder, module, NULL);
    for (size_t index = 0; index < outline.functions.count; index++) {
        ir_append(&lowering.builder, module,
                  lower_function(&lowering, outline.functions.items[index]));
    }
    module->children[0] = lower_program(&lowering, program->children[0], last_line);

    VECTOR_FREE(&lowering.pending);
    VECTOR_FREE(&lowering.loops);
    VECTOR_FREE(&lowering.variable_order);
    VECTOR_FREE(&lowering.assignments);
    table_free(&lowering.variables);
    usm_outline_free(&outline);
    return module;
}
