/* Re-indenting. Each line keeps its place and its words, and gets one tab for each level. A `:`
 * stands under its `!`, and a closing `}` under its `{`. */
#include "frontends/usm/tree.h"

typedef struct LineShape {
    bool has_code;
    bool ends_in_string; /* an open one, whose trailing blanks count */
    uint32_t depth;
} LineShape;

typedef struct Margin {
    size_t width;
    uint32_t depth;
} Margin;

typedef VECTOR(Margin) Margins;

static void measure(LineShape *shapes, const Syntax *node, uint32_t depth, bool is_body) {
    LineShape *shape = &shapes[node->position.line];
    if (!shape->has_code) {
        *shape = (LineShape){.has_code = true, .depth = depth};
    }
    if (node->kind == USM_STRING) {
        shape->ends_in_string = node->text.bytes[node->text.length - 1] != '"';
    }
    for (size_t index = 0; index < node->count; index++) {
        const Syntax *child = node->children[index];
        if (child != NULL) {
            measure(shapes, child, depth + is_body, child->kind == USM_BLOCK);
        }
    }
}

static size_t margin_width(Text line) {
    size_t width = 0;
    while (width < line.length && (unsigned char)line.bytes[width] <= ' ') {
        width++;
    }
    return width;
}

/* A comment lines up with the next line of code if it is as far in as that; unless it did line up
 * with a deeper structure that is still open, as the remarks that mark their ends do. */
static uint32_t comment_depth(const Margins *open, Margin next, size_t width) {
    uint32_t depth = width >= next.width ? next.depth : 0;
    for (size_t index = 0; index < open->count && open->items[index].width <= width; index++) {
        depth = open->items[index].depth > depth ? open->items[index].depth : depth;
    }
    return depth;
}

static void place_comments(LineShape *shapes, const Source *source) {
    Margins open = {0};
    uint32_t unplaced = 1;
    for (uint32_t line = 1; line <= source->line_count + 1; line++) {
        if (line <= source->line_count && !shapes[line].has_code) {
            continue;
        }
        const Margin margin = {margin_width(source_line(source, line)), shapes[line].depth};
        for (; unplaced < line; unplaced++) {
            const size_t width = margin_width(source_line(source, unplaced));
            shapes[unplaced].depth = comment_depth(&open, margin, width);
        }
        unplaced++;
        while (open.count != 0 && (VECTOR_LAST(&open).depth > margin.depth ||
                                   VECTOR_LAST(&open).width >= margin.width)) {
            open.count--;
        }
        VECTOR_PUSH(&open, margin);
    }
    VECTOR_FREE(&open);
}

void usm_format(Compilation *compilation, const Syntax *program, UNUSED Spelling spelling,
                Buffer *out) {
    const Source *source = compilation->source;
    if (compilation->diagnostics->error_count != 0) {
        buffer_append(out, source->text);
        return;
    }
    LineShape *shapes = ARENA_ARRAY(compilation->arena, LineShape, source->line_count + 2);
    measure(shapes, program->children[0], 0, false);
    place_comments(shapes, source);
    for (uint32_t number = 1; number <= source->line_count; number++) {
        Text line = source_line(source, number);
        line = text_slice(line, margin_width(line), line.length);
        while (!shapes[number].ends_in_string && line.length != 0 &&
               (unsigned char)line.bytes[line.length - 1] <= ' ') {
            line.length--;
        }
        buffer_repeat(out, '\t', line.length == 0 ? 0 : shapes[number].depth);
        buffer_append(out, line);
        buffer_append_byte(out, '\n');
    }
}
