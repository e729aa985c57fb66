/* Constant subscripts in indirection. Real programs walk their data by building names, such as
 * ^DD(2,.01,"V"), so nearly every text is new though only a few hundred shapes occur. */
#include "frontends/mumps/lexer.h"
#include "frontends/mumps/lower/lower.h"
#include "frontends/mumps/passes.h"
#include "grammars/mumps/parser.h"

enum {
    LONGEST_TEXT = 512,
    DEEPEST_PARENTHESES = 63
};

static bool is_literal(int kind) {
    return kind == TOKEN_DIGITS || kind == TOKEN_NUMBER || kind == TOKEN_STRING;
}

static LiftedLiteral lift_token(Arena *arena, Token token) {
    Compilation compilation = {.arena = arena};
    Lowering lowering = {.ir = {.arena = arena}, .compilation = &compilation};
    const Syntax literal = {.kind = token.kind == TOKEN_STRING ? SYNTAX_STRING : SYNTAX_NUMBER,
                            .text = token.text};
    return (LiftedLiteral){.spelling = token.text, .value = lower_value(&lowering, &literal)};
}

/* Those that are a whole member of a list which follows a name. */
size_t mumps_lift(Arena *arena, Text text, LiftedLiteral *literals) {
    char line[LONGEST_TEXT + 1];
    if (text.length > LONGEST_TEXT || memchr(text.bytes, '\n', text.length) != NULL) {
        return 0;
    }
    *text_copy(line, text) = '\n';
    Lexer lexer = lexer_open(text, line, 1, START_OPERAND);
    uint64_t follows_name = 0; /* a bit for each open parenthesis */
    size_t count = 0;
    Token previous = {0};
    bool is_candidate = false;
    for (Token token = lexer_next(&lexer); token.kind != 0 && count < LIMIT_LIFTED_LITERALS &&
                                           (unsigned)lexer.depth < DEEPEST_PARENTHESES;
         previous = token, token = lexer_next(&lexer)) {
        const uint64_t innermost = UINT64_C(1) << lexer.depth;
        if (is_candidate && (token.kind == TOKEN_COMMA || token.kind == TOKEN_CLOSING)) {
            literals[count++] = lift_token(arena, previous);
        }
        follows_name &= innermost * 2 - 1;
        if (token.kind == TOKEN_OPENING && previous.kind == TOKEN_NAME) {
            follows_name |= innermost;
        }
        is_candidate = is_literal(token.kind) && (follows_name & innermost) != 0 &&
                       (previous.kind == TOKEN_COMMA || previous.kind == TOKEN_OPENING);
    }
    return count;
}

IrNode *lifted_parameters(Lowering *lowering) {
    for (size_t index = 0; index < lowering->compilation->lifted_count; index++) {
        if (index == 0) {
            lowering->parameters = ir_node(&lowering->ir, IR_PARAMETERS, NULL, 0);
        }
        ir_append(&lowering->ir, lowering->parameters, ir_temporary(&lowering->ir, TYPE_ANY));
    }
    return lowering->parameters;
}

IrNode *lifted_parameter(Lowering *lowering, const Syntax *literal) {
    const Compilation *compilation = lowering->compilation;
    for (size_t index = 0; index < compilation->lifted_count; index++) {
        LiftedLiteral *lifted = &compilation->lifted[index];
        if ((literal->kind == SYNTAX_NUMBER || literal->kind == SYNTAX_STRING) &&
            lifted->spelling.bytes == literal->text.bytes) {
            lifted->is_used = true;
            return lowering->parameters->children[index];
        }
    }
    return NULL;
}
