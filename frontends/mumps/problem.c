#include "frontends/mumps/problem.h"

#include "frontends/mumps/goal.h"
#include "grammars/mumps/parser.h"

static const struct {
    const char *finding;
    const char *error;
} codes[] = {
#define PROBLEM(identifier, finding_code, error_code) {finding_code, error_code},
    MUMPS_PROBLEMS(PROBLEM)
#undef PROBLEM
};

const char *problem_error_code(Problem problem) {
    return codes[problem].error;
}

Syntax *problem_report(Compilation *compilation, Problem problem, Position position,
                       const char *message) {
    if (compilation->checking) {
        diagnostics_add(compilation->diagnostics, SEVERITY_ERROR, position, codes[problem].finding,
                        "%s", message);
    }
    Syntax *error = ARENA_NEW(compilation->arena, Syntax);
    *error = (Syntax){SYNTAX_ERROR, 1, (int32_t)problem, position, text_from(message), 0, NULL};
    return error;
}

/* What to call a token that is expected. A row with a witness applies only where that is expected
 * too, and so stands for a whole construct: where a number may come, so may any expression. The
 * first row that applies is used, and a token without one goes unsaid. */
static const struct {
    int kind;
    int witness;
    const char *words;
} expectations[] = {
    {TOKEN_SET, 0, "a command"},
    {TOKEN_NUMBER, 0, "an expression"},
    {TOKEN_POWER, 0, "an operator"},
    {TOKEN_SORTS_AFTER, TOKEN_POWER, NULL},
    {TOKEN_SORTS_AFTER, 0, "a relational or logical operator"},
    {TOKEN_NAME, TOKEN_NUMBER, NULL},
    {TOKEN_NAME, TOKEN_DIGITS, "a label"},
    {TOKEN_NAME, TOKEN_STRUCTURED, "a variable"},
    {TOKEN_NAME, 0, "a name"},
    {TOKEN_REPEAT, TOKEN_POWER, NULL},
    {TOKEN_REPEAT, 0, "a repeat count"},
    {TOKEN_CODES, 0, "a pattern code"},
    {TOKEN_STRING, TOKEN_NUMBER, NULL},
    {TOKEN_STRING, 0, "a string"},
    {TOKEN_KEYWORD, 0, "a parameter"},
    {TOKEN_BANG, TOKEN_QUESTION, "a format"},
    {TOKEN_EQUAL, TOKEN_SORTS_AFTER, NULL},
    {TOKEN_EQUAL, 0, "'='"},
    {TOKEN_OPENING, TOKEN_NUMBER, NULL},
    {TOKEN_OPENING, TOKEN_POWER, NULL},
    {TOKEN_OPENING, 0, "'('"},
    {TOKEN_RIGHT_BRACKET, TOKEN_SORTS_AFTER, NULL},
    {TOKEN_RIGHT_BRACKET, 0, "']'"},
    {TOKEN_BAR, TOKEN_POWER, "'|'"},
    {TOKEN_CLOSING, 0, "')'"},
    {TOKEN_COMMA, 0, "','"},
    {TOKEN_COLON, 0, "':'"},
    {TOKEN_GAP, TOKEN_SET, NULL},
    {TOKEN_GAP, 0, "a space"},
    {TOKEN_SPACE, 0, "one space and an argument"},
    {TOKEN_WIDE_GAP, 0, "two spaces"},
    {0, 0, "the end of the line"},
};

static const char *name_expected(const Parser *parser, int kind) {
    for (size_t row = 0; row < COUNT_OF(expectations); row++) {
        const int witness = expectations[row].witness;
        if (expectations[row].kind == kind && (witness == 0 || parser_expects(parser, witness))) {
            return expectations[row].words;
        }
    }
    return NULL;
}

static const char *name_found(Token token) {
    switch (token.kind) {
    case 0:
        return "the end of the line";
    case TOKEN_SPACE:
        return "an argument";
    case TOKEN_GAP:
        return "a space";
    case TOKEN_WIDE_GAP:
        return "no argument";
    case TOKEN_COMMENT:
        return "a comment";
    case TOKEN_UNCLOSED_STRING:
        return "a string with no closing quote";
    default:
        return NULL;
    }
}

static Problem classify(const Parser *parser) {
    static const struct {
        int expected;
        Problem problem;
    } signs[] = {
        {TOKEN_SET, PROBLEM_COMMAND_EXPECTED},   {TOKEN_NUMBER, PROBLEM_EXPRESSION_EXPECTED},
        {TOKEN_DIGITS, PROBLEM_LABEL_EXPECTED},  {TOKEN_NAME, PROBLEM_VARIABLE_EXPECTED},
        {TOKEN_CODES, PROBLEM_PATTERN_EXPECTED}, {TOKEN_CLOSING, PROBLEM_PARENTHESIS_EXPECTED},
        {TOKEN_COMMENT, PROBLEM_END_EXPECTED},   {TOKEN_EQUAL, PROBLEM_EQUAL_EXPECTED},
    };
    if (parser->status == PARSER_TOO_DEEP) {
        return PROBLEM_TOO_DEEP;
    }
    for (size_t row = 0; row < COUNT_OF(signs); row++) {
        if (parser_expects(parser, signs[row].expected)) {
            return signs[row].problem;
        }
    }
    return PROBLEM_END_EXPECTED;
}

Syntax *problem_report_parse(const Parser *parser) {
    static const TokenWords words = {name_expected, name_found};
    const bool is_indirection = goal_named(parser->compilation->goal).kind > GOAL_ZTRAP;
    const Problem problem =
        is_indirection && parser_expects(parser, 0) ? PROBLEM_EXTRA_TEXT : classify(parser);
    return problem_report(parser->compilation, problem, parser->token.position,
                          parser_explain(parser, &words));
}
