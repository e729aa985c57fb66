#include "tools/grammar/productions.h"

const char *const production_group_titles[GROUP_COUNT] = {"Rules", "Tokens", "Parts of tokens"};

/* Any expression, seen as a sequence. */
typedef struct Items {
    const Expression *const *parts;
    size_t count;
} Items;

static Items items_of(const Expression *const *expression) {
    return (*expression)->kind == EXPRESSION_SEQUENCE
               ? (Items){(*expression)->parts, (*expression)->count}
               : (Items){expression, 1};
}

static bool starts_with(const Expression *expression, const Expression *first) {
    const Items items = items_of(&expression);
    return items.count != 0 && expression_equal(items.parts[0], first);
}

static const Expression *without_first(Arena *arena, const Expression *expression) {
    const Items items = items_of(&expression);
    return expression_sequence(arena, items.parts + 1, items.count - 1);
}

/* a b | a c | d  becomes  a (b | c) | d. It uses up the list. */
static const Expression *factor(Arena *arena, Expressions *alternatives) {
    Expressions choices = {0};
    for (size_t index = 0; index < alternatives->count; index++) {
        const Expression *alternative = alternatives->items[index];
        if (alternative != NULL && !expression_is_empty(alternative)) {
            const Expression *first = items_of(&alternative).parts[0];
            Expressions tails = {0};
            for (size_t other = index; other < alternatives->count; other++) {
                if (alternatives->items[other] != NULL &&
                    starts_with(alternatives->items[other], first)) {
                    VECTOR_PUSH(&tails, without_first(arena, alternatives->items[other]));
                    alternatives->items[other] = NULL;
                }
            }
            alternative = expression_pair(arena, first, factor(arena, &tails));
        }
        if (alternative != NULL) {
            VECTOR_PUSH(&choices, alternative);
        }
    }
    const Expression *choice = expression_choice(arena, choices.items, choices.count);
    VECTOR_FREE(&choices);
    VECTOR_FREE(alternatives);
    return choice;
}

/* first more*, which is a list with separators if `more` ends with `first`. */
static const Expression *loop(Arena *arena, const Expression *first, const Expression *more) {
    const Items head = items_of(&first);
    const Items tail = items_of(&more);
    if (head.count != 0 && tail.count >= head.count) {
        const size_t split = tail.count - head.count;
        if (expression_equal(first, expression_sequence(arena, tail.parts + split, head.count))) {
            return expression_repeat(arena, first, expression_sequence(arena, tail.parts, split));
        }
    }
    return expression_pair(arena, first,
                           expression_optional(arena, expression_repeat(arena, more, NULL)));
}

static const Expression *name_of(GrammarModel *model, size_t symbol) {
    const GrammarSymbol *named = &model->symbols.items[symbol];
    if (named->spelling != NULL && named->spelling->kind == EXPRESSION_LITERAL) {
        return named->spelling;
    }
    return expression_new(&model->arena,
                          (Expression){.kind = EXPRESSION_NAME, .text = named->name});
}

static const Expression *right_side(GrammarModel *model, const GrammarRule *rule) {
    const Expression *sequence = expression_sequence(&model->arena, NULL, 0);
    for (size_t index = 0; index < rule->items.count; index++) {
        const RuleItem *item = &rule->items.items[index];
        const Expression **names = ARENA_ARRAY(&model->arena, const Expression *, item->count);
        for (size_t option = 0; option < item->count; option++) {
            names[option] = name_of(model, item->symbols[option]);
        }
        sequence = expression_pair(&model->arena, sequence,
                                   expression_choice(&model->arena, names, item->count));
    }
    return sequence;
}

static const Expression *define_nonterminal(GrammarModel *model, size_t symbol) {
    const GrammarSymbol *nonterminal = &model->symbols.items[symbol];
    const Expression *itself = name_of(model, symbol);
    Expressions beginnings = {0};
    Expressions continuations = {0};
    for (size_t index = 0; index < nonterminal->rules.count; index++) {
        const Expression *side =
            right_side(model, &model->rules.items[nonterminal->rules.items[index]]);
        if (starts_with(side, itself)) {
            VECTOR_PUSH(&continuations, without_first(&model->arena, side));
        } else {
            VECTOR_PUSH(&beginnings, side);
        }
    }
    const Expression *first = factor(&model->arena, &beginnings);
    return continuations.count == 0
               ? first
               : loop(&model->arena, first, factor(&model->arena, &continuations));
}

bool production_mentions(const Expression *expression, Text name) {
    if (expression == NULL || expression->kind == EXPRESSION_CLASS) {
        return false;
    }
    for (size_t index = 0; index < expression->count; index++) {
        if (production_mentions(expression->parts[index], name)) {
            return true;
        }
    }
    return expression->kind == EXPRESSION_NAME && text_equal(expression->text, name);
}

static bool is_mentioned(const Definitions *group, Text name) {
    for (size_t index = 0; index < group->count; index++) {
        if (production_mentions(group->items[index].expression, name)) {
            return true;
        }
    }
    return false;
}

/* The lexer's names get a prefix, since `name` may be a nonterminal too. */
static Text fragment_name(Arena *arena, Text name) {
    return arena_format(arena, "_%.*s", TEXT_ARGUMENTS(name));
}

static const Expression *rename_fragments(Arena *arena, const Expression *expression) {
    if (expression == NULL || expression->kind == EXPRESSION_CLASS) {
        return expression;
    }
    Expression copy = *expression;
    const Expression **parts = ARENA_ARRAY(arena, const Expression *, copy.count + 1);
    for (size_t index = 0; index < copy.count; index++) {
        parts[index] = rename_fragments(arena, expression->parts[index]);
    }
    copy.parts = copy.count == 0 ? NULL : parts;
    copy.text = copy.kind == EXPRESSION_NAME ? fragment_name(arena, copy.text) : copy.text;
    return expression_new(arena, copy);
}

Productions productions_derive(GrammarModel *model) {
    Arena *arena = &model->arena;
    Productions productions = {0};
    Definitions *rules = &productions.groups[GROUP_RULES];
    Definitions *tokens = &productions.groups[GROUP_TOKENS];
    Definitions *fragments = &productions.groups[GROUP_FRAGMENTS];
    for (size_t index = 0; index < model->nonterminals.count; index++) {
        const size_t symbol = model->nonterminals.items[index];
        VECTOR_PUSH(rules, (Definition){model->symbols.items[symbol].name,
                                        define_nonterminal(model, symbol)});
    }
    for (size_t symbol = 0; symbol < model->symbols.count; symbol++) {
        const GrammarSymbol *token = &model->symbols.items[symbol];
        if (token->is_token && is_mentioned(rules, token->name)) {
            VECTOR_PUSH(tokens,
                        (Definition){token->name, rename_fragments(arena, token->spelling)});
        }
    }
    /* A fragment can use only those before it. */
    for (size_t index = model->lexicon.definitions.count; index-- > 0;) {
        const Definition *fragment = &model->lexicon.definitions.items[index];
        const Text name = fragment_name(arena, fragment->name);
        if (is_mentioned(tokens, name) || is_mentioned(fragments, name)) {
            VECTOR_PUSH(fragments,
                        (Definition){name, rename_fragments(arena, fragment->expression)});
        }
    }
    return productions;
}

void productions_free(Productions *productions) {
    for (size_t group = 0; group < GROUP_COUNT; group++) {
        VECTOR_FREE(&productions->groups[group]);
    }
}
