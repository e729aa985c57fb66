/* The condition flag. Testing a condition imports as `t = c; flag = t; if t { ... }`, and its
 * alternative as `if not flag { ... }`. Such pairs are joined, and then most stores are dead. */
#include "backends/source/passes.h"

static bool changes_flag(const Symbol *flag, const Term *term) {
    if (term->keeps_flag) {
        return false;
    }
    bool changes = term->kind == TERM_ASSIGN && term->symbol == flag;
    if (term->kind == TERM_CALL && !term->routine->returns_value) {
        changes = (term->routine->uses[flag->index] & USE_WRITES) != 0;
    }
    for (size_t i = 0; i < term->count && !changes; i++) {
        changes = changes_flag(flag, term->children[i]);
    }
    return changes;
}

/* Where the statements before `end` do nothing more exactly when they leave the flag false. */
static Term *false_arm(const Symbol *flag, const Term *sequence, size_t end) {
    while (end > 0 && sequence->children[end - 1]->kind == TERM_COMMENT) {
        end--;
    }
    if (end < 2) {
        return NULL;
    }
    const Term *store = sequence->children[end - 2];
    const Term *test = sequence->children[end - 1];
    if (store->kind != TERM_ASSIGN || store->symbol != flag || test->kind != TERM_IF ||
        !term_equal(store->children[0], test->children[0]) ||
        changes_flag(flag, test->children[1])) {
        return NULL;
    }
    Term *arm = test->children[2];
    return arm->count == 0 ? arm : false_arm(flag, arm, arm->count);
}

static Term *join_alternatives(Term *term, void *context) {
    const Pass *pass = context;
    const Symbol *flag = pass->translation->flag;
    for (size_t i = 0; term->kind == TERM_SEQUENCE && i < term->count; i++) {
        const Term *statement = term->children[i];
        if (statement->kind != TERM_IF || !term_is(statement->children[0], P_NOT) ||
            statement->children[0]->children[0]->symbol != flag ||
            statement->children[2]->count > 0) {
            continue;
        }
        Term *arm = false_arm(flag, term, i);
        if (arm != NULL) {
            term_append(pass->arena, arm, statement->children[1]);
            term_remove(term, i--);
        }
    }
    return term;
}

static Term *drop_dead_store(Term *term, void *context) {
    const Pass *pass = context;
    const Symbol *flag = pass->translation->flag;
    term->keeps_flag =
        term->keeps_flag && term->needed && (effects_of(term, flag) & USE_WRITES) != 0;
    const bool dead = term->kind == TERM_ASSIGN && term->symbol == flag && !term->needed;
    return dead ? term_leaf(pass->arena, TERM_SEQUENCE) : term;
}

void flag_reduce(Translation *translation) {
    effects_compute(translation);
    pass_run(translation, join_alternatives, NULL);
    liveness_compute(translation, translation->flag);
    pass_run(translation, drop_dead_store, NULL);
}
