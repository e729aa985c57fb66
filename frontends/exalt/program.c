/* Divides a program into its subprograms, and lowers each to a function. */
#include "frontends/exalt/frontend.h"
#include "frontends/exalt/lower.h"

enum {
    /* After this many passes, every parameter is taken to be as general as it can be. */
    MOST_PASSES = 12
};

typedef struct Module {
    Subprogram main;
    Subprogram earlier_main; /* at a prompt, for its declarations */
    VECTOR(Subprogram *) subprograms;
} Module;

static Formal read_formal(Lowering *lowering, Text name, const Syntax *type, const Syntax *shape) {
    Formal formal = {.name = exalt_upper(lowering, name)};
    formal.type =
        type == NULL ? exalt_implicit_type(formal.name) : exalt_named_type(lowering, type);
    if (shape != NULL && (shape->count > 1 || shape->children[0]->children[0] != NULL)) {
        formal.declared_rank = (int)shape->count;
    }
    return formal;
}

static void read_formals(Lowering *lowering, Subprogram *subprogram, Formal own) {
    const Syntax *header = subprogram->header;
    const Syntax *list = header->children[2];
    const size_t count = list == NULL ? 0 : list->count;
    subprogram->formals = ARENA_ARRAY(lowering->builder.arena, Formal, count + 1);
    if (header->kind == EXALT_LEFT_FUNCTION) {
        subprogram->formals[subprogram->formal_count++] = own;
    }
    for (size_t index = 0; index < count; index++) {
        const Syntax *formal = list->children[index];
        subprogram->formals[subprogram->formal_count++] =
            formal == NULL
                ? (Formal){0}
                : read_formal(lowering, formal->text, formal->children[1], formal->children[0]);
    }
}

static Subprogram *add_subprogram(Lowering *lowering, Module *module, const Syntax *header) {
    Subprogram *subprogram = ARENA_NEW(lowering->builder.arena, Subprogram);
    const Syntax *name = header->children[1];
    const bool is_operator = header->kind == EXALT_OPERATOR_HEADER;
    const Formal own = read_formal(lowering, is_operator ? exalt_operator_name(name) : name->text,
                                   header->children[0], NULL);
    const bool has_result = is_operator || header->kind == EXALT_FUNCTION;
    *subprogram = (Subprogram){.header = header,
                               .name = own.name,
                               .entry = exalt_subprogram_key(lowering, header->kind, own.name),
                               .result = has_result ? own.type : exalt_scalar(IS_NOTHING)};
    read_formals(lowering, subprogram, own);
    Subprogram *namesake = table_get(&lowering->subprograms, subprogram->entry);
    table_put(&lowering->subprograms, subprogram->entry, subprogram);
    if (namesake != NULL && is_operator) {
        subprogram->overload = namesake;
        subprogram->entry = arena_format(lowering->builder.arena, "%s.N%zu",
                                         subprogram->entry.bytes, module->subprograms.count);
    } else if (namesake != NULL && namesake->header->position.line != 0) {
        exalt_error(lowering, name, "declaration", "%s is defined twice", own.name.bytes);
    } else if (namesake != NULL) {
        namesake->entry = TEXT(""); /* defined again at the prompt */
    }
    if (is_operator && name->detail != OPERATOR_USER) {
        exalt_error(lowering, name, "declaration", "an OPERATOR's name is written &.NAME.");
    }
    VECTOR_PUSH(&module->subprograms, subprogram);
    return subprogram;
}

/* At a prompt, statements and subprograms may come in any order. */
static void divide(Lowering *lowering, Module *module, const Syntax *tree, Subprogram *main) {
    const bool in_file = lowering->compilation->goal.length == 0;
    Subprogram *current = main;
    bool main_has_ended = false;
    for (size_t index = 0; tree != NULL && index < tree->count; index++) {
        const Syntax *line = tree->children[index];
        const Syntax *node = exalt_unnumbered(line);
        if (exalt_is_header(node)) {
            if (current != main || (in_file && !main_has_ended && main->lines.count != 0)) {
                exalt_error(lowering, node, "structure", "expected END before this subprogram");
            }
            current = add_subprogram(lowering, module, node);
            continue;
        }
        if (current == main && main_has_ended && in_file) {
            exalt_error(lowering, line, "structure",
                        "expected FUNCTION, LEFT_FUNCTION, SUBROUTINE or OPERATOR after END");
            main_has_ended = false;
        }
        VECTOR_PUSH(&current->lines, line);
        if (node != NULL && node->kind == EXALT_END) {
            main_has_ended |= current == main;
            current = main;
        }
    }
    if (current != main) {
        exalt_error(lowering, current->header, "missing-end", "%s has no END", current->name.bytes);
    }
}

static IrNode *declare_names(Lowering *lowering, Module *module, Subprogram *subprogram) {
    IrBuilder *builder = &lowering->builder;
    if (subprogram->result.kind != IS_NOTHING) {
        Variable *result = exalt_variable(lowering, subprogram->name);
        result->type = subprogram->result;
        result->is_result = true;
    }
    for (size_t index = 0; index < subprogram->formal_count; index++) {
        Formal *formal = &subprogram->formals[index];
        if (formal->name.length == 0) {
            continue;
        }
        if (exalt_find_variable(lowering, formal->name) != NULL) {
            exalt_error(lowering, subprogram->header, "declaration", "%s is named twice",
                        formal->name.bytes);
        }
        Variable *variable = exalt_variable(lowering, formal->name);
        variable->type = formal->type;
        variable->formal = formal;
    }
    for (size_t index = 0; subprogram->header == NULL && index < module->earlier_main.lines.count;
         index++) {
        exalt_declare(lowering, module->earlier_main.lines.items[index], true);
    }
    for (size_t index = 0; index < subprogram->lines.count; index++) {
        exalt_declare(lowering, subprogram->lines.items[index], false);
    }
    IrNode *parameters = ir_node(builder, IR_PARAMETERS, NULL, 0);
    for (size_t index = 0; index < lowering->scope.variables.count; index++) {
        const Variable *variable = lowering->scope.variables.items[index];
        if (variable->formal != NULL) {
            ir_append(builder, parameters, exalt_load(lowering, variable).node);
        }
    }
    return subprogram->header == NULL ? NULL : parameters;
}

static void append_all(IrBuilder *builder, IrNode *block, const IrNode *from, size_t start,
                       size_t end) {
    for (size_t index = start; index < end; index++) {
        ir_append(builder, block, from->children[index]);
    }
}

/* Opening comments, then the bindings and the first values, then the statements. */
static IrNode *with_prologue(Lowering *lowering, const IrNode *body) {
    IrBuilder *builder = &lowering->builder;
    Scope *scope = &lowering->scope;
    IrNode *values = ir_block(builder);
    IrNode *late_values = ir_block(builder);
    IrNode *bind = ir_node(builder, IR_BIND, NULL, 0);
    /* Data may name variables, so those that have none get their values first. */
    for (size_t index = 0; index < scope->variables.count; index++) {
        const Variable *variable = scope->variables.items[index];
        const bool has_data =
            variable->declarator != NULL && variable->declarator->children[1] != NULL;
        exalt_initialize(lowering, has_data ? late_values : values, variable);
        if (variable->formal == NULL && scope->subprogram->header != NULL) {
            ir_append(builder, bind, exalt_load(lowering, variable).node);
        }
    }
    size_t comments = 0;
    while (comments < body->count && body->children[comments]->kind == IR_COMMENT) {
        comments++;
    }
    IrNode *block = ir_block(builder);
    append_all(builder, block, body, 0, comments);
    if (bind->count != 0) {
        ir_append(builder, block, bind);
    }
    append_all(builder, block, scope->prologue, 0, scope->prologue->count);
    append_all(builder, block, values, 0, values->count);
    append_all(builder, block, late_values, 0, late_values->count);
    append_all(builder, block, body, comments, body->count);
    return block;
}

static IrNode *lower_subprogram(Lowering *lowering, Module *module, Subprogram *subprogram) {
    IrBuilder *builder = &lowering->builder;
    const Position start =
        subprogram->header == NULL ? (Position){1, 1} : subprogram->header->position;
    builder->position = start;
    lowering->scope = (Scope){.subprogram = subprogram, .prologue = ir_block(builder)};
    IrNode *parameters = declare_names(lowering, module, subprogram);
    const IrNode *body = exalt_body(lowering);
    builder->position = start;
    IrNode *function =
        ir_function(builder, subprogram->entry, parameters, with_prologue(lowering, body));
    table_free(&lowering->scope.names);
    table_free(&lowering->scope.labels);
    VECTOR_FREE(&lowering->scope.variables);
    VECTOR_FREE(&lowering->scope.jumps);
    return function;
}

static IrNode *lower_module(Lowering *lowering, Module *module) {
    IrBuilder *builder = &lowering->builder;
    lowering->changed = false;
    lowering->comment_line = 0;
    lowering->helpers = ir_block(builder);
    IrNode *node = ir_named(builder, IR_MODULE, lowering->compilation->module_name);
    ir_append(builder, node, lower_subprogram(lowering, module, &module->main));
    for (size_t index = 0; index < module->subprograms.count; index++) {
        Subprogram *subprogram = module->subprograms.items[index];
        if (subprogram->entry.length != 0) {
            ir_append(builder, node, lower_subprogram(lowering, module, subprogram));
        }
    }
    append_all(builder, node, lowering->helpers, 0, lowering->helpers->count);
    return node;
}

static void assume_the_worst(const Module *module) {
    for (size_t index = 0; index < module->subprograms.count; index++) {
        Subprogram *subprogram = module->subprograms.items[index];
        subprogram->assigns_parameter = true;
        subprogram->result.rank = subprogram->result.kind == IS_NOTHING ? 0 : ANY_RANK;
        for (size_t which = 0; which < subprogram->formal_count; which++) {
            subprogram->formals[which].type.rank = ANY_RANK;
            subprogram->formals[which].is_passed = subprogram->formals[which].is_omitted = true;
        }
    }
}

/* Hands the findings to the compilation. Some operands are lowered twice, so repeats are dropped.
 */
static void publish(Lowering *lowering) {
    Compilation *compilation = lowering->compilation;
    diagnostics_sort(&lowering->findings);
    const Diagnostic *last = NULL;
    for (size_t index = 0; index < lowering->findings.list.count; index++) {
        const Diagnostic *finding = &lowering->findings.list.items[index];
        if (last == NULL || memcmp(&last->position, &finding->position, sizeof(Position)) != 0) {
            diagnostics_add(compilation->diagnostics, finding->severity, finding->position,
                            finding->code, "%s", finding->message);
        }
        last = finding;
    }
    diagnostics_free(&lowering->findings);
    lowering->findings = (Diagnostics){0};
}

IrNode *exalt_lower(Compilation *compilation, const Syntax *tree, bool *used) {
    Lowering lowering = {.compilation = compilation, .builder = {.arena = compilation->arena}};
    lowering.used = used;
    Module module = {.main = {.entry = TEXT("main"), .result = exalt_scalar(IS_NOTHING)}};
    exalt_index_builtins(&lowering);
    divide(&lowering, &module, exalt_parse_earlier(compilation), &module.earlier_main);
    divide(&lowering, &module, tree, &module.main);
    publish(&lowering);
    IrNode *node = lower_module(&lowering, &module);
    for (int pass = 1; lowering.changed && pass <= 2 * MOST_PASSES; pass++) {
        if (pass == MOST_PASSES) {
            assume_the_worst(&module);
        }
        diagnostics_free(&lowering.findings);
        lowering.findings = (Diagnostics){0};
        node = lower_module(&lowering, &module);
    }
    publish(&lowering);
    for (size_t index = 0; index < module.subprograms.count; index++) {
        VECTOR_FREE(&module.subprograms.items[index]->lines);
    }
    VECTOR_FREE(&module.subprograms);
    VECTOR_FREE(&module.main.lines);
    VECTOR_FREE(&module.earlier_main.lines);
    table_free(&lowering.builtins);
    table_free(&lowering.subprograms);
    return node;
}
