/* The warnings of `patois check`.
 *
 * An underflow is certain where a method needs more values than the stack can hold on any path, so
 * the search for them follows an upper bound on its depth. */
#include "frontends/usm/outline.h"

enum {
    NOT_REACHED = -1,
    UNBOUNDED = INT32_MAX
};

typedef struct Underflow {
    const Syntax *call;
    bool in_outputs;
    int needed;
    int most;
} Underflow;

typedef struct Search {
    const Outline *outline;
    VECTOR(Underflow) found;
    VECTOR(int) loop_exits; /* the bound after each enclosing loop */
} Search;

static int bound_block(Search *search, const Syntax *block, int most);

static int larger(int left, int right) {
    return left > right ? left : right;
}

static int give(int most, int count) {
    return most == UNBOUNDED || most == NOT_REACHED ? most : most + count;
}

static int take(Search *search, Underflow use) {
    if (use.most == NOT_REACHED || use.most >= use.needed) {
        return give(use.most, -use.needed);
    }
    if (search->found.count == 0 ||
        VECTOR_LAST(&search->found).call->position.line != use.call->position.line) {
        VECTOR_PUSH(&search->found, use);
    }
    /* Going on finds later mistakes too, but in a loop it would look like growth. */
    return search->loop_exits.count == 0 ? 0 : NOT_REACHED;
}

static int bound_call(Search *search, const Syntax *call, int most) {
    const Method method = usm_resolve(search->outline, call);
    const int outputs = (int)call->count;
    const int needed = method.takes == TAKES_ANSWERS ? outputs : method.inputs;
    most = take(search, (Underflow){call, false, needed, most});
    if (most == NOT_REACHED) {
        return most;
    }
    if (method.kind == METHOD_UNKNOWN ||
        (method.function != NULL && method.function->convention == CONVENTION_STACK)) {
        return UNBOUNDED;
    }
    if (method.kind == METHOD_CLEAR || method.takes != TAKES_OPERANDS) {
        most = 0;
    }
    return take(search, (Underflow){call, true, outputs, give(most, method.results)});
}

static int bound_select(Search *search, const Syntax *cases, int most) {
    int after = NOT_REACHED;
    for (size_t index = 0; index < cases->count; index++) {
        after = larger(after, bound_block(search, usm_body(cases->children[index]), most));
        if (cases->children[index]->children[0] == NULL) {
            return after;
        }
    }
    return larger(after, most);
}

/* The bound at the head holds for every turn only if the body cannot raise it. */
static int bound_loop(Search *search, const Syntax *loop, int most) {
    const size_t found = search->found.count;
    VECTOR_PUSH(&search->loop_exits, most);
    if (bound_block(search, usm_body(loop), most) > most) {
        search->found.count = found;
        for (size_t index = 0; index < search->loop_exits.count; index++) {
            search->loop_exits.items[index] = UNBOUNDED;
        }
    }
    return search->loop_exits.items[--search->loop_exits.count];
}

static int bound_break(Search *search, const Syntax *statement, int most) {
    int *after = &search->loop_exits.items[search->loop_exits.count - (size_t)statement->detail];
    *after = larger(*after, most);
    return NOT_REACHED;
}

static int bound_node(Search *search, const Syntax *node, int most) {
    switch (node->kind) {
    case USM_PHRASE:
        return bound_block(search, node, most);
    case USM_CALL:
        return bound_call(search, node, most);
    case USM_IF:
        return larger(most, bound_block(search, usm_body(node), most));
    case USM_SELECT:
        return bound_select(search, node->children[1], most);
    case USM_WHILE:
    case USM_REPEAT:
        return bound_loop(search, node, most);
    case USM_BREAK:
        return bound_break(search, node, most);
    case USM_RETURN:
        return NOT_REACHED;
    case USM_FUNCTION:
        return most;
    default:
        return give(most, 1);
    }
}

static int bound_block(Search *search, const Syntax *block, int most) {
    for (size_t index = 0; index < block->count && most != NOT_REACHED; index++) {
        most = bound_node(search, block->children[index], most);
    }
    return most;
}

static void check_underflows(Compilation *compilation, const Outline *outline,
                             const Syntax *statements) {
    Search search = {.outline = outline};
    bound_block(&search, statements, 0);
    for (size_t index = 0; index < outline->functions.count; index++) {
        bound_block(&search, outline->functions.items[index]->definition->children[1], UNBOUNDED);
    }
    for (size_t index = 0; index < search.found.count; index++) {
        const Underflow *use = &search.found.items[index];
        diagnostics_add(compilation->diagnostics, SEVERITY_WARNING, use->call->position, "U3",
                        "Stack Underflow - .%.*s needs %d value%s%s, but the stack holds %s%d here",
                        TEXT_ARGUMENTS(use->call->text), use->needed, use->needed == 1 ? "" : "s",
                        use->in_outputs ? " for its outputs" : "", use->most == 0 ? "" : "at most ",
                        use->most);
    }
    VECTOR_FREE(&search.found);
    VECTOR_FREE(&search.loop_exits);
}

static void check_words(Compilation *compilation, const Outline *outline, const Syntax *node) {
    Diagnostics *diagnostics = compilation->diagnostics;
    if (node->kind == USM_CALL && usm_resolve(outline, node).kind == METHOD_UNKNOWN) {
        diagnostics_add(diagnostics, SEVERITY_WARNING, node->position, "U14", "%s",
                        usm_explain_unknown(compilation->arena, outline, node->text).bytes);
    } else if (node->kind == USM_FUNCTION && usm_operator(node->text).kind != METHOD_UNKNOWN) {
        diagnostics_add(diagnostics, SEVERITY_WARNING, node->position, "U6",
                        "this function is never called, because .%.*s is an operator",
                        TEXT_ARGUMENTS(node->text));
    } else if (node->kind == USM_STRING &&
               strchr(" \t", node->text.bytes[node->text.length - 1]) != NULL) {
        diagnostics_add(diagnostics, SEVERITY_WARNING, node->position, "U16",
                        "this string has no closing quote, so the blanks that end the line are "
                        "part of it");
    }
    for (size_t index = 0; index < node->count; index++) {
        if (node->children[index] != NULL) {
            check_words(compilation, outline, node->children[index]);
        }
    }
}

void usm_check(Compilation *compilation, const Syntax *program) {
    Outline outline = usm_outline(compilation, program);
    check_words(compilation, &outline, program);
    /* What a bad line would have done to the stack is unknown. */
    if (compilation->diagnostics->error_count == 0) {
        check_underflows(compilation, &outline, program->children[0]);
    }
    usm_outline_free(&outline);
}
