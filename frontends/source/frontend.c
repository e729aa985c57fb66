#include "frontends/source/frontend.h"

IrNode *frontend_compile(const Frontend *frontend, Compilation *compilation) {
    const Syntax *tree = frontend->parse(compilation);
    if (compilation->diagnostics->error_count != 0) {
        return NULL;
    }
    IrNode *module = frontend->lower(compilation, tree);
    return compilation->diagnostics->error_count == 0 ? module : NULL;
}

static void print_node(Buffer *out, const Frontend *frontend, const Syntax *node, size_t depth) {
    buffer_repeat(out, ' ', depth * 2);
    if (node == NULL) {
        buffer_append_string(out, "-\n");
        return;
    }
    buffer_append_string(out, frontend->syntax_names[node->kind]);
    if (node->text.length != 0) {
        buffer_append_byte(out, ' ');
        buffer_append_quoted(out, node->text);
    }
    if (node->position.line != 0) {
        buffer_format(out, " @%u:%u", node->position.line, node->position.column);
    }
    buffer_append_byte(out, '\n');
    for (size_t index = 0; index < node->count; index++) {
        print_node(out, frontend, node->children[index], depth + 1);
    }
}

void frontend_print_syntax(Buffer *out, const Frontend *frontend, const Syntax *tree) {
    print_node(out, frontend, tree, 0);
}
