/* $TEXT, with which M programs keep tables in comments. A line whose place is constant is a
 * constant; otherwise the lines from the label on become one text, of which it is a piece. */
#include "backends/source/import/importer.h"

/* As $TEXT gives it: never empty, and with a space for the tab that starts its body. */
static void append_line(Buffer *out, const Source *source, uint32_t number) {
    const Text line = source_line(source, number);
    const size_t start = out->length;
    buffer_append(out, line.length == 0 ? TEXT(" ") : line);
    size_t at = start;
    while (at + 1 < out->length && out->bytes[at] != ' ' && out->bytes[at] != '\t') {
        at++;
    }
    out->bytes[at] = (char)(out->bytes[at] == '\t' ? ' ' : out->bytes[at]);
}

/* Line 0 is the routine's name. */
static Term *lines_of(Importer *importer, Module module, int64_t first, int64_t last) {
    Buffer lines = {0};
    for (int64_t number = first; number <= last && number <= module.source->line_count; number++) {
        buffer_repeat(&lines, '\n', number > first);
        if (number == 0) {
            buffer_append(&lines, module.tree->text);
        } else {
            append_line(&lines, module.source, (uint32_t)number);
        }
    }
    IrNode constant = {.kind = IR_STRING, .text = arena_copy(importer->arena, buffer_text(&lines))};
    buffer_free(&lines);
    return import_value(importer, &constant);
}

Term *import_line_text(Importer *importer, const IrNode *node, const Rule *rule) {
    Arena *arena = importer->arena;
    Term **parts = import_values(importer, node->children, 3);
    if (parts[0]->kind > TERM_CONSTANT || parts[2]->kind > TERM_CONSTANT) {
        return import_refuse(importer,
                             "a label or routine that is chosen at run time cannot be translated");
    }
    const bool has_label = parts[0]->kind == TERM_CONSTANT;
    Site site = {.module = parts[2]->kind == TERM_OMITTED ? importer->site.module
                                                          : link_module(importer, parts[2]->text)};
    if (site.module.tree == NULL) {
        return import_refuse(importer, "the routine %.*s was not found",
                             TEXT_ARGUMENTS(parts[2]->text));
    }
    const int64_t first = !has_label                         ? 0
                          : link_find(&site, parts[0]->text) ? site.entry->position.line
                                                             : INT32_MAX;
    int64_t offset = !has_label;
    if (parts[1]->kind == TERM_OMITTED || (term_to_integer(parts[1], &offset) && offset >= 0)) {
        return lines_of(importer, site.module, first + offset, first + offset);
    }
    const Text name =
        arena_format(arena, "%%%.*s %.*s lines", TEXT_ARGUMENTS(site.module.tree->text),
                     TEXT_ARGUMENTS(parts[0]->text));
    Symbol *table = link_support_symbol(importer->translation, name.bytes);
    table->initial = lines_of(importer, site.module, first, INT32_MAX);
    return SUPPORT(importer->translation, rule->routine, term_variable(arena, table),
                   import_position(importer, parts[1]));
}
