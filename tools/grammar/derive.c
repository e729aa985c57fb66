/* One path down the tree leads to the chosen rule. It and the branches beside it wander at random
 * while their shared fuel lasts. After that each step is one that brings the goal nearer, or the
 * tree lower, so every derivation ends. */
#include "tools/grammar/derive.h"

#include <limits.h>

enum {
    FAR = INT_MAX / 2,
    MOST_FUEL = 16
};

typedef struct Derivation {
    const Deriver *deriver;
    size_t target;
    const unsigned *distances; /* to the target's left side */
    size_t fuel;
    Sentence *sentence;
} Derivation;

/* Picks one of a stream of candidates, each as likely as the next. */
typedef struct Lottery {
    size_t tickets;
    size_t winner;
} Lottery;

static void enter(Lottery *lottery, Random *random, size_t candidate) {
    if (random_one_in(random, ++lottery->tickets)) {
        lottery->winner = candidate;
    }
}

/* An item with several symbols is of tokens, so its first speaks for all. */
static unsigned rule_height(const GrammarRule *rule, const unsigned *heights) {
    unsigned highest = 0;
    for (size_t index = 0; index < rule->items.count; index++) {
        const unsigned height = heights[rule->items.items[index].symbols[0]];
        highest = height > highest ? height : highest;
    }
    return highest + 1;
}

static unsigned rule_distance(const GrammarRule *rule, const unsigned *distances) {
    unsigned nearest = FAR;
    for (size_t index = 0; index < rule->items.count; index++) {
        const unsigned distance = distances[rule->items.items[index].symbols[0]];
        nearest = distance < nearest ? distance : nearest;
    }
    return nearest + 1;
}

/* Lowers each nonterminal's figure to the least that any of its rules gives. */
static void settle(const GrammarModel *model, unsigned *figures,
                   unsigned (*figure_of)(const GrammarRule *, const unsigned *)) {
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t index = 0; index < model->rules.count; index++) {
            const GrammarRule *rule = &model->rules.items[index];
            const unsigned figure = figure_of(rule, figures);
            if (figure < figures[rule->left]) {
                figures[rule->left] = figure;
                changed = true;
            }
        }
    }
}

Deriver deriver_open(const GrammarModel *model, size_t root, Random *random) {
    Deriver deriver = {.model = model, .random = random, .root = root};
    deriver.heights = ARENA_ARRAY(&deriver.arena, unsigned, model->symbols.count);
    deriver.distances = ARENA_ARRAY(&deriver.arena, unsigned *, model->symbols.count);
    for (size_t symbol = 0; symbol < model->symbols.count; symbol++) {
        deriver.heights[symbol] = model->symbols.items[symbol].is_token ? 0 : FAR;
    }
    settle(model, deriver.heights, rule_height);
    return deriver;
}

void deriver_close(Deriver *deriver) {
    arena_free(&deriver->arena);
}

static const unsigned *distances_to(Deriver *deriver, size_t rule) {
    const GrammarModel *model = deriver->model;
    const size_t goal = model->rules.items[rule].left;
    if (deriver->distances[goal] == NULL) {
        unsigned *distances = ARENA_ARRAY(&deriver->arena, unsigned, model->symbols.count);
        for (size_t symbol = 0; symbol < model->symbols.count; symbol++) {
            distances[symbol] = symbol == goal ? 0 : FAR;
        }
        settle(model, distances, rule_distance);
        deriver->distances[goal] = distances;
    }
    return deriver->distances[goal];
}

bool deriver_reaches(Deriver *deriver, size_t rule) {
    return distances_to(deriver, rule)[deriver->root] < FAR;
}

static bool wanders(Derivation *derivation) {
    const bool wandering = derivation->fuel != 0 && random_one_in(derivation->deriver->random, 2);
    derivation->fuel -= wandering;
    return wandering;
}

static size_t choose_rule(const Derivation *derivation, size_t symbol, bool steering,
                          bool wandering) {
    const Deriver *deriver = derivation->deriver;
    const GrammarSymbol *nonterminal = &deriver->model->symbols.items[symbol];
    const unsigned *figures = steering ? derivation->distances : deriver->heights;
    Lottery lottery = {0, derivation->target};
    for (size_t index = 0; index < nonterminal->rules.count; index++) {
        const size_t number = nonterminal->rules.items[index];
        const GrammarRule *rule = &deriver->model->rules.items[number];
        const unsigned figure =
            steering ? rule_distance(rule, figures) : rule_height(rule, figures);
        if (wandering ? figure < FAR : figure == figures[symbol]) {
            enter(&lottery, deriver->random, number);
        }
    }
    return lottery.winner;
}

/* The item through which the way to the target goes on. */
static size_t choose_item(const Derivation *derivation, const GrammarRule *rule, bool wandering) {
    const unsigned limit = wandering ? FAR : rule_distance(rule, derivation->distances);
    Lottery lottery = {0};
    for (size_t index = 0; index < rule->items.count; index++) {
        if (derivation->distances[rule->items.items[index].symbols[0]] < limit) {
            enter(&lottery, derivation->deriver->random, index);
        }
    }
    return lottery.winner;
}

static void expand(Derivation *derivation, size_t symbol, bool steering) {
    const GrammarModel *model = derivation->deriver->model;
    if (model->symbols.items[symbol].is_token) {
        VECTOR_PUSH(derivation->sentence, symbol);
        return;
    }
    /* At the target's own nonterminal no rule is nearer, so the lottery's default wins. */
    const bool wandering = wanders(derivation);
    const size_t number = choose_rule(derivation, symbol, steering, wandering);
    const GrammarRule *rule = &model->rules.items[number];
    const size_t steered = steering && number != derivation->target
                               ? choose_item(derivation, rule, wandering)
                               : rule->items.count;
    for (size_t index = 0; index < rule->items.count; index++) {
        const RuleItem *item = &rule->items.items[index];
        expand(derivation, item->symbols[random_below(derivation->deriver->random, item->count)],
               index == steered);
    }
}

void deriver_derive(Deriver *deriver, size_t rule, Sentence *sentence) {
    const size_t fuel = random_below(deriver->random, MOST_FUEL);
    Derivation derivation = {deriver, rule, distances_to(deriver, rule), fuel, sentence};
    sentence->count = 0;
    expand(&derivation, deriver->root, true);
}
