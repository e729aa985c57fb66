/* Trees, for a target that has none. The variable holds a name in the heap of support/tree.m, so
 * reading it is fetch(x), a node is at(at(x, i), j), and sharing it passes the name. */
#include "backends/source/passes.h"

static Term *name_of(Translation *translation, Term *node) {
    Term *name = term_variable(translation->arena, node->symbol);
    for (size_t i = 0; i < node->count; i++) {
        name = SUPPORT(translation, "at", name, node->children[i]);
    }
    return name;
}

/* A tree that some call passes a value to takes "=" and the value, or "" for none. */
static void lower_arguments(const Pass *pass, Term *call) {
    for (size_t i = 0; i < call->count; i++) {
        Term *argument = call->children[i];
        if (argument->kind == TERM_OMITTED) {
            call->children[i] = term_constant(pass->arena, TEXT(""));
        } else if (argument->kind != TERM_NODE && call->routine->parameters[i]->tree) {
            call->children[i] =
                APPLY(pass->arena, P_JOIN, term_constant(pass->arena, TEXT("=")), argument);
        }
    }
}

static Term *lower_tree(Term *term, void *context) {
    const Pass *pass = context;
    Arena *arena = pass->arena;
    if (term->kind == TERM_VARIABLE && term->symbol->tree) {
        return term->implicit ? APPLY(arena, P_LOOKUP, term, term_constant(arena, TEXT("")))
                              : APPLY(arena, P_FETCH, term);
    }
    if (term->kind == TERM_ASSIGN && term->symbol->tree) {
        return APPLY(arena, P_STORE, term_variable(arena, term->symbol), term->children[0]);
    }
    if (term->kind == TERM_CALL) {
        lower_arguments(pass, term);
    }
    if (term_is(term, P_QUERY)) {
        Symbol *symbol = term->children[0]->symbol;
        term_append(arena, term, term_variable(arena, symbol));
        term_append(arena, term, term_constant(arena, symbol->name));
    }
    for (size_t i = 0; i < term->count; i++) {
        if (term->children[i]->kind == TERM_NODE) {
            term->children[i] = name_of(pass->translation, term->children[i]);
        }
    }
    return term;
}

void trees_lower(Translation *translation) {
    variables_find_trees(translation);
    if (!translation->backend->has_trees) {
        pass_run(translation, lower_tree, NULL);
    }
}
