/* Feeds the parser a statement at a time, so that one bad line hides no other. */
#include "frontends/exalt/frontend.h"
#include "frontends/exalt/lexer.h"

#include <ctype.h>

typedef struct Reading {
    Parser parser;
    ExaltLexer lexer;
    bool interactive;
    uint32_t last_line; /* of the last token that was accepted */
    int open_braces;    /* before the token that failed */
} Reading;

static const char *expected_word(const Parser *parser, int kind) {
    static const char *const words[] = {
        [0] = "the end of the line", [TOKEN_NEWLINE] = "the end of the line",
        [TOKEN_LET] = "a statement", [TOKEN_REAL] = "an expression",
        [TOKEN_NAME] = "a name",     [TOKEN_INTEGER] = "a whole number",
        [TOKEN_STRING] = "a string", [TOKEN_DYADIC] = "an operator",
        [TOKEN_NAMED] = "&.NAME.",   [TOKEN_LPAREN] = "'('",
        [TOKEN_RPAREN] = "')'",      [TOKEN_RBRACKET] = "']'",
        [TOKEN_LBRACE] = "'{'",      [TOKEN_RBRACE] = "'}'",
        [TOKEN_COMMA] = "','",       [TOKEN_SEMICOLON] = "';'",
        [TOKEN_EQUAL] = "'='",       [TOKEN_SLASH] = "'/'",
        [TOKEN_STAR] = "'*'"};
    const bool starts_operand = kind == TOKEN_NAME || kind == TOKEN_INTEGER ||
                                kind == TOKEN_STRING || kind == TOKEN_LPAREN || kind == TOKEN_NAMED;
    const bool is_operator = kind == TOKEN_EQUAL || kind == TOKEN_STAR || kind == TOKEN_NAMED ||
                             kind == TOKEN_LPAREN || kind == TOKEN_SLASH;
    if ((starts_operand &&
         (parser_expects(parser, TOKEN_REAL) || parser_expects(parser, TOKEN_LET))) ||
        (is_operator && parser_expects(parser, TOKEN_BANG)) ||
        (kind == TOKEN_NAMED && parser_expects(parser, TOKEN_ASSIGN))) {
        return NULL;
    }
    return (size_t)kind < COUNT_OF(words) ? words[kind] : NULL;
}

static const char *found_word(Token token) {
    return token.kind == 0 || (token.kind == TOKEN_NEWLINE && token.detail == 0)
               ? "the end of the line"
               : NULL;
}

/* The likely cause, for two mistakes whose symptom is a token later. */
static const char *preamble(const Parser *parser) {
    const size_t count = parser->accepted.count;
    const int last = count < 1 ? 0 : parser->accepted.items[count - 1];
    const int before = count < 2 ? TOKEN_NEWLINE : parser->accepted.items[count - 2];
    if (last == TOKEN_NAME &&
        (before == TOKEN_NEWLINE || before == TOKEN_LBRACE || before == TOKEN_LABEL)) {
        return "the first word is no keyword, so ";
    }
    return last == TOKEN_BANG ? "a factorial needs parentheses, as in (5!)*2: " : "";
}

static void report(const Parser *parser) {
    static const TokenWords words = {expected_word, found_word};
    static const char *const advice[] = {
        [MISSPELLING_LESS_EQUAL] = "is not an operator: write &LE",
        [MISSPELLING_GREATER_EQUAL] = "is not an operator: write &GE",
        [MISSPELLING_NOT_EQUAL] = "is not an operator: write &NE",
        [MISSPELLING_POWER] = "is not an operator: write ^",
        [MISSPELLING_OPERATOR] = "is not an operator (a name after an operator needs a space)",
        [MISSPELLING_STRING] = "starts a string that does not end on this line",
        [MISSPELLING_PERCENT] = "constants are not supported"};
    Diagnostics *diagnostics = parser->compilation->diagnostics;
    const Token token = parser->token;
    if (token.kind == TOKEN_ILLEGAL && token.detail != MISSPELLING_NONE) {
        diagnostics_add(diagnostics, SEVERITY_ERROR, token.position, "syntax", "%.*s %s",
                        TEXT_ARGUMENTS(token.text), advice[token.detail]);
    } else {
        diagnostics_add(diagnostics, SEVERITY_ERROR, token.position,
                        parser->status == PARSER_TOO_DEEP ? "too-deep" : "syntax", "%s%s",
                        preamble(parser), parser_explain(parser, &words));
    }
}

/* &'WORD' is the first separator of a list that the grammar allows here. */
static Token resolve_stand_in(const Reading *reading, Token token) {
    static const struct {
        const char *word;
        int kinds[3];
    } choices[] = {{"&'AND'", {TOKEN_COMMA, TOKEN_SLASH, TOKEN_SEMICOLON}},
                   {"&'EQUAL'", {TOKEN_EQUAL, TOKEN_COMMA, TOKEN_SEMICOLON}},
                   {"&'UPON'", {TOKEN_SEMICOLON, TOKEN_COMMA, TOKEN_EQUAL}},
                   {"before a brace", {TOKEN_SEMICOLON, TOKEN_COMMA, TOKEN_EQUAL}},
                   {"any other", {TOKEN_COMMA, TOKEN_SEMICOLON, TOKEN_EQUAL}}};
    ExaltLexer ahead = reading->lexer;
    size_t row = COUNT_OF(choices) - (exalt_lex(&ahead).kind == TOKEN_LBRACE ? 2 : 1);
    for (size_t index = 0; index < COUNT_OF(choices); index++) {
        row = text_equal_ignoring_case(token.text, text_from(choices[index].word)) ? index : row;
    }
    token.kind = choices[row].kinds[0];
    for (size_t index = 1; index < 3 && !parser_expects(&reading->parser, token.kind); index++) {
        token.kind = choices[row].kinds[index];
    }
    const int details[] = {[TOKEN_COMMA] = ',',
                           [TOKEN_SEMICOLON] = ';',
                           [TOKEN_EQUAL] = OPERATOR_EQUAL,
                           [TOKEN_SLASH] = OPERATOR_OVER};
    token.detail = details[token.kind];
    return token;
}

static bool is_keyword(Token token) {
    return token.kind == TOKEN_LET || (token.kind != TOKEN_NAME && token.text.length != 0 &&
                                       isalpha((unsigned char)token.text.bytes[0]));
}

static bool is_bare_expression(ExaltLexer ahead) {
    Token token = exalt_lex(&ahead);
    if (token.kind == 0 || token.kind == TOKEN_NEWLINE) {
        return false;
    }
    return !is_keyword(token.kind == TOKEN_LABEL ? exalt_lex(&ahead) : token);
}

/* After an error inside braces, the lines up to the closing brace are read as IF 0,{ ... */
static void reopen_braces(Reading *reading) {
    static const int opening[] = {TOKEN_IF, TOKEN_INTEGER, TOKEN_COMMA, TOKEN_LBRACE};
    for (int brace = 0; brace < reading->lexer.braces; brace++) {
        for (size_t index = 0; index < COUNT_OF(opening); index++) {
            const Token token = {opening[index], 0, {reading->lexer.line, 1}, TEXT("0")};
            parser_feed(&reading->parser, token);
        }
    }
}

static bool read_statement(Reading *reading) {
    Parser *parser = &reading->parser;
    parser_begin(parser);
    reopen_braces(reading);
    if (reading->interactive && reading->lexer.braces == 0 && is_bare_expression(reading->lexer)) {
        parser_feed(parser, (Token){.kind = TOKEN_SHOW, .position = {reading->lexer.line, 1}});
        reading->lexer.at_statement = false;
    }
    reading->last_line = reading->lexer.line;
    for (;;) {
        reading->open_braces = reading->lexer.braces;
        Token token = exalt_lex(&reading->lexer);
        if (token.kind == TOKEN_STAND_IN) {
            token = resolve_stand_in(reading, token);
        } else if (token.kind == TOKEN_NEWLINE && reading->lexer.braces == 0) {
            token.kind = 0;
        }
        if (!parser_feed(parser, token) || token.kind == 0) {
            return parser->status == PARSER_OK;
        }
        reading->last_line = token.position.line + (token.kind == TOKEN_NEWLINE && !token.detail);
    }
}

/* Moves to the next line; or, if an unclosed bracket ran on into a line, to that line. */
static void recover(Reading *reading) {
    enum {
        MOST_REOPENED = 50
    };
    const Source *source = reading->parser.compilation->source;
    const Token token = reading->parser.token;
    uint32_t line = token.position.line;
    int braces = reading->open_braces;
    if (line == reading->last_line || token.kind == 0) {
        ExaltLexer rest = reading->lexer;
        const Text text = source_line(source, line++);
        rest.limit = line - 1 > source->line_count ? rest.cursor : text.bytes + text.length;
        while (exalt_lex(&rest).kind != 0) {
        }
        braces = rest.braces;
    }
    reading->lexer = exalt_lexer(source, line, !reading->interactive);
    reading->lexer.braces = braces <= MOST_REOPENED ? braces : 0;
}

static void warn_of_lost_statements(const Compilation *compilation) {
    Compilation trial = {.arena = compilation->arena, .source = compilation->source};
    Reading reading = {.parser = parser_open(&trial, &exalt_grammar)};
    for (uint32_t line = 1; line <= trial.source->line_count; line++) {
        const Text text = source_line(trial.source, line);
        if (!exalt_is_comment(text)) {
            continue;
        }
        reading.lexer = exalt_lexer(trial.source, line, false);
        reading.lexer.limit = text.bytes + text.length;
        if (read_statement(&reading)) {
            diagnostics_add(compilation->diagnostics, SEVERITY_WARNING, (Position){line, 1},
                            "column-one",
                            "this line is a comment, because it starts in column 1; indent it to "
                            "make it a statement");
        }
    }
    parser_close(&reading.parser);
}

static Syntax *read_program(Compilation *compilation) {
    Reading reading = {.parser = parser_open(compilation, &exalt_grammar),
                       .interactive = compilation->goal.length != 0};
    reading.lexer = exalt_lexer(compilation->source, 1, !reading.interactive);
    Syntax *program = syntax_leaf(&reading.parser, EXALT_LINES, (Token){0});
    while (reading.lexer.cursor < reading.lexer.limit) {
        if (read_statement(&reading)) {
            Syntax *line = reading.parser.result->children[0];
            if (line != NULL) {
                syntax_append(&reading.parser, program, line);
            }
            continue;
        }
        report(&reading.parser);
        const ExaltLexer *lexer = &reading.lexer;
        compilation->unfinished = compilation->diagnostics->error_count == 1 &&
                                  reading.parser.token.kind == 0 &&
                                  (lexer->brackets > 0 || lexer->braces > 0 || lexer->continues);
        recover(&reading);
    }
    parser_close(&reading.parser);
    return program;
}

static void forget_positions(Syntax *node) {
    if (node == NULL) {
        return;
    }
    node->position = (Position){0, 0};
    for (size_t index = 0; index < node->count; index++) {
        forget_positions(node->children[index]);
    }
}

Syntax *exalt_parse_earlier(const Compilation *compilation) {
    if (compilation->earlier.length == 0) {
        return NULL;
    }
    /* The tree points into the text, so that must be the arena's copy. */
    Source *owned = source_new("", compilation->earlier);
    Source source = *owned;
    source.text = arena_copy(compilation->arena, owned->text);
    Diagnostics ignored = {0};
    Compilation past = {.arena = compilation->arena,
                        .source = &source,
                        .diagnostics = &ignored,
                        .goal = compilation->goal};
    Syntax *program = read_program(&past);
    exalt_group(&past, program, NULL);
    forget_positions(program);
    diagnostics_free(&ignored);
    source_free(owned);
    return program;
}

/* At a prompt, a subprogram goes on until its END, and a numbered loop until its REPEAT. */
static void await_closing(Compilation *compilation, const Syntax *program) {
    bool in_subprogram = false;
    int open_loops = 0;
    for (size_t index = 0; index < program->count; index++) {
        const Syntax *line = program->children[index];
        const Syntax *node = exalt_unnumbered(line);
        if (node != NULL) {
            in_subprogram = exalt_is_header(node) || (in_subprogram && node->kind != EXALT_END);
            open_loops += node != line && exalt_opens_loop(node);
            open_loops = node->kind == EXALT_END ? 0 : open_loops - (node->kind == EXALT_REPEAT);
        }
    }
    if (compilation->diagnostics->error_count == 0 && (in_subprogram || open_loops > 0)) {
        compilation->unfinished = true;
        diagnostics_add(compilation->diagnostics, SEVERITY_ERROR,
                        (Position){compilation->source->line_count, 1}, "syntax",
                        "expected %s after this line", open_loops > 0 ? "REPEAT" : "END");
    }
}

Syntax *exalt_parse(Compilation *compilation) {
    if (compilation->goal.length == 0) {
        warn_of_lost_statements(compilation);
    }
    Syntax *program = read_program(compilation);
    exalt_group(compilation, program, exalt_parse_earlier(compilation));
    if (compilation->goal.length != 0) {
        await_closing(compilation, program);
    }
    return program;
}
