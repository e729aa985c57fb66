/* Driving a Lemon parser, and building its tree.
 *
 *     Parser parser = parser_open(compilation, &usm_grammar);
 *     parser_begin(&parser);
 *     while (parser_feed(&parser, token = lex(&lexer)) && token.kind != 0) {}
 *     if (parser.status != PARSER_OK) { ... parser_explain ... }
 *     parser_close(&parser);
 *
 * One Parser can begin again any number of times: for each line, say. */
#ifndef PATOIS_SOURCE_PARSER_H
#define PATOIS_SOURCE_PARSER_H

#include "frontends/source/frontend.h"
#include "runtime/base/limits.h"

/* A level of nesting takes a few symbols of the parser's stack. */
#define PARSER_STACK_SIZE 4000

typedef enum ParserStatus {
    PARSER_OK,
    PARSER_UNEXPECTED,
    PARSER_TOO_DEEP
} ParserStatus;

struct Parser {
    Compilation *compilation;
    const Grammar *grammar;
    void *engine;
    void *context; /* the dialect's own, for its actions */
    Syntax *result;
    ParserStatus status;
    bool is_observed;     /* the compilation wants its tokens or its rules */
    Token token;          /* the latest: after a failure, the one that caused it */
    VECTOR(int) accepted; /* the kinds of the tokens before it */
    const bool *expected; /* while a failure is explained: parser_expects for each kind */
};

Parser parser_open(Compilation *compilation, const Grammar *grammar);
void parser_begin(Parser *parser);

/* Part of parser_feed. */
void parser_observe(const Parser *parser);

/* False once the parse has failed. */
static inline bool parser_feed(Parser *parser, Token token) {
    if (parser->status != PARSER_OK) {
        return false;
    }
    parser->token = token;
    parser->grammar->feed(parser->engine, &parser->token);
    if (UNLIKELY(parser->is_observed)) {
        parser_observe(parser);
    }
    if (parser->status == PARSER_OK && token.kind != 0) {
        VECTOR_PUSH(&parser->accepted, token.kind);
    }
    return parser->status == PARSER_OK;
}
void parser_reject(Parser *parser, ParserStatus status);
void parser_close(Parser *parser);

/* Whether the grammar allows this kind of token after those accepted so far. It replays them all,
 * so it is for messages and recovery, not for every token. */
bool parser_expects(const Parser *parser, int kind);

/* How a dialect's messages name its tokens. */
typedef struct TokenWords {
    /* What users call a kind of token ("an operator", "')'"), or NULL to leave it unsaid. Equal
     * words are said once. The parser is given so that a word can depend on what else is expected:
     * where a number is, every token that starts an expression can be "an expression". */
    const char *(*expected)(const Parser *parser, int kind);
    /* What to call a token that was found, or NULL to quote its text. */
    const char *(*found)(Token token);
} TokenWords;

/* After a failure: "expected ',' or ')', but found 'x'". It lives in the compilation's arena. */
const char *parser_explain(const Parser *parser, const TokenWords *words);

/* A pointer and a count for one or more children. */
#define SYNTAX_LIST(...)                                                                           \
    (Syntax *[]){__VA_ARGS__}, sizeof((Syntax *[]){__VA_ARGS__}) / sizeof(Syntax *)
#define SYNTAX(parser, kind, token, ...)                                                           \
    syntax_node((parser), (kind), (token), SYNTAX_LIST(__VA_ARGS__))

/* A node with the token's text, detail and position. A tree higher than LIMIT_NESTING fails the
 * parse, so no pass needs a depth check of its own. */
Syntax *syntax_node(Parser *parser, int kind, Token token, Syntax *const *children, size_t count);
Syntax *syntax_leaf(Parser *parser, int kind, Token token);

/* Adds a last child, in amortised constant time, and returns the parent. */
Syntax *syntax_append(Parser *parser, Syntax *parent, Syntax *child);

#endif
