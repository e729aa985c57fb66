/* Walks the parser's own tables. They skip a rule such as `atom ::= variable` if it has no action,
 * and go straight to the state after an atom. That shows when a later rule, which wants an atom,
 * finds a variable on the stack. The grammar is unambiguous, so just one chain of such rules leads
 * from the one to the other. */
#include "frontends/source/reductions.h"

#include "runtime/base/vector.h"

#include <ctype.h>

typedef struct Stacked {
    int state;
    Text symbol;
} Stacked;

/* A rule whose right side is one nonterminal. */
typedef struct UnitRule {
    int number;
    Text left;
    Text right;
} UnitRule;

typedef struct Replay {
    const Grammar *grammar;
    bool *reduced_rules;
    VECTOR(Stacked) stack;
    VECTOR(UnitRule) unit_rules;
} Replay;

static Text next_word(const char **cursor) {
    const Text word = {*cursor, strcspn(*cursor, " ")};
    *cursor += word.length + (word.bytes[word.length] == ' ');
    return word;
}

static bool is_nonterminal(Text symbol) {
    return islower((unsigned char)symbol.bytes[0]);
}

/* Gives the left side, and leaves the cursor at the right side. */
static Text open_rule(const Grammar *grammar, int number, const char **cursor) {
    *cursor = grammar->rule_names[number];
    const Text left = next_word(cursor);
    next_word(cursor);
    return left;
}

static void list_unit_rules(Replay *replay) {
    for (int number = 0; number < replay->grammar->rule_count; number++) {
        const char *cursor = NULL;
        const Text left = open_rule(replay->grammar, number, &cursor);
        const Text right = next_word(&cursor);
        if (is_nonterminal(right) && *cursor == '\0') {
            VECTOR_PUSH(&replay->unit_rules, (UnitRule){number, left, right});
        }
    }
}

static bool note_chain(const Replay *replay, Text wanted, Text found) {
    if (text_equal(wanted, found)) {
        return true;
    }
    for (size_t index = 0; index < replay->unit_rules.count; index++) {
        const UnitRule *rule = &replay->unit_rules.items[index];
        if (text_equal(rule->left, wanted) && note_chain(replay, rule->right, found)) {
            replay->reduced_rules[rule->number] = true;
            return true;
        }
    }
    return false;
}

static void reduce(Replay *replay, GrammarStep step) {
    const char *cursor = NULL;
    const Text left = open_rule(replay->grammar, step.next, &cursor);
    replay->reduced_rules[step.next] = true;
    replay->stack.count -= (size_t)step.length;
    for (size_t index = 0; index < (size_t)step.length; index++) {
        const Text wanted = next_word(&cursor);
        if (is_nonterminal(wanted)) {
            note_chain(replay, wanted, replay->stack.items[replay->stack.count + index].symbol);
        }
    }
    const int state = replay->grammar->state_after(VECTOR_LAST(&replay->stack).state, step.next);
    VECTOR_PUSH(&replay->stack, (Stacked){state, left});
}

void reductions_note(const Grammar *grammar, const int *kinds, size_t count, bool *reduced_rules) {
    Replay replay = {.grammar = grammar};
    replay.reduced_rules = reduced_rules;
    list_unit_rules(&replay);
    VECTOR_PUSH(&replay.stack, (Stacked){0});
    for (size_t index = 0; index <= count; index++) {
        const int kind = index < count ? kinds[index] : 0;
        GrammarStep step = grammar->step(VECTOR_LAST(&replay.stack).state, kind);
        for (; step.kind == STEP_REDUCE;
             step = grammar->step(VECTOR_LAST(&replay.stack).state, kind)) {
            reduce(&replay, step);
        }
        VECTOR_PUSH(&replay.stack, (Stacked){.state = step.next});
    }
    VECTOR_FREE(&replay.stack);
    VECTOR_FREE(&replay.unit_rules);
}
