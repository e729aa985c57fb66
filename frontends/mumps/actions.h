/* The builders that grammars/mumps/parser.y calls. Only it and they include this header. */
#ifndef PATOIS_MUMPS_ACTIONS_H
#define PATOIS_MUMPS_ACTIONS_H

#include "frontends/mumps/syntax.h"
#include "frontends/source/parser.h"

#define LEAF(kind, token) syntax_leaf(parser, SYNTAX_##kind, token)
#define NODE(kind, token, ...) SYNTAX(parser, SYNTAX_##kind, token, __VA_ARGS__)
/* A node that has no token of its own, and starts where its first child does. */
#define JOIN(kind, ...) join(parser, SYNTAX_##kind, SYNTAX_LIST(__VA_ARGS__))
#define LIST(...) JOIN(LIST, __VA_ARGS__)
#define APPEND(parent, child) syntax_append(parser, parent, child)
/* Makes a list into a node of another kind. */
#define AS(kind, token, list) recast(list, SYNTAX_##kind, token)
#define COMMAND(token, condition, arguments) NODE(COMMAND, token, condition, arguments)

static inline Syntax *recast(Syntax *node, MumpsSyntaxKind kind, Token token) {
    node->kind = (uint16_t)kind;
    node->detail = token.detail;
    node->position = token.position;
    node->text = token.text;
    return node;
}

static inline Syntax *join(Parser *parser, MumpsSyntaxKind kind, Syntax *const *children,
                           size_t count) {
    size_t first = 0;
    while (first < count && children[first] == NULL) {
        first++;
    }
    const Position position = first < count ? children[first]->position : parser->token.position;
    return syntax_node(parser, (int)kind, (Token){.position = position}, children, count);
}

static inline Syntax *guarded(Parser *parser, Syntax *argument, Syntax *condition) {
    return condition == NULL ? argument : JOIN(GUARDED, argument, condition);
}

static inline Syntax *halt_command(Parser *parser, Token word, Syntax *condition) {
    word.detail = COMMAND_HALT;
    return COMMAND(word, condition, NULL);
}

static inline Syntax *match(Parser *parser, Token mark, Syntax *text, Syntax *pattern,
                            bool negated) {
    mark.detail = OPERATOR_MATCH;
    return SYNTAX(parser, negated ? SYNTAX_NEGATED : SYNTAX_BINARY, mark, text, pattern);
}

static inline Syntax *global(Parser *parser, Token caret, Token name, Syntax *subscripts) {
    name.position = caret.position;
    return subscripts == NULL ? LEAF(GLOBAL, name) : AS(GLOBAL, name, subscripts);
}

static inline Syntax *structured(Syntax *local) {
    local->kind = SYNTAX_STRUCTURED;
    return local;
}

static inline Syntax *within(Parser *parser, Syntax *environment, Syntax *content) {
    return APPEND(environment, content);
}

/* `()` holds no actual, where `(,)` holds two that are left out. */
static inline Syntax *actuals(Syntax *list, Token opening) {
    if (list->count == 1 && list->children[0] == NULL) {
        list->count = 0;
    }
    return AS(LIST, opening, list);
}

static inline Syntax *other_function(Token word, Syntax *arguments) {
    word.detail = (int32_t)other_function_named(word.text);
    return AS(FUNCTION, word, arguments);
}

static inline Syntax *other_special(Parser *parser, Token word) {
    word.detail = (int32_t)other_special_named(word.text);
    return LEAF(SPECIAL, word);
}

/* The parser's context is the LINE that is being read. */

static inline Syntax *current_line(const Parser *parser) {
    return parser->context;
}

static inline void line_label(Parser *parser, Syntax *name, bool is_private) {
    name->kind = SYNTAX_LABEL;
    name->detail = is_private;
    current_line(parser)->children[LINE_LABEL] = name;
}

static inline void line_formals(Parser *parser, Syntax *names) {
    APPEND(current_line(parser)->children[LINE_LABEL], names);
}

static inline void line_level(Parser *parser, Token dots) {
    for (size_t index = 0; index < dots.text.length; index++) {
        current_line(parser)->detail += dots.text.bytes[index] == '.';
    }
}

static inline void line_comment(Parser *parser, Token comment) {
    current_line(parser)->children[LINE_COMMENT] = LEAF(COMMENT, comment);
}

static inline void line_add(Parser *parser, Syntax *command) {
    APPEND(current_line(parser), command);
}

#endif
