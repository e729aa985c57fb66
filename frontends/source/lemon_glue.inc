/* Makes a Lemon parser into a Grammar. It needs the parser's private tables, so each parser.y
 * includes it in its %code section:
 *
 *     %name usm_engine
 *     %token_prefix TOKEN_
 *     %token_type {Token}
 *     %default_type {Syntax *}
 *     %extra_context {Parser *parser}
 *     %stack_size PARSER_STACK_SIZE
 *     %include { #include "frontends/source/parser.h" }
 *     %syntax_error { parser_reject(parser, PARSER_UNEXPECTED); }
 *     %stack_overflow { parser_reject(parser, PARSER_TOO_DEEP); }
 *     %code {
 *     #define GRAMMAR usm_grammar
 *     #define ENGINE_START usm_engineInit
 *     #define ENGINE_FEED usm_engine
 *     #include "frontends/source/lemon_glue.inc"
 *     }
 *
 * The start rule's action stores the tree in parser->result. */

static void grammar_start(void *engine, Parser *parser) {
    ENGINE_START(engine, parser);
}

/* Flattening puts Lemon's table look-ups and reductions into one loop. */
__attribute__((flatten)) static void grammar_feed(void *engine, const Token *token) {
    ENGINE_FEED(engine, token->kind, *token);
}

static GrammarStep grammar_step(int state, int token) {
    const int action = yy_find_shift_action((YYCODETYPE)token, (YYACTIONTYPE)state);
    if (action >= YY_MIN_REDUCE) {
        const int rule = action - YY_MIN_REDUCE;
        return (GrammarStep){STEP_REDUCE, rule, -yyRuleInfoNRhs[rule]};
    }
    if (action <= YY_MAX_SHIFT) {
        return (GrammarStep){STEP_SHIFT, action, 0};
    }
    if (action <= YY_MAX_SHIFTREDUCE) {
        /* Lemon folds a state whose only move is a reduction into the shift that reaches it. */
        return (GrammarStep){STEP_SHIFT, action + YY_MIN_REDUCE - YY_MIN_SHIFTREDUCE, 0};
    }
    return (GrammarStep){action == YY_ACCEPT_ACTION ? STEP_ACCEPT : STEP_ERROR, 0, 0};
}

static int grammar_state_after(int state, int rule) {
    return yy_find_reduce_action((YYACTIONTYPE)state, yyRuleInfoLhs[rule]);
}

const Grammar GRAMMAR = {
    .token_count = YYNTOKEN,
    .rule_count = YYNRULE,
    .symbol_names = yyTokenName,
    .rule_names = yyRuleName,
    .engine_size = sizeof(yyParser),
    .start = grammar_start,
    .feed = grammar_feed,
    .step = grammar_step,
    .state_after = grammar_state_after,
};
