#include "frontends/usm/line.h"

void usm_read_line(Line *line, Lexer *lexer) {
    lexer->indent = 0;
    lexer->comment = (Token){0};
    line->tokens.count = 0;
    do {
        VECTOR_PUSH(&line->tokens, usm_lex(lexer));
    } while (VECTOR_LAST(&line->tokens).kind != TOKEN_NEWLINE);
    line->indent = lexer->indent;
}

/* NULL if there is none. */
static const Token *find_token(const Line *line, int kind) {
    for (size_t index = 0; index < line->tokens.count; index++) {
        if (line->tokens.items[index].kind == kind) {
            return &line->tokens.items[index];
        }
    }
    return NULL;
}

bool usm_line_opens(const Line *line) {
    switch (line->tokens.items[0].kind) {
    case TOKEN_IF:
        return find_token(line, TOKEN_BREAK) == NULL && find_token(line, TOKEN_RETURN) == NULL;
    case TOKEN_WHILE:
    case TOKEN_REPEAT:
    case TOKEN_SELECT:
    case TOKEN_CASE:
    case TOKEN_DEFINE:
        return true;
    default:
        return false;
    }
}

void usm_replace_line(Line *line, int lead) {
    const Position position = line->tokens.items[0].position;
    const Token *name = find_token(line, TOKEN_METHOD);
    const Token method = {TOKEN_METHOD, 0, position, name != NULL ? name->text : TEXT(".")};
    line->tokens.count = 0;
    VECTOR_PUSH(&line->tokens, (Token){.kind = lead, .position = position});
    VECTOR_PUSH(&line->tokens,
                lead == TOKEN_DEFINE ? method : (Token){TOKEN_NUMBER, 1, position, TEXT("1")});
    VECTOR_PUSH(&line->tokens, (Token){.kind = TOKEN_NEWLINE, .position = position});
}

static const char *expected_word(const Parser *parser, int kind) {
    static const char *const words[] = {
        [TOKEN_NEWLINE] = "the end of the line",
        [TOKEN_METHOD] = "a method",
        [TOKEN_RELATION] = "a relation (= <> < <= > >=)",
        [TOKEN_PERIOD] = "'.' and a counter",
        [TOKEN_IF] = "'?'",
        [TOKEN_CASE] = "':'",
        [TOKEN_BREAK] = "'\\'",
        [TOKEN_RETURN] = "'}'",
        [TOKEN_NUMBER] = "a value",
        [TOKEN_FIELD] = "a field",
        [TOKEN_RECORD] = "a record",
        [TOKEN_NAME] = "a variable",
    };
    if (parser->accepted.count == 0) {
        return kind == TOKEN_NUMBER ? "a value, a method or one of ? @ # ! : { } \\" : NULL;
    }
    const bool is_place = kind == TOKEN_NAME || kind == TOKEN_FIELD || kind == TOKEN_RECORD;
    if (is_place && parser_expects(parser, TOKEN_NUMBER)) {
        return NULL;
    }
    return (size_t)kind < COUNT_OF(words) ? words[kind] : NULL;
}

static const char *found_word(Token token) {
    return token.kind == TOKEN_NEWLINE ? "the end of the line" : NULL;
}

/* The manual numbers syntax errors by the structure in which they stand. */
static UsmSyntaxError error_of_line(const Line *line, Token culprit) {
    static const UsmSyntaxError by_lead[] = {
        [TOKEN_RETURN] = USM_RETURN_ERROR,     [TOKEN_DEFINE] = USM_SYNTAX_OF_DEFINE,
        [TOKEN_SELECT] = USM_SYNTAX_OF_SELECT, [TOKEN_CASE] = USM_SYNTAX_OF_CASE,
        [TOKEN_REPEAT] = USM_SYNTAX_OF_REPEAT, [TOKEN_WHILE] = USM_SYNTAX_OF_WHILE,
        [TOKEN_IF] = USM_SYNTAX_OF_IF,         [TOKEN_BREAK] = USM_BREAK_ERROR,
    };
    const size_t lead = (size_t)line->tokens.items[0].kind;
    if (lead < COUNT_OF(by_lead) && by_lead[lead] != 0) {
        return by_lead[lead];
    }
    if (culprit.kind == TOKEN_INVALID) {
        return culprit.detail == FLAW_METHOD ? USM_SYNTAX_OF_METHOD : USM_SYNTAX_ERROR;
    }
    const Token *method = find_token(line, TOKEN_METHOD);
    return method != NULL && method->position.column < culprit.position.column
               ? USM_SYNTAX_OF_METHOD
               : USM_SYNTAX_ERROR;
}

static void report_line(const Line *line, const Parser *trial) {
    static const TokenWords words = {expected_word, found_word};
    static const char *const flaws[] = {
        [FLAW_NUMBER] = "expected a number: decimal digits, or hexadecimal ones in upper case",
        [FLAW_RANGE] = "this number does not fit in 32 bits",
        [FLAW_ESCAPE] = "expected '\\' or two upper-case hexadecimal digits, not 00, after '\\'",
        [FLAW_METHOD] = "expected a method's name directly after the period",
    };
    const Token culprit = trial->token;
    const char *flaw = culprit.kind == TOKEN_INVALID ? flaws[culprit.detail] : NULL;
    Position position = culprit.position;
    if (flaw != NULL && culprit.detail == FLAW_ESCAPE) {
        position.column += (uint32_t)culprit.text.length - 1;
    }
    usm_report(trial->compilation, error_of_line(line, culprit), position, "%s",
               flaw != NULL ? flaw : parser_explain(trial, &words));
}

static bool parses_alone(const Line *line, Parser *trial) {
    static const int before_case[] = {TOKEN_SELECT, TOKEN_NUMBER, TOKEN_NEWLINE};
    parser_begin(trial);
    if (line->tokens.items[0].kind == TOKEN_CASE) {
        for (size_t index = 0; index < COUNT_OF(before_case); index++) {
            parser_feed(trial, (Token){.kind = before_case[index]});
        }
    }
    for (size_t index = 0; index < line->tokens.count; index++) {
        parser_feed(trial, line->tokens.items[index]);
    }
    return trial->status == PARSER_OK;
}

void usm_vet_line(Line *line, Parser *trial) {
    if (parses_alone(line, trial)) {
        return;
    }
    report_line(line, trial);
    /* What the line was meant to be is unknown, so the stand-in allows a body and needs none. */
    const int lead = line->tokens.items[0].kind;
    usm_replace_line(line, usm_line_opens(line) || lead == TOKEN_RETURN ? lead : TOKEN_IF);
}
