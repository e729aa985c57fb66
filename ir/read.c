/* Reading the text form, which docs/ir.md describes. It checks only the notation: whether the tree
 * makes sense is for ir_verify. After the first error, the reader acts as if at the end. */
#include "ir/builder.h"
#include "ir/text_form.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

enum {
    MOST_CHILDREN = (1 << 24) - 1,
    HEXADECIMAL = 16
};

typedef struct Reader {
    IrBuilder builder;
    Diagnostics *diagnostics;
    const char *at;
    const char *end;
    const char *line_start;
    uint32_t line;
    unsigned depth;
    bool failed;
} Reader;

static Position here(const Reader *reader) {
    return (Position){reader->line, (uint32_t)(reader->at - reader->line_start) + 1};
}

static void expected(Reader *reader, const char *what) {
    if (!reader->failed) {
        diagnostics_add(reader->diagnostics, SEVERITY_ERROR, here(reader), "ir", "expected %s",
                        what);
    }
    reader->failed = true;
    reader->at = reader->end;
}

static bool accept(Reader *reader, char byte) {
    const bool found = reader->at != reader->end && *reader->at == byte;
    reader->at += found;
    return found;
}

/* Blanks, and comments from `;` to the end of the line. */
static void skip_space(Reader *reader) {
    for (bool in_comment = false; reader->at != reader->end; reader->at++) {
        if (*reader->at == '\n') {
            in_comment = false;
            reader->line++;
            reader->line_start = reader->at + 1;
        } else if (*reader->at == ';') {
            in_comment = true;
        } else if (!in_comment && !isspace((unsigned char)*reader->at)) {
            return;
        }
    }
}

static Text read_word(Reader *reader) {
    const char *start = reader->at;
    while (reader->at != reader->end && *reader->at != '\0' &&
           (isalnum((unsigned char)*reader->at) || strchr("%_.+-", *reader->at) != NULL)) {
        reader->at++;
    }
    return (Text){start, (size_t)(reader->at - start)};
}

static void reject_word(Reader *reader, Text word, const char *what) {
    reader->at = word.bytes;
    expected(reader, what);
}

static bool parse_integer(Text word, int64_t *integer) {
    char *end = NULL;
    errno = 0;
    *integer = word.length == 0 ? 0 : strtoll(word.bytes, &end, 10);
    return end == word.bytes + word.length && errno == 0;
}

static int64_t read_integer(Reader *reader, int64_t least, int64_t most) {
    const Text word = read_word(reader);
    int64_t integer;
    if (!parse_integer(word, &integer) || integer < least || integer > most) {
        reject_word(reader, word, "a whole number in range");
        return least;
    }
    return integer;
}

static char read_escape(Reader *reader) {
    if (accept(reader, '\\') || accept(reader, '"')) {
        return reader->at[-1];
    }
    if (accept(reader, 'x') && isxdigit((unsigned char)reader->at[0]) &&
        isxdigit((unsigned char)reader->at[1])) {
        const char digits[] = {reader->at[0], reader->at[1], '\0'};
        reader->at += 2;
        return (char)strtol(digits, NULL, HEXADECIMAL);
    }
    expected(reader, "\\\\, \\\" or \\x and two hexadecimal digits");
    return '\0';
}

static Text read_string(Reader *reader) {
    Buffer bytes = {0};
    if (!accept(reader, '"')) {
        expected(reader, "a string");
    }
    while (!reader->failed && !accept(reader, '"')) {
        if (reader->at == reader->end || *reader->at == '\n') {
            expected(reader, "a closing quote");
        } else if (accept(reader, '\\')) {
            buffer_append_byte(&bytes, read_escape(reader));
        } else {
            buffer_append_byte(&bytes, *reader->at++);
        }
    }
    const Text text = arena_copy(reader->builder.arena, buffer_text(&bytes));
    buffer_free(&bytes);
    return text;
}

/* Whether there was a `:type` or `:type/rank`. */
static bool read_type(Reader *reader, IrNode *node) {
    if (!accept(reader, ':')) {
        return false;
    }
    const Text word = read_word(reader);
    IrType type = 0;
    while (type < TYPE_COUNT && !text_is(word, ir_type_name(type))) {
        type++;
    }
    if (type == TYPE_COUNT) {
        reject_word(reader, word, "a type");
        return false;
    }
    node->type = type;
    node->rank = accept(reader, '/') ? (uint8_t)read_integer(reader, 1, UINT8_MAX) : 0;
    return true;
}

static IrNode *read_literal(Reader *reader) {
    IrBuilder *builder = &reader->builder;
    const Text word = read_word(reader);
    int64_t integer;
    if (parse_integer(word, &integer)) {
        return ir_integer(builder, integer);
    }
    if (text_is(word, "true") || text_is(word, "false")) {
        return ir_logical(builder, text_is(word, "true"));
    }
    char *end = NULL;
    const bool is_real = word.length != 0 && strspn(word.bytes, "+-0123456789") != word.length;
    const double real = is_real ? strtod(word.bytes, &end) : 0;
    if (end == word.bytes + word.length) {
        return ir_real(builder, real);
    }
    if (!text_is(word, "none")) {
        reject_word(reader, word, "a node");
    }
    return ir_none(builder);
}

static IrNode *read_atom(Reader *reader) {
    IrBuilder *builder = &reader->builder;
    if (*reader->at == '"') {
        return ir_string(builder, read_string(reader));
    }
    if (accept(reader, '$')) {
        return ir_variable(builder, *reader->at == '"'
                                        ? read_string(reader)
                                        : arena_copy(builder->arena, read_word(reader)));
    }
    if (accept(reader, '%')) {
        IrNode *temporary = ir_temporary(builder, TYPE_ANY);
        temporary->number = read_integer(reader, 0, INT64_MAX);
        return temporary;
    }
    return read_literal(reader);
}

static IrNode *read_head(Reader *reader) {
    const Text word = read_word(reader);
    for (IrKind kind = 0; kind < IR_KIND_COUNT; kind++) {
        const bool is_list = (kind < IR_NONE || kind > IR_TEMPORARY) && kind != IR_OPERATION;
        if (is_list && text_is(word, ir_kind_info(kind)->name)) {
            return ir_node(&reader->builder, kind, NULL, 0);
        }
    }
    const Operation operation = operation_find(word);
    if (operation == OPERATION_COUNT) {
        reject_word(reader, word, "a kind of node or an operation");
        return ir_block(&reader->builder);
    }
    return ir_operation(&reader->builder, operation, NULL, 0);
}

static IrCallKind read_call_kind(Reader *reader) {
    const Text word = read_word(reader);
    for (IrCallKind kind = 0; kind < IR_CALL_KIND_COUNT; kind++) {
        if (text_is(word, ir_call_kind_name(kind))) {
            return kind;
        }
    }
    reject_word(reader, word, "a kind of call");
    return IR_CALL_PROCEDURE;
}

static void read_fields(Reader *reader, IrNode *node) {
    const unsigned fields = ir_kind_info(node->kind)->fields;
    skip_space(reader);
    if (fields & HAS_TEXT) {
        node->text = read_string(reader);
        skip_space(reader);
    }
    if (fields & HAS_NUMBER) {
        node->number = read_integer(reader, 0, UINT32_MAX);
    }
    if (fields & HAS_CALL_KIND) {
        node->number = read_call_kind(reader);
    }
}

static void read_position(Reader *reader, IrNode *node) {
    node->position.line = (uint32_t)read_integer(reader, 0, MOST_CHILDREN);
    if (!accept(reader, ':')) {
        expected(reader, "':' and a column");
    }
    node->position.column = (uint32_t)read_integer(reader, 0, UINT32_MAX);
    skip_space(reader);
}

static IrNode *read_node(Reader *reader);

static IrNode *read_list(Reader *reader) {
    IrNode *node = read_head(reader);
    const bool has_type = read_type(reader, node);
    const IrType type = node->type;
    read_fields(reader, node);
    skip_space(reader);
    while (reader->at != reader->end && *reader->at != ')' && *reader->at != '@' &&
           node->count < MOST_CHILDREN) {
        ir_append(&reader->builder, node, read_node(reader));
        skip_space(reader);
    }
    if (accept(reader, '@')) {
        read_position(reader, node);
    }
    if (!accept(reader, ')')) {
        expected(reader, "')'");
    }
    node->type = has_type ? type : ir_natural_type(node);
    return node;
}

static IrNode *read_node(Reader *reader) {
    reader->builder.position = here(reader);
    if (reader->depth == IR_MOST_DEPTH) {
        expected(reader, "less nesting");
    }
    if (!accept(reader, '(')) {
        IrNode *atom = read_atom(reader);
        read_type(reader, atom);
        return atom;
    }
    reader->depth++;
    IrNode *list = read_list(reader);
    reader->depth--;
    return list;
}

IrNode *ir_read(Arena *arena, const Source *source, Diagnostics *diagnostics) {
    Reader reader = {.builder = {.arena = arena},
                     .diagnostics = diagnostics,
                     .at = source->text.bytes,
                     .end = source->text.bytes + source->text.length,
                     .line_start = source->text.bytes,
                     .line = 1};
    skip_space(&reader);
    IrNode *node = read_node(&reader);
    skip_space(&reader);
    if (reader.at != reader.end) {
        expected(&reader, "the end of the text");
    }
    return reader.failed ? NULL : node;
}
