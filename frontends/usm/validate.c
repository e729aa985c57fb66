#include "frontends/usm/tree.h"
#include "runtime/base/table.h"

typedef struct Validation {
    Compilation *compilation;
    Table functions;
} Validation;

typedef struct Surroundings {
    int loops; /* within the innermost function */
    bool in_function;
} Surroundings;

static void validate_function(Validation *validation, const Syntax *function) {
    const Syntax *earlier = table_get(&validation->functions, function->text);
    if (earlier == NULL) {
        table_put(&validation->functions, function->text, (void *)function);
    } else if (function->text.length != 0) {
        usm_report(validation->compilation, USM_SYNTAX_OF_DEFINE, function->position,
                   ".%.*s is already defined on line %u", TEXT_ARGUMENTS(function->text),
                   earlier->position.line);
    }
    if (function->children[0]->count > USM_MOST_NAMES) {
        usm_report(validation->compilation, USM_SYNTAX_OF_DEFINE, function->position,
                   "a function cannot have more than %d inputs", USM_MOST_NAMES);
    }
}

static void validate_break(Compilation *compilation, const Syntax *node, int loops) {
    if (loops == 0) {
        usm_report(compilation, USM_BREAK_ERROR, node->position,
                   "there is no '@' or '#' loop here to leave");
    } else if (node->detail > loops) {
        usm_report(compilation, USM_BREAK_ERROR, node->position,
                   "this leaves %d loops, but stands in only %d", node->detail, loops);
    }
}

static void validate(Validation *validation, const Syntax *node, Surroundings surroundings) {
    Compilation *compilation = validation->compilation;
    if (node->kind == USM_FUNCTION) {
        validate_function(validation, node);
        surroundings = (Surroundings){.in_function = true};
    } else if (node->kind == USM_WHILE || node->kind == USM_REPEAT) {
        surroundings.loops++;
    } else if (node->kind == USM_BREAK) {
        validate_break(compilation, node, surroundings.loops);
    } else if (node->kind == USM_RETURN && !surroundings.in_function) {
        usm_report(compilation, USM_RETURN_ERROR, node->position, "'}' is outside any function");
    } else if (node->kind == USM_CALL && node->count > USM_MOST_NAMES) {
        usm_report(compilation, USM_SYNTAX_OF_METHOD, node->position,
                   "a method cannot have more than %d outputs", USM_MOST_NAMES);
    }
    for (size_t index = 0; index < node->count; index++) {
        if (node->children[index] != NULL) {
            validate(validation, node->children[index], surroundings);
        }
    }
}

void usm_validate(Compilation *compilation, const Syntax *program) {
    Validation validation = {.compilation = compilation};
    validate(&validation, program, (Surroundings){0});
    table_free(&validation.functions);
}
