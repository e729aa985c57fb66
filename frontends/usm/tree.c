#include "frontends/usm/tree.h"

#include <ctype.h>

void usm_report(Compilation *compilation, UsmSyntaxError error, Position position,
                const char *format, ...) {
    static const struct {
        const char *code;
        const char *name;
    } errors[] = {
        [USM_WRONG_INDENT] = {"U4", "Wrong Indent"},
        [USM_RETURN_ERROR] = {"U5", "Return Error"},
        [USM_SYNTAX_OF_DEFINE] = {"U6", "Syntax of {"},
        [USM_SYNTAX_OF_SELECT] = {"U7", "Syntax of !"},
        [USM_SYNTAX_OF_CASE] = {"U8", "Syntax of :"},
        [USM_SYNTAX_OF_REPEAT] = {"U9", "Syntax of #"},
        [USM_SYNTAX_OF_WHILE] = {"U10", "Syntax of @"},
        [USM_SYNTAX_OF_IF] = {"U11", "Syntax of ?"},
        [USM_SYNTAX_OF_METHOD] = {"U12", "Syntax of ."},
        [USM_BREAK_ERROR] = {"U13", "Break Error"},
        [USM_SYNTAX_ERROR] = {"U16", "Syntax Error"},
    };
    Buffer cause = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&cause, format, arguments);
    va_end(arguments);
    diagnostics_add(compilation->diagnostics, SEVERITY_ERROR, position, errors[error].code,
                    "%s - %s", errors[error].name, buffer_string(&cause));
    buffer_free(&cause);
}

Syntax *usm_list(Parser *parser, int kind, Syntax *first) {
    if (first == NULL) {
        return syntax_leaf(parser, kind, (Token){0});
    }
    return SYNTAX(parser, kind, (Token){.position = first->position}, first);
}

Syntax *usm_method(Parser *parser, int kind, Token method, Syntax *const *children, size_t count) {
    method.text = text_slice(method.text, 1, method.text.length);
    return count == 0 ? syntax_leaf(parser, kind, method)
                      : syntax_node(parser, kind, method, children, count);
}

Syntax *usm_part(Parser *parser, int kind, Token token) {
    const char *mark = memchr(token.text.bytes, kind == USM_FIELD ? '|' : '%', token.text.length);
    const size_t name_length = (size_t)(mark - token.text.bytes);
    Token index = token;
    index.text = text_slice(token.text, name_length + 1, token.text.length);
    index.position.column += (uint32_t)name_length + 1;
    token.text.length = name_length;
    if (index.text.length == 0) {
        return SYNTAX(parser, kind, token, NULL);
    }
    const bool named = isalpha((unsigned char)mark[1]) || mark[1] == '_';
    return SYNTAX(parser, kind, token,
                  syntax_leaf(parser, named ? USM_VARIABLE : USM_NUMBER, index));
}

Syntax *usm_if(Parser *parser, Syntax *conditions, Syntax *then) {
    Syntax *body = then->kind == USM_BLOCK ? then : usm_list(parser, USM_BLOCK, then);
    return SYNTAX(parser, USM_IF, (Token){.position = conditions->position}, conditions, body);
}

Syntax *usm_case(Parser *parser, Syntax *labels, Syntax *body) {
    return SYNTAX(parser, USM_CASE, (Token){.position = labels->position}, labels, body);
}

Syntax *usm_break_further(Syntax *statement) {
    statement->detail++;
    return statement;
}
