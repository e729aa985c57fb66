/* The page of railroad diagrams. Names are C identifiers, so they serve as anchors as they are. */
#include "tools/batch/print.h"
#include "tools/grammar/ebnf.h"
#include "tools/grammar/railroad.h"

extern const Text grammar_page_style;

static void append_link(Buffer *out, Text name) {
    buffer_format(out, "<a href=\"#%.*s\">%.*s</a>", TEXT_ARGUMENTS(name), TEXT_ARGUMENTS(name));
}

static void append_users(Buffer *out, const Productions *productions, Text name) {
    size_t count = 0;
    for (size_t group = 0; group < GROUP_COUNT; group++) {
        for (size_t index = 0; index < productions->groups[group].count; index++) {
            const Definition *user = &productions->groups[group].items[index];
            if (production_mentions(user->expression, name)) {
                buffer_append_string(out, count++ == 0 ? "<p>Used in " : ", ");
                append_link(out, user->name);
            }
        }
    }
    buffer_append_string(out, count == 0 ? "" : "</p>\n");
}

static void append_section(Buffer *out, const Productions *productions,
                           const Definition *definition) {
    const Text name = definition->name;
    buffer_format(out, "<section id=\"%.*s\"><h3>%.*s</h3>\n", TEXT_ARGUMENTS(name),
                  TEXT_ARGUMENTS(name));
    if (definition->expression == NULL) {
        buffer_append_string(out, "<p>This token is " EBNF_UNSPELLED ".</p>\n");
    } else {
        railroad_append_diagram(out, definition->expression);
        Buffer ebnf = {0};
        ebnf_append_definition(&ebnf, definition);
        buffer_append_string(out, "\n<details><summary>EBNF</summary><pre>");
        append_markup(out, buffer_text(&ebnf));
        buffer_append_string(out, "</pre></details>\n");
        buffer_free(&ebnf);
    }
    append_users(out, productions, name);
    buffer_append_string(out, "</section>\n");
}

static void append_contents(Buffer *out, const Productions *productions) {
    buffer_append_string(out, "<nav>\n");
    for (size_t group = 0; group < GROUP_COUNT; group++) {
        buffer_format(out, "<h2>%s</h2>\n", production_group_titles[group]);
        for (size_t index = 0; index < productions->groups[group].count; index++) {
            append_link(out, productions->groups[group].items[index].name);
            buffer_append_byte(out, '\n');
        }
    }
    buffer_append_string(out, "</nav>\n");
}

void railroad_append_page(Buffer *out, const GrammarModel *model, const Productions *productions) {
    const Dialect *dialect = model->dialect;
    buffer_format(
        out,
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<title>The grammar of %s</title>\n<style>\n%.*s</style>\n</head>\n<body>\n"
        "<main>\n<h1>The grammar of %s</h1>\n"
        "<p>Drawn from <code>grammars/%s/parser.y</code> and <code>lexer.re</code>. Follow "
        "a track from left to right. A rounded box is text to write, and a square one leads "
        "to another diagram. Z[WORD] is a word that may be cut short within its brackets. "
        "In the EBNF, letters in single quotes match in either case.</p>\n",
        dialect->title, TEXT_ARGUMENTS(grammar_page_style), dialect->title, dialect->name);
    for (size_t group = 0; group < GROUP_COUNT; group++) {
        buffer_format(out, "<h2>%s</h2>\n", production_group_titles[group]);
        for (size_t index = 0; index < productions->groups[group].count; index++) {
            append_section(out, productions, &productions->groups[group].items[index]);
        }
    }
    buffer_append_string(out, "</main>\n");
    append_contents(out, productions);
    buffer_append_string(out, "</body>\n</html>\n");
}
