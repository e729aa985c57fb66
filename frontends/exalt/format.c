/* The standard layout. Every line keeps its place: statement numbers end in column 5, statements
 * start in column 7 and are indented within loops and braces, words are in capitals, and each run
 * of blanks becomes one. Comments and strings stay as they are. */
#include "frontends/exalt/frontend.h"
#include "frontends/exalt/lexer.h"

enum {
    NUMBER_WIDTH = 5,
    INDENT = 2,
    CONTINUATION = 4
};

typedef struct Layout {
    const Source *source;
    Buffer *out;
    ExaltLexer lexer;
    Token token;
    int *loops; /* for each line: loops without braces that open there, less those that close */
    int depth;
    bool at_statement;
} Layout;

static void find_loops(Layout *layout, const Syntax *node) {
    if (node == NULL || node->kind > EXALT_INPUT) {
        return;
    }
    if (exalt_opens_loop(node)) {
        layout->loops[node->position.line]++;
    }
    layout->loops[node->position.line] -= node->kind == EXALT_REPEAT;
    for (size_t index = 0; index < node->count; index++) {
        find_loops(layout, node->children[index]);
    }
}

static void advance(Layout *layout) {
    const int kind = layout->token.kind;
    layout->at_statement = kind == TOKEN_NEWLINE || kind == TOKEN_LBRACE || kind == TOKEN_LABEL;
    layout->depth += (kind == TOKEN_LBRACE) - (kind == TOKEN_RBRACE);
    layout->token = exalt_lex(&layout->lexer);
}

static bool is_blank(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\f';
}

/* What lies between tokens: blanks and @WORDs. A line's code starts at `margin`. */
static void copy_gap(Buffer *out, const char *from, const char *to, size_t margin) {
    for (; from < to; from++) {
        if (!is_blank(*from)) {
            buffer_append_byte(out, *from);
        } else if (out->length > margin && out->bytes[out->length - 1] != ' ') {
            buffer_append_byte(out, ' ');
        }
    }
}

static void copy_token(Buffer *out, Token token) {
    for (size_t index = 0; index < token.text.length; index++) {
        const char byte = token.text.bytes[index];
        const bool rises = token.kind != TOKEN_STRING && byte >= 'a' && byte <= 'z';
        buffer_append_byte(out, (char)(rises ? byte - 'a' + 'A' : byte));
    }
}

static bool is_on(const Layout *layout, uint32_t line) {
    return layout->token.kind != 0 && layout->token.position.line == line;
}

static void format_code(Layout *layout, uint32_t line) {
    Buffer *out = layout->out;
    const Text text = source_line(layout->source, line);
    const char *cursor = text.bytes;
    Text number = TEXT("");
    if (is_on(layout, line) && layout->token.kind == TOKEN_LABEL &&
        layout->token.text.bytes == cursor + strspn(cursor, " \t\f")) {
        number = layout->token.text;
        cursor = number.bytes + number.length;
        advance(layout);
    }
    const bool closes = is_on(layout, line) && layout->token.kind == TOKEN_RBRACE;
    const int depth = layout->depth - closes + (layout->loops[line] < 0 ? layout->loops[line] : 0);
    buffer_format(out, "%*.*s ", NUMBER_WIDTH, TEXT_ARGUMENTS(number));
    buffer_repeat(out, ' ',
                  (size_t)(depth < 0 ? 0 : depth) * INDENT +
                      (layout->at_statement ? 0 : CONTINUATION));
    const size_t margin = out->length;
    for (; is_on(layout, line); advance(layout)) {
        const Text spelling = layout->token.text;
        if (spelling.bytes[0] != '\n') {
            copy_gap(out, cursor, spelling.bytes, margin);
            copy_token(out, layout->token);
            cursor = spelling.bytes + spelling.length;
        }
    }
    copy_gap(out, cursor, text.bytes + text.length, margin);
    layout->depth += layout->loops[line];
}

void exalt_format(const Compilation *compilation, const Syntax *tree, Buffer *out) {
    const Source *source = compilation->source;
    Layout layout = {.source = source,
                     .out = out,
                     .lexer = exalt_lexer(source, 1, true),
                     .token = {.kind = TOKEN_NEWLINE},
                     .loops = ARENA_ARRAY(compilation->arena, int, source->line_count + 2)};
    find_loops(&layout, tree);
    advance(&layout);
    for (uint32_t line = 1; line <= source->line_count; line++) {
        const Text text = source_line(source, line);
        const size_t start = out->length;
        if (exalt_is_comment(text)) {
            buffer_append(out, text);
            if (is_on(&layout, line)) {
                advance(&layout);
            }
        } else {
            format_code(&layout, line);
        }
        while (out->length > start && is_blank(out->bytes[out->length - 1])) {
            out->length--;
        }
        buffer_append_byte(out, '\n');
    }
}
