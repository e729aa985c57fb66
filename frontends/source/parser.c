#include "frontends/source/parser.h"

#include "frontends/source/reductions.h"
#include "runtime/base/encoding.h"

enum {
    LONGEST_QUOTATION = 40
};

typedef VECTOR(int) StateStack;

Parser parser_open(Compilation *compilation, const Grammar *grammar) {
    return (Parser){.compilation = compilation,
                    .grammar = grammar,
                    .is_observed =
                        compilation->token_listing != NULL || compilation->reduced_rules != NULL,
                    .engine = memory_allocate(grammar->engine_size)};
}

void parser_begin(Parser *parser) {
    parser->result = NULL;
    parser->status = PARSER_OK;
    parser->accepted.count = 0;
    parser->grammar->start(parser->engine, parser);
}

void parser_reject(Parser *parser, ParserStatus status) {
    if (parser->status == PARSER_OK) {
        parser->status = status;
    }
}

void parser_close(Parser *parser) {
    memory_free(parser->engine);
    VECTOR_FREE(&parser->accepted);
}

/* Makes the moves that the parser would make for one token. False if it would reject it. */
static bool walk(const Grammar *grammar, StateStack *states, int kind) {
    for (;;) {
        const GrammarStep step = grammar->step(VECTOR_LAST(states), kind);
        if (step.kind == STEP_SHIFT) {
            VECTOR_PUSH(states, step.next);
        }
        if (step.kind != STEP_REDUCE) {
            return step.kind != STEP_ERROR;
        }
        states->count -= (size_t)step.length;
        const int next = grammar->state_after(VECTOR_LAST(states), step.next);
        VECTOR_PUSH(states, next);
    }
}

static StateStack replay_accepted(const Parser *parser) {
    StateStack states = {0};
    VECTOR_PUSH(&states, 0);
    for (size_t index = 0; index < parser->accepted.count; index++) {
        walk(parser->grammar, &states, parser->accepted.items[index]);
    }
    return states;
}

static bool replay(const Parser *parser, int last_kind) {
    StateStack states = replay_accepted(parser);
    const bool allowed = walk(parser->grammar, &states, last_kind);
    VECTOR_FREE(&states);
    return allowed;
}

bool parser_expects(const Parser *parser, int kind) {
    return parser->expected != NULL ? parser->expected[kind] : replay(parser, kind);
}

/* Replays the tokens once, and then tries each kind on a copy of the stack. */
static const bool *list_expected(const Parser *parser) {
    const Grammar *grammar = parser->grammar;
    bool *expected = ARENA_ARRAY(parser->compilation->arena, bool, (size_t)grammar->token_count);
    StateStack states = replay_accepted(parser);
    StateStack trial = {0};
    for (int kind = 0; kind < grammar->token_count; kind++) {
        trial.count = 0;
        for (size_t index = 0; index < states.count; index++) {
            VECTOR_PUSH(&trial, states.items[index]);
        }
        expected[kind] = walk(grammar, &trial, kind);
    }
    VECTOR_FREE(&trial);
    VECTOR_FREE(&states);
    return expected;
}

static COLD void list_token(const Parser *parser, Token token) {
    Buffer *out = parser->compilation->token_listing;
    buffer_format(out, "%u:%u\t%s\t", token.position.line, token.position.column,
                  token.kind == 0 ? "END" : parser->grammar->symbol_names[token.kind]);
    buffer_append_quoted(out, token.text);
    buffer_append_byte(out, '\n');
}

void parser_observe(const Parser *parser) {
    const Compilation *compilation = parser->compilation;
    if (compilation->token_listing != NULL) {
        list_token(parser, parser->token);
    }
    if (compilation->reduced_rules != NULL && parser->token.kind == 0 &&
        parser->status == PARSER_OK) {
        reductions_note(parser->grammar, parser->accepted.items, parser->accepted.count,
                        compilation->reduced_rules);
    }
}

static void explain_expected(Buffer *out, const Parser *parser, const TokenWords *words) {
    VECTOR(const char *) said = {0};
    /* The end of the input is kind 0, and reads best last. */
    for (int turn = 1; turn <= parser->grammar->token_count; turn++) {
        const int kind = turn % parser->grammar->token_count;
        const char *word = parser_expects(parser, kind) ? words->expected(parser, kind) : NULL;
        for (size_t index = 0; word != NULL && index < said.count; index++) {
            word = strcmp(word, said.items[index]) == 0 ? NULL : word;
        }
        if (word != NULL) {
            VECTOR_PUSH(&said, word);
        }
    }
    for (size_t index = 0; index < said.count; index++) {
        const char *joint = index + 1 == said.count ? " or " : ", ";
        buffer_format(out, "%s%s", index == 0 ? "expected " : joint, said.items[index]);
    }
    buffer_append_string(out, said.count == 0 ? "did not expect " : ", but found ");
    VECTOR_FREE(&said);
}

static void explain_found(Buffer *out, const Parser *parser, const TokenWords *words) {
    const Token token = parser->token;
    const Text line = source_line(parser->compilation->source, token.position.line);
    const char *name = NULL;
    if (token.position.column >= 1 && token.position.column <= line.length) {
        name = encoding_name_lookalike(text_slice(line, token.position.column - 1, line.length));
    }
    if (name == NULL && words->found != NULL) {
        name = words->found(token);
    }
    if (name != NULL) {
        buffer_append_string(out, name);
    } else if (token.kind == 0) {
        buffer_append_string(out, "the end of the text");
    } else if (token.text.length == 1 && (token.text.bytes[0] < ' ' || token.text.bytes[0] > '~')) {
        buffer_format(out, "the byte %u", (unsigned char)token.text.bytes[0]);
    } else if (token.text.length > LONGEST_QUOTATION) {
        buffer_format(out, "'%.*s...'", LONGEST_QUOTATION, token.text.bytes);
    } else {
        buffer_format(out, "'%.*s'", TEXT_ARGUMENTS(token.text));
    }
}

const char *parser_explain(const Parser *parser, const TokenWords *words) {
    Arena *arena = parser->compilation->arena;
    if (parser->status == PARSER_TOO_DEEP) {
        return arena_format(arena, "this is nested more than %d levels deep", LIMIT_NESTING).bytes;
    }
    Buffer out = {0};
    Parser informed = *parser;
    informed.expected = list_expected(parser);
    explain_expected(&out, &informed, words);
    explain_found(&out, parser, words);
    const char *message = arena_copy(arena, buffer_text(&out)).bytes;
    buffer_free(&out);
    return message;
}

static void rise_above(Parser *parser, Syntax *parent, const Syntax *child) {
    if (child == NULL || child->height < parent->height) {
        return;
    }
    if (child->height < LIMIT_NESTING) {
        parent->height = (uint16_t)(child->height + 1);
    } else {
        parser_reject(parser, PARSER_TOO_DEEP);
    }
}

Syntax *syntax_leaf(Parser *parser, int kind, Token token) {
    Syntax *node = ARENA_NEW(parser->compilation->arena, Syntax);
    *node = (Syntax){(uint16_t)kind, 1, token.detail, token.position, token.text, 0, NULL};
    return node;
}

Syntax *syntax_node(Parser *parser, int kind, Token token, Syntax *const *children, size_t count) {
    Syntax *node = syntax_leaf(parser, kind, token);
    node->children = arena_list(parser->compilation->arena, children, count);
    node->count = (uint32_t)count;
    for (size_t index = 0; index < count; index++) {
        rise_above(parser, node, children[index]);
    }
    return node;
}

Syntax *syntax_append(Parser *parser, Syntax *parent, Syntax *child) {
    parent->children = arena_list_grow(parser->compilation->arena, parent->children, parent->count);
    parent->children[parent->count++] = child;
    rise_above(parser, parent, child);
    return parent;
}
