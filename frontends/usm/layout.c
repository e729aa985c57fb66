/* Indentation, turned into INDENT and DEDENT for the parser.
 *
 * The open levels form a stack of growing indents. A line that does not fit them is reported, and
 * then given to the parser as if it did, so that there is always a tree. */
#include "frontends/usm/line.h"

typedef struct Level {
    uint32_t indent;
    uint32_t stray_indent; /* a wrong one that has been reported, and now counts as `indent` */
    int owner;             /* the first token of the line whose body this is */
    Token open;            /* a `!` that may get more cases here, or a `{` that needs its `}` */
} Level;

typedef struct Layout {
    Compilation *compilation;
    Parser parser;
    VECTOR(Level) levels;
    int opener; /* the first token of the last line, if a body may follow it; else 0 */
} Layout;

static void feed(Layout *layout, int kind, Position position) {
    parser_feed(&layout->parser, (Token){.kind = kind, .position = position});
}

static void end_open_structure(Layout *layout, Position position) {
    Token *open = &VECTOR_LAST(&layout->levels).open;
    if (open->kind == TOKEN_DEFINE) {
        usm_report(layout->compilation, USM_SYNTAX_OF_DEFINE, open->position,
                   "expected an indented body, and then a '}' line to close this definition");
        feed(layout, TOKEN_RETURN, position);
        feed(layout, TOKEN_NEWLINE, position);
    }
    *open = (Token){0};
}

static void close_level(Layout *layout, Position position) {
    end_open_structure(layout, position);
    layout->levels.count--;
    feed(layout, TOKEN_DEDENT, position);
}

static void open_level(Layout *layout, uint32_t indent, Position position) {
    Level *outer = &VECTOR_LAST(&layout->levels);
    if (layout->compilation->standard != NULL && indent != outer->indent + 1) {
        usm_report(layout->compilation, USM_WRONG_INDENT, position,
                   "--std 2005 allows one space or tab for each level, and this line adds %u; "
                   "a wider indent is a Patois extension",
                   indent - outer->indent);
    }
    if (layout->levels.count > USM_NESTING) {
        layout->parser.token.position = position;
        parser_reject(&layout->parser, PARSER_TOO_DEEP);
    }
    if (layout->opener == TOKEN_SELECT) {
        outer->open = (Token){0};
    }
    VECTOR_PUSH(&layout->levels,
                (Level){.indent = indent, .stray_indent = indent, .owner = layout->opener});
    feed(layout, TOKEN_INDENT, position);
}

static void follow_indent(Layout *layout, uint32_t indent, Position position) {
    const bool deeper = indent > VECTOR_LAST(&layout->levels).indent;
    if (deeper && layout->opener != 0) {
        open_level(layout, indent, position);
        return;
    }
    while (indent < VECTOR_LAST(&layout->levels).indent) {
        close_level(layout, position);
    }
    Level *level = &VECTOR_LAST(&layout->levels);
    if (indent != level->indent && indent != level->stray_indent) {
        usm_report(layout->compilation, USM_WRONG_INDENT, position, "%s",
                   deeper ? "this line is indented, but the line before it opens no structure"
                          : "this line returns to an indent that no open structure has");
    }
    level->stray_indent = indent;
}

/* Ties a `:` to its `!` and a `}` to its `{`, and notes either of those for the lines to come. */
static void place_line(Layout *layout, Line *line) {
    const Token lead = line->tokens.items[0];
    Level *level = &VECTOR_LAST(&layout->levels);
    if (level->owner == TOKEN_SELECT) {
        if (lead.kind != TOKEN_CASE) {
            usm_report(layout->compilation, USM_SYNTAX_OF_SELECT, lead.position,
                       "expected a ':' line, since this is directly under a '!'");
            usm_replace_line(line, TOKEN_CASE);
        }
        return;
    }
    if (lead.kind == TOKEN_CASE && level->open.kind == TOKEN_SELECT) {
        return;
    }
    if (lead.kind == TOKEN_RETURN && level->open.kind == TOKEN_DEFINE) {
        level->open = (Token){0};
        return;
    }
    if (lead.kind == TOKEN_RETURN && level->owner == TOKEN_DEFINE) {
        close_level(layout, lead.position);
        VECTOR_LAST(&layout->levels).open = (Token){0};
        return;
    }
    end_open_structure(layout, lead.position);
    if (lead.kind == TOKEN_CASE) {
        usm_report(layout->compilation, USM_SYNTAX_OF_CASE, lead.position,
                   "this case has no '!' line at its indent or one level above");
        usm_replace_line(line, TOKEN_IF);
    } else if (lead.kind == TOKEN_SELECT || lead.kind == TOKEN_DEFINE) {
        level->open = lead;
    }
}

static void add_line(Layout *layout, Line *line) {
    follow_indent(layout, line->indent, line->tokens.items[0].position);
    place_line(layout, line);
    layout->opener = usm_line_opens(line) ? line->tokens.items[0].kind : 0;
    for (size_t index = 0; index < line->tokens.count; index++) {
        parser_feed(&layout->parser, line->tokens.items[index]);
    }
}

/* At a prompt, an empty line says that a structure is complete. A definition needs its `}`. */
static bool is_unfinished(const Layout *layout, bool ends_in_empty_line) {
    for (size_t index = 0; index < layout->levels.count; index++) {
        if (layout->levels.items[index].open.kind == TOKEN_DEFINE) {
            return true;
        }
    }
    return !ends_in_empty_line && (layout->opener != 0 || layout->levels.count > 1);
}

static void read_lines(Layout *layout, Syntax *comments) {
    Compilation unrecorded = *layout->compilation;
    unrecorded.reduced_rules = NULL;
    unrecorded.token_listing = NULL;
    Parser trial = parser_open(&unrecorded, &usm_grammar);
    Lexer lexer = usm_lexer_open(layout->compilation->source);
    Line line = {0};
    while (!lexer.finished && layout->parser.status == PARSER_OK) {
        usm_read_line(&line, &lexer);
        if (lexer.comment.text.length != 0) {
            syntax_append(&trial, comments, syntax_leaf(&trial, USM_COMMENT, lexer.comment));
        }
        if (line.tokens.count > 1) {
            usm_vet_line(&line, &trial);
            add_line(layout, &line);
        }
    }
    layout->compilation->unfinished =
        is_unfinished(layout, line.tokens.count == 1 && lexer.comment.text.length == 0);
    VECTOR_FREE(&line.tokens);
    parser_close(&trial);
}

static Syntax *finish(Layout *layout) {
    const Position end = layout->parser.token.position;
    while (layout->levels.count > 1 && layout->parser.status == PARSER_OK) {
        close_level(layout, end);
    }
    end_open_structure(layout, end);
    feed(layout, 0, end);
    if (layout->parser.status == PARSER_OK) {
        return layout->parser.result;
    }
    /* Every line parses and fits its level, so nothing but depth can have failed. */
    usm_report(layout->compilation, USM_SYNTAX_ERROR, layout->parser.token.position,
               "this is nested more than %d levels deep", USM_NESTING);
    return usm_list(&layout->parser, USM_BLOCK, NULL);
}

Syntax *usm_parse(Compilation *compilation) {
    Layout layout = {.compilation = compilation, .parser = parser_open(compilation, &usm_grammar)};
    VECTOR_PUSH(&layout.levels, (Level){0});
    parser_begin(&layout.parser);
    Syntax *comments = usm_list(&layout.parser, USM_LIST, NULL);
    read_lines(&layout, comments);
    Syntax *statements = finish(&layout);
    Syntax *program = SYNTAX(&layout.parser, USM_PROGRAM, (Token){0}, statements, comments);
    parser_close(&layout.parser);
    VECTOR_FREE(&layout.levels);
    usm_validate(compilation, program);
    return program;
}
