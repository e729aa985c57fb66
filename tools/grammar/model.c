#include "tools/grammar/model.h"

#include "tools/batch/print.h"

size_t model_find_symbol(const GrammarModel *model, Text name) {
    size_t symbol = 0;
    while (symbol < model->symbols.count && !text_equal(model->symbols.items[symbol].name, name)) {
        symbol++;
    }
    return symbol;
}

static size_t intern(GrammarModel *model, Text name) {
    const size_t symbol = model_find_symbol(model, name);
    if (symbol == model->symbols.count) {
        VECTOR_PUSH(&model->symbols, (GrammarSymbol){.name = name});
    }
    return symbol;
}

static RuleItem read_item(GrammarModel *model, Text word) {
    size_t *symbols = ARENA_ARRAY(&model->arena, size_t, word.length);
    RuleItem item = {symbols, 0};
    size_t start = 0;
    for (size_t end = 0; end <= word.length; end++) {
        if (end == word.length || word.bytes[end] == '|') {
            symbols[item.count++] = intern(model, text_slice(word, start, end));
            start = end + 1;
        }
    }
    return item;
}

/* As Lemon prints it: "sum ::= sum PLUS|MINUS term". */
static void read_rule(GrammarModel *model, Text text) {
    GrammarRule rule = {.left = intern(model, take_word(&text))};
    take_word(&text);
    while (text.length != 0) {
        VECTOR_PUSH(&rule.items, read_item(model, take_word(&text)));
    }
    VECTOR_PUSH(&model->symbols.items[rule.left].rules, model->rules.count);
    VECTOR_PUSH(&model->rules, rule);
}

static void list_nonterminal(GrammarModel *model, size_t symbol) {
    for (size_t index = 0; index < model->nonterminals.count; index++) {
        if (model->nonterminals.items[index] == symbol) {
            return;
        }
    }
    if (symbol < model->symbols.count && !model->symbols.items[symbol].is_token) {
        VECTOR_PUSH(&model->nonterminals, symbol);
    }
}

/* Lemon's tables keep neither the author's order nor the precedences. */
static void read_parser_file(GrammarModel *model, Text file) {
    while (file.length != 0) {
        const Text line = take_line(&file);
        const Text name = {line.bytes, strcspn(line.bytes, " (:\n")};
        if (text_is(name, "%left") || text_is(name, "%right") || text_is(name, "%nonassoc")) {
            VECTOR_PUSH(&model->precedences, (Text){line.bytes + 1, strcspn(line.bytes + 1, ".")});
        } else if (contains_text(line, TEXT("::="))) {
            list_nonterminal(model, model_find_symbol(model, name));
        }
    }
    for (size_t symbol = 0; symbol < model->symbols.count; symbol++) {
        list_nonterminal(model, symbol);
    }
}

static bool read_files(GrammarModel *model, const GrammarFiles *files) {
    const char *failure = lexicon_read_file(&model->lexicon, &model->arena, *files->lexer);
    if (failure == NULL) {
        failure = lexicon_read_block(&model->hints, &model->arena, *files->hints);
    }
    if (failure != NULL) {
        command_error("cannot read grammars/%s at: %.*s", files->dialect,
                      (int)strcspn(failure, "\n"), failure);
        return false;
    }
    const Grammar *grammar = model->dialect->frontend->grammar;
    for (int token = 0; token < grammar->token_count; token++) {
        const Text name = text_from(grammar->symbol_names[token]);
        VECTOR_PUSH(&model->symbols, (GrammarSymbol){.name = name,
                                                     .is_token = true,
                                                     .spelling = lexicon_token(
                                                         &model->lexicon, &model->arena, name)});
    }
    for (int rule = 0; rule < grammar->rule_count; rule++) {
        read_rule(model, text_from(grammar->rule_names[rule]));
    }
    read_parser_file(model, *files->parser);
    return true;
}

bool model_open(GrammarModel *model, const Dialect *dialect) {
    *model = (GrammarModel){.dialect = dialect};
    for (const GrammarFiles *files = grammar_files; files->dialect != NULL; files++) {
        if (strcmp(files->dialect, dialect->name) == 0) {
            return read_files(model, files);
        }
    }
    command_error("this build has no files from grammars/%s", dialect->name);
    return false;
}

void model_close(GrammarModel *model) {
    for (size_t symbol = 0; symbol < model->symbols.count; symbol++) {
        VECTOR_FREE(&model->symbols.items[symbol].rules);
    }
    for (size_t rule = 0; rule < model->rules.count; rule++) {
        VECTOR_FREE(&model->rules.items[rule].items);
    }
    VECTOR_FREE(&model->symbols);
    VECTOR_FREE(&model->rules);
    VECTOR_FREE(&model->nonterminals);
    VECTOR_FREE(&model->precedences);
    lexicon_free(&model->lexicon);
    lexicon_free(&model->hints);
    arena_free(&model->arena);
}
