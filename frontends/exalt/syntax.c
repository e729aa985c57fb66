/* Building the tree, and grouping chains of operators by priority. */
#include "frontends/exalt/syntax.h"

#include <ctype.h>
#include <limits.h>

static const OperatorInfo operators[] = {
#define OPERATOR(identifier, ...) {__VA_ARGS__},
#include "frontends/exalt/operators.def"
#undef OPERATOR
};

const OperatorInfo *exalt_operator_info(Operator which) {
    return &operators[which];
}

static size_t skip_priority(Text spelling) {
    size_t index = 1;
    while (isdigit((unsigned char)spelling.bytes[index])) {
        index++;
    }
    return index;
}

Text exalt_operator_name(const Syntax *node) {
    return text_slice(node->text, skip_priority(node->text) + 1, node->text.length - 1);
}

Syntax *exalt_at(Parser *parser, ExaltSyntaxKind kind, const Syntax *where, Syntax *const *children,
                 size_t count) {
    const Token token = {.position = where == NULL ? parser->token.position : where->position};
    return syntax_node(parser, kind, token, children, count);
}

Syntax *exalt_list(Parser *parser, ExaltSyntaxKind kind, Syntax *first) {
    return exalt_at(parser, kind, first, &first, 1);
}

Syntax *exalt_show(Parser *parser, Syntax *expression) {
    Syntax *items = exalt_list(parser, EXALT_LIST, expression);
    return exalt_list(parser, EXALT_LINES,
                      exalt_at(parser, EXALT_PRINT, items, SYNTAX_LIST(NULL, items)));
}

Syntax *exalt_reading(Parser *parser, ExaltSyntaxKind reading, Token token, Syntax *parameters,
                      Syntax *results) {
    return SYNTAX(parser, reading, token, parameters, results, NULL, NULL);
}

Syntax *exalt_operator(Parser *parser, Token token, Syntax *parameters) {
    return exalt_reading(parser, EXALT_OPERATOR, token, parameters, NULL);
}

typedef struct Grouping {
    Compilation *compilation;
    VECTOR(const Syntax *) declared; /* operators whose headers give a priority */
    const Syntax *chain;
    size_t next;
    bool too_deep;
} Grouping;

static bool written_priority(const Syntax *node, int *priority) {
    const size_t end = skip_priority(node->text);
    *priority = 0;
    for (size_t index = 1; index < end; index++) {
        *priority = *priority * 10 + (node->text.bytes[index] - '0');
    }
    return end > 1;
}

static int priority_of(const Grouping *grouping, const Syntax *node) {
    int priority = 0;
    if (node->detail == OPERATOR_USER || node->detail == OPERATOR_FUNCTION) {
        if (written_priority(node, &priority)) {
            return priority;
        }
    }
    for (size_t index = 0; node->detail == OPERATOR_USER && index < grouping->declared.count;
         index++) {
        const Syntax *header = grouping->declared.items[index];
        if (text_equal_ignoring_case(exalt_operator_name(header), exalt_operator_name(node)) &&
            written_priority(header, &priority)) {
            return priority;
        }
    }
    const OperatorInfo *info = &operators[node->detail];
    if (node->kind == EXALT_DYADIC) {
        return info->dyadic;
    }
    return node->kind == EXALT_PREFIX ? info->prefix : info->postfix;
}

static Syntax *measured(Grouping *grouping, Syntax *node) {
    node->height = 1;
    for (size_t index = 0; index < node->count; index++) {
        const Syntax *child = node->children[index];
        if (child != NULL && child->height >= node->height) {
            node->height = (uint16_t)(child->height + 1);
        }
    }
    grouping->too_deep |= node->height > LIMIT_NESTING;
    return node;
}

/* Takes an operand from the chain, with every operator after it whose priority is above `floor`. */
static Syntax *take(Grouping *grouping, int floor, int depth) {
    const Syntax *chain = grouping->chain;
    Syntax *left = chain->children[grouping->next++];
    grouping->too_deep |= depth > LIMIT_NESTING;
    if (left->kind == EXALT_PREFIX && !grouping->too_deep) {
        left->children[CHILD_RIGHT] = take(grouping, priority_of(grouping, left), depth + 1);
        measured(grouping, left);
    }
    while (grouping->next < chain->count && !grouping->too_deep) {
        Syntax *node = chain->children[grouping->next];
        const int priority = priority_of(grouping, node);
        if (priority <= floor) {
            break;
        }
        grouping->next++;
        node->children[CHILD_LEFT] = left;
        if (node->kind == EXALT_DYADIC) {
            const bool assigns = node->detail == OPERATOR_ASSIGN || node->detail == OPERATOR_MODIFY;
            node->children[CHILD_RIGHT] =
                take(grouping, assigns ? PRIORITY_ASSIGNED : priority, depth + 1);
        }
        left = measured(grouping, node);
    }
    return left;
}

static Syntax *group(Grouping *grouping, Syntax *node) {
    if (node == NULL || grouping->too_deep) {
        return node;
    }
    for (size_t index = 0; index < node->count; index++) {
        node->children[index] = group(grouping, node->children[index]);
    }
    if (node->kind != EXALT_CHAIN || grouping->too_deep) {
        return measured(grouping, node);
    }
    grouping->chain = node;
    grouping->next = 0;
    return take(grouping, INT_MIN, 0);
}

static void find_declared(Grouping *grouping, const Syntax *program) {
    for (size_t index = 0; program != NULL && index < program->count; index++) {
        const Syntax *statement = exalt_unnumbered(program->children[index]);
        if (statement != NULL && statement->kind == EXALT_OPERATOR_HEADER) {
            VECTOR_PUSH(&grouping->declared, statement->children[1]);
        }
    }
}

void exalt_group(Compilation *compilation, Syntax *program, const Syntax *earlier) {
    Grouping grouping = {.compilation = compilation};
    find_declared(&grouping, program);
    find_declared(&grouping, earlier);
    for (size_t index = 0; index < program->count; index++) {
        Syntax *line = group(&grouping, program->children[index]);
        if (grouping.too_deep) {
            diagnostics_add(compilation->diagnostics, SEVERITY_ERROR, line->position, "too-deep",
                            "this is nested more than %d levels deep", LIMIT_NESTING);
            program->children[index] = NULL;
            grouping.too_deep = false;
        }
    }
    VECTOR_FREE(&grouping.declared);
}
