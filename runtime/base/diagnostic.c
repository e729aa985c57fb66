#include "runtime/base/diagnostic.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Bytes shown on each side of the caret, so that a huge line does not flood the terminal. */
enum {
    EXCERPT_REACH = 120
};

void diagnostics_add(Diagnostics *diagnostics, Severity severity, Position position,
                     const char *code, const char *format, ...) {
    Buffer message = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_format_list(&message, format, arguments);
    va_end(arguments);
    const char *kept = arena_copy(&diagnostics->messages, buffer_text(&message)).bytes;
    buffer_free(&message);
    VECTOR_PUSH(&diagnostics->list, (Diagnostic){severity, position, code, kept});
    diagnostics->error_count += severity == SEVERITY_ERROR;
}

static int compare_diagnostics(const void *left_item, const void *right_item) {
    const Diagnostic *left = left_item;
    const Diagnostic *right = right_item;
    if (left->position.line != right->position.line) {
        return left->position.line < right->position.line ? -1 : 1;
    }
    if (left->position.column != right->position.column) {
        return left->position.column < right->position.column ? -1 : 1;
    }
    return strcmp(left->message, right->message);
}

void diagnostics_sort(Diagnostics *diagnostics) {
    if (diagnostics->list.count > 1) {
        qsort(diagnostics->list.items, diagnostics->list.count, sizeof(Diagnostic),
              compare_diagnostics);
    }
}

void diagnostics_print(Diagnostics *diagnostics, const Source *source) {
    if (diagnostics->list.count == 0) {
        return;
    }
    diagnostics_sort(diagnostics);
    const bool colour = diagnostic_wants_colour(STDERR_FILENO);
    Buffer out = {0};
    for (size_t index = 0; index < diagnostics->list.count; index++) {
        diagnostic_render(&out, &diagnostics->list.items[index], source, colour);
    }
    fwrite(out.bytes, 1, out.length, stderr);
    buffer_free(&out);
}

void diagnostics_free(Diagnostics *diagnostics) {
    VECTOR_FREE(&diagnostics->list);
    arena_free(&diagnostics->messages);
    diagnostics->error_count = 0;
}

const char *severity_name(Severity severity) {
    return severity == SEVERITY_ERROR ? "error" : "warning";
}

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

uint32_t diagnostic_column(const Source *source, Position position) {
    const Text line = source_line(source, position.line);
    uint32_t column = position.column;
    for (size_t index = 0; index + 1 < position.column && index < line.length; index++) {
        column -= continues_character(line.bytes[index]);
    }
    return column;
}

/* Control characters in users' text must not reach the terminal as commands. */
static void append_visible(Buffer *out, Text text) {
    for (size_t index = 0; index < text.length; index++) {
        const char byte = text.bytes[index];
        const bool control = ((unsigned char)byte < ' ' && byte != '\t') || byte == '\x7F';
        buffer_append_byte(out, (char)(control ? '?' : byte));
    }
}

static void render_excerpt(Buffer *out, Text line, uint32_t column) {
    const size_t wanted = column == 0 ? 0 : column - 1;
    const size_t caret = wanted < line.length ? wanted : line.length;
    const size_t start = caret > EXCERPT_REACH ? caret - EXCERPT_REACH : 0;
    const size_t end = line.length - caret > EXCERPT_REACH ? caret + EXCERPT_REACH : line.length;
    buffer_append_string(out, start > 0 ? "  ..." : "  ");
    append_visible(out, text_slice(line, start, end));
    buffer_append_string(out, end < line.length ? "...\n" : "\n");
    buffer_append_string(out, start > 0 ? "     " : "  ");
    for (size_t index = start; index < caret; index++) {
        if (!continues_character(line.bytes[index])) {
            buffer_append_byte(out, line.bytes[index] == '\t' ? '\t' : ' ');
        }
    }
    buffer_append_string(out, "^\n");
}

void diagnostic_render(Buffer *out, const Diagnostic *diagnostic, const Source *source,
                       bool colour) {
    const Position position = diagnostic->position;
    const bool placed = source != NULL && position.line != 0;
    append_visible(out, text_from(source == NULL ? "patois" : source->name));
    if (placed) {
        buffer_format(out, ":%u:%u", position.line, diagnostic_column(source, position));
    }
    const char *tint = diagnostic->severity == SEVERITY_ERROR ? "\033[1;31m" : "\033[1;35m";
    buffer_format(out, ": %s%s:%s ", colour ? tint : "", severity_name(diagnostic->severity),
                  colour ? "\033[0m" : "");
    append_visible(out, text_from(diagnostic->message));
    buffer_append_string(out, " [");
    append_visible(out, text_from(diagnostic->code));
    buffer_append_string(out, "]\n");
    if (placed) {
        render_excerpt(out, source_line(source, position.line), position.column);
    }
}

bool diagnostic_wants_colour(int descriptor) {
    const char *terminal = getenv("TERM");
    return isatty(descriptor) && getenv("NO_COLOR") == NULL && terminal != NULL &&
           strcmp(terminal, "dumb") != 0;
}
