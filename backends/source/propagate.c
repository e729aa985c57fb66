/* Expressions from temporaries. Importing gives each call and each stack value a temporary of its
 * own; this puts back the ones that the next statement reads, where the order of effects allows. */
#include "backends/source/passes.h"

typedef struct Propagator {
    Translation *translation;
    Arena *arena;
    size_t *reads; /* by symbol */
    size_t *writes;
    Term **constants;
    bool changed;
} Propagator;

/* Larger expressions are easier to read in steps. */
enum {
    LARGEST_EXPRESSION = 60
};

static void tally(Propagator *propagator, Term *term) {
    if (term->kind == TERM_ASSIGN) {
        propagator->writes[term->symbol->index]++;
        const bool constant = term->children[0]->kind == TERM_CONSTANT;
        propagator->constants[term->symbol->index] = constant ? term->children[0] : NULL;
    } else if (term->symbol != NULL) {
        propagator->reads[term->symbol->index]++;
        propagator->writes[term->symbol->index] += term->kind == TERM_VARIABLE ? 0 : 2;
    }
    for (size_t i = 0; i < term->count; i++) {
        tally(propagator, term->children[i]);
    }
}

static bool is_private(const Symbol *symbol) {
    return symbol->temporary && symbol->owner != NULL && !symbol->tree;
}

static bool commute(Impact first, Impact second) {
    return first == IMPACT_PURE || second == IMPACT_PURE ||
           (first != IMPACT_WRITES && second != IMPACT_WRITES);
}

/* How many of a term's children it always evaluates, once each and before anything else. */
static size_t leading_operands(const Term *term) {
    switch (term->kind) {
    case TERM_SELECT:
    case TERM_IF:
        return 1;
    case TERM_COUNT:
        return 3;
    case TERM_LOOP:
    case TERM_SCOPE:
        return 0;
    default:
        return term->count;
    }
}

/* The place where `term` reads the symbol, if a value of this impact can wait until then. */
static Term **find_read(Term *term, const Symbol *symbol, Impact impact) {
    const size_t count =
        impact < IMPACT_FAILS && term->kind == TERM_SELECT ? 3 : leading_operands(term);
    for (size_t i = 0; i < count; i++) {
        Term *child = term->children[i];
        if (term_count_symbol(child, TERM_VARIABLE, symbol) > 0) {
            return child->kind == TERM_VARIABLE ? &term->children[i]
                                                : find_read(child, symbol, impact);
        }
        if (!commute(impact, term_impact(child))) {
            return NULL;
        }
    }
    return NULL;
}

/* Whether a value can be computed after this statement, and not before it. */
static bool can_pass(const Term *value, const Term *statement) {
    return statement->kind == TERM_COMMENT ||
           (statement->kind == TERM_ASSIGN && is_private(statement->symbol) &&
            term_count_symbol(value, TERM_VARIABLE, statement->symbol) == 0 &&
            commute(term_impact(value), term_impact(statement->children[0])));
}

static bool forward(Term *sequence, size_t index) {
    const Symbol *symbol = sequence->children[index]->symbol;
    Term *value = sequence->children[index]->children[0];
    for (size_t i = index + 1; i < sequence->count; i++) {
        Term *statement = sequence->children[i];
        Term **read = find_read(statement, symbol, term_impact(value));
        if (read != NULL && term_size(value) < LARGEST_EXPRESSION) {
            *read = value;
            return true;
        }
        if (term_count_symbol(statement, TERM_VARIABLE, symbol) > 0 ||
            !can_pass(value, statement)) {
            break;
        }
    }
    return false;
}

/* After `t = x`, the reads of t can read x, if nothing changes x before the last of them. */
static bool forward_copy(Propagator *propagator, Term *sequence, size_t index) {
    const Symbol *copy = sequence->children[index]->symbol;
    Symbol *original = sequence->children[index]->children[0]->symbol;
    if (original->tree || !original->trusted) {
        return false;
    }
    size_t left = propagator->reads[copy->index];
    size_t end = index + 1;
    for (; left > 0 && end < sequence->count; end++) {
        const Term *statement = sequence->children[end];
        left -= term_count_symbol(statement, TERM_VARIABLE, copy);
        const bool last_store = left == 0 && statement->kind == TERM_ASSIGN;
        if ((!last_store && term_count_symbol(statement, TERM_ASSIGN, original) > 0) ||
            term_count_symbol(statement, TERM_COUNT, original) > 0 ||
            (original->owner == NULL &&
             (term_has_kind(statement, TERM_CALL) || term_has_kind(statement, TERM_BIND)))) {
            return false;
        }
    }
    for (size_t i = index + 1; left == 0 && i < end; i++) {
        term_rename(sequence->children[i], copy, original);
    }
    if (left == 0) {
        propagator->reads[original->index] += propagator->reads[copy->index];
    }
    return left == 0;
}

/* `f = x; return f`, where f is the routine's own name or none at all. */
static bool returns_result(const Term *sequence, size_t index) {
    const Term *store = sequence->children[index];
    const Term *next = sequence->children[index + 1 < sequence->count ? index + 1 : index];
    if (store->kind != TERM_ASSIGN || next->kind != TERM_RETURN || next->count == 0) {
        return false;
    }
    const Symbol *symbol = store->symbol;
    return next->children[0]->kind == TERM_VARIABLE && next->children[0]->symbol == symbol &&
           symbol->owner != NULL && !symbol->tree &&
           (symbol->temporary || text_equal(symbol->name, symbol->owner->name));
}

static bool can_drop(Propagator *propagator, Term *sequence, size_t index) {
    const Term *store = sequence->children[index];
    if (returns_result(sequence, index)) {
        sequence->children[index + 1]->children[0] = store->children[0];
        return true;
    }
    if (store->kind != TERM_ASSIGN || !is_private(store->symbol)) {
        return false;
    }
    const size_t reads = propagator->reads[store->symbol->index];
    if (reads == 0) {
        return term_impact(store->children[0]) < IMPACT_FAILS;
    }
    if (propagator->writes[store->symbol->index] != 1 ||
        store->children[0]->kind == TERM_CONSTANT) {
        return false;
    }
    return (reads == 1 && forward(sequence, index)) ||
           (store->children[0]->kind == TERM_VARIABLE && forward_copy(propagator, sequence, index));
}

/* `if c { t = a } else { t = b }` becomes `t = select(c, a, b)`. */
static Term *join_arms(Propagator *propagator, Term *term) {
    if (term->children[1]->count != 1 || term->children[2]->count != 1) {
        return term;
    }
    const Term *then = term->children[1]->children[0];
    const Term *otherwise = term->children[2]->children[0];
    if (then->kind != TERM_ASSIGN || otherwise->kind != TERM_ASSIGN ||
        then->symbol != otherwise->symbol || !is_private(then->symbol)) {
        return term;
    }
    propagator->changed = true;
    return term_assign(propagator->arena, then->symbol,
                       term_select(propagator->arena, term->children[0], then->children[0],
                                   otherwise->children[0]));
}

/* A short-circuit `and` or `or` whose second part is harmless need not be one. */
static Term *simplify_select(Arena *arena, Term *select) {
    Term **parts = select->children;
    const bool is_and = term_is_text(parts[2], "0");
    Term *other = parts[is_and ? 1 : 2];
    if (is_and && term_is_text(other, "1")) {
        return parts[0];
    }
    if ((!is_and && !term_is_text(parts[1], "1")) || other->kind != TERM_APPLY ||
        primitive_info(other->primitive)->result != RESULT_TRUTH ||
        term_impact(other) >= IMPACT_FAILS) {
        return select;
    }
    return APPLY(arena, is_and ? P_AND : P_OR, parts[0], other);
}

static Term *propagate_term(Term *term, void *context) {
    Propagator *propagator = context;
    if (term->kind == TERM_VARIABLE && is_private(term->symbol) &&
        propagator->writes[term->symbol->index] == 1 &&
        propagator->constants[term->symbol->index] != NULL) {
        propagator->changed = true;
        return term_copy(propagator->arena, propagator->constants[term->symbol->index]);
    }
    if (term->kind == TERM_IF) {
        return join_arms(propagator, term);
    }
    if (term->kind == TERM_SELECT) {
        return simplify_select(propagator->arena, term);
    }
    if (term_is(term, P_NOT) && term_is(term->children[0], P_NOT)) {
        return term->children[0]->children[0];
    }
    for (size_t i = term->count; term->kind == TERM_SEQUENCE && i-- > 0;) {
        if (can_drop(propagator, term, i)) {
            term_remove(term, i);
            propagator->changed = true;
        }
    }
    return term;
}

/* A routine that starts by copying a nameless parameter to a local takes that local instead. */
static void name_parameters(Propagator *propagator, Routine *routine) {
    Term *body = routine->body;
    for (size_t i = 0; i < body->count; i++) {
        const Term *store = body->children[i];
        if (store->kind == TERM_COMMENT) {
            continue;
        }
        if (store->kind != TERM_ASSIGN || store->children[0]->kind != TERM_VARIABLE) {
            return;
        }
        const Symbol *source = store->children[0]->symbol;
        for (size_t k = 0; k < routine->parameter_count; k++) {
            if (routine->parameters[k] == source && is_private(source) &&
                propagator->reads[source->index] == 1 && store->symbol->owner == routine &&
                !store->symbol->tree && !store->symbol->by_value) {
                routine->parameters[k] = store->symbol;
                store->symbol->by_value = true;
                term_remove(body, i--);
            } else if (routine->parameters[k] == source && is_private(source)) {
                routine->parameters[k]->name = store->symbol->name;
            }
        }
    }
}

void propagate_temporaries(Translation *translation, Routine *routine) {
    const size_t count = translation->symbols.count;
    Propagator propagator = {.translation = translation, .arena = translation->arena};
    do {
        propagator.reads = memory_allocate_zeroed(2 * count, sizeof(size_t));
        propagator.writes = propagator.reads + count;
        propagator.constants = (Term **)memory_allocate_zeroed(count, sizeof(Term *));
        propagator.changed = false;
        tally(&propagator, routine->body);
        name_parameters(&propagator, routine);
        for (size_t i = 0; i < routine->parameter_count; i++) {
            propagator.writes[routine->parameters[i]->index] += 2;
        }
        routine->body = term_rewrite(propagator.arena, routine->body, propagate_term, &propagator);
        memory_free(propagator.reads);
        memory_free((void *)propagator.constants);
    } while (propagator.changed);
}
