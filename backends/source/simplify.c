/* Control flow as a person would write it: no dead code, no scope that a condition can express,
 * and a loop's test at its head. */
#include "backends/source/passes.h"

typedef struct Simplifier {
    Arena *arena;
    bool changed;
} Simplifier;

/* A statement that changes nothing at the end of a sequence: a leave, or a bare return. */
typedef struct Exit {
    TermKind kind;
    int label;
} Exit;

static bool is_exit(const Term *term, Exit exit) {
    return term->kind == exit.kind && term->label == exit.label && term->count == 0;
}

static size_t end_of_code(const Term *sequence) {
    size_t end = sequence->count;
    while (end > 0 && sequence->children[end - 1]->kind == TERM_COMMENT) {
        end--;
    }
    return end;
}

static bool ends_in(const Term *sequence, Exit exit) {
    const size_t end = end_of_code(sequence);
    return end > 0 && is_exit(sequence->children[end - 1], exit);
}

/* `if c { ...; leave } rest` becomes `if c { ... } else { rest }`. */
static void nest_rest(Simplifier *simplifier, Term *sequence, Exit exit) {
    for (size_t i = end_of_code(sequence); i-- > 0;) {
        Term *statement = sequence->children[i];
        for (size_t arm = 1; statement->kind == TERM_IF && arm <= 2; arm++) {
            if (i + 1 < end_of_code(sequence) && ends_in(statement->children[arm], exit)) {
                term_append(simplifier->arena, statement->children[3 - arm],
                            term_cut(simplifier->arena, sequence, i + 1, sequence->count));
                simplifier->changed = true;
            }
        }
    }
}

typedef struct Relabelling {
    Arena *arena;
    Exit exit;
    int label;
    bool changed;
} Relabelling;

static Term *relabel(Term *term, void *context) {
    Relabelling *relabelling = context;
    if (!is_exit(term, relabelling->exit)) {
        return term;
    }
    relabelling->changed = true;
    return term_marked(relabelling->arena, TERM_LEAVE, relabelling->label);
}

static void drop_final_exits(Simplifier *simplifier, Term *sequence, Exit exit, bool nests) {
    if (nests) {
        nest_rest(simplifier, sequence, exit);
    }
    const size_t end = end_of_code(sequence);
    Term *last = end == 0 ? sequence : sequence->children[end - 1];
    if (is_exit(last, exit)) {
        term_remove(sequence, end - 1);
        simplifier->changed = true;
    } else if (last->kind == TERM_IF) {
        drop_final_exits(simplifier, last->children[1], exit, nests);
        drop_final_exits(simplifier, last->children[2], exit, nests);
    } else if (term_is_loop(last) || (last->kind == TERM_SCOPE && exit.kind == TERM_LEAVE)) {
        Relabelling relabelling = {simplifier->arena, exit, last->label, false};
        term_rewrite(simplifier->arena, last, relabel, &relabelling);
        simplifier->changed |= relabelling.changed;
    }
}

static Term *simplify_scope(Simplifier *simplifier, Term *scope) {
    Term *body = scope->children[0];
    const Exit exit = {TERM_LEAVE, scope->label};
    drop_final_exits(simplifier, body, exit, true);
    if (scope->frame) {
        return scope;
    }
    if (term_count_marked(body, TERM_LEAVE, scope->label) == 0) {
        simplifier->changed = true;
        return body;
    }
    /* A scope need only start at its first leave. */
    size_t first = 0;
    while (term_count_marked(body->children[first], TERM_LEAVE, scope->label) == 0) {
        first++;
    }
    Term *before = term_cut(simplifier->arena, body, 0, first);
    simplifier->changed |= first > 0;
    return first == 0 ? scope : SEQUENCE(simplifier->arena, before, scope);
}

static bool is_only(const Term *sequence, TermKind kind) {
    return sequence->count == 1 && sequence->children[0]->kind == kind;
}

static Term *simplify_if(Simplifier *simplifier, Term *term) {
    Term **parts = term->children;
    if (parts[0]->kind == TERM_CONSTANT) {
        simplifier->changed = true;
        return parts[term_is_text(parts[0], "0") ? 2 : 1];
    }
    if (parts[1]->count + parts[2]->count == 0 && term_impact(parts[0]) < IMPACT_FAILS) {
        simplifier->changed = true;
        return parts[1];
    }
    const bool shorter_exit = !term_completes(parts[2]) &&
                              (term_completes(parts[1]) || parts[2]->count < parts[1]->count);
    if ((parts[1]->count == 0 && parts[2]->count > 0) || shorter_exit) {
        Term *then = parts[1];
        parts[0] = term_not(simplifier->arena, parts[0]);
        parts[1] = parts[2];
        parts[2] = then;
        simplifier->changed = true;
    }
    if (parts[2]->count > 0 && !term_completes(parts[1])) {
        simplifier->changed = true;
        return SEQUENCE(simplifier->arena, term,
                        term_cut(simplifier->arena, parts[2], 0, parts[2]->count));
    }
    return term;
}

/* `loop { if c { leave } ... }` becomes `while not c { ... }`. */
static Term *simplify_loop(Simplifier *simplifier, Term *loop) {
    Term *body = loop->children[1];
    if (!term_is_text(loop->children[0], "1") || body->count == 0) {
        return loop;
    }
    const Term *first = body->children[0];
    if (first->kind == TERM_IF && first->children[2]->count == 0 &&
        is_only(first->children[1], TERM_LEAVE) &&
        first->children[1]->children[0]->label == loop->label) {
        loop->children[0] = term_not(simplifier->arena, first->children[0]);
        term_remove(body, 0);
        simplifier->changed = true;
    }
    return loop;
}

static Term *drop_unreachable(Simplifier *simplifier, Term *sequence) {
    size_t kept = 0;
    bool reachable = true;
    for (size_t i = 0; i < sequence->count; i++) {
        Term *statement = sequence->children[i];
        if (reachable || statement->kind == TERM_COMMENT) {
            sequence->children[kept++] = statement;
            reachable = reachable && term_completes(statement);
        }
    }
    simplifier->changed |= kept != sequence->count;
    sequence->count = kept;
    return sequence;
}

static Term *simplify_term(Term *term, void *context) {
    switch (term->kind) {
    case TERM_SEQUENCE:
        return drop_unreachable(context, term);
    case TERM_SCOPE:
        return simplify_scope(context, term);
    case TERM_IF:
        return simplify_if(context, term);
    case TERM_LOOP:
        return simplify_loop(context, term);
    default:
        return term;
    }
}

void simplify_control(Translation *translation, Routine *routine) {
    /* The rules could undo one another only around code that does not complete, and a few rounds
     * do all that is useful. */
    enum {
        MOST_ROUNDS = 12
    };
    Simplifier simplifier = {translation->arena, true};
    for (int round = 0; simplifier.changed && round < MOST_ROUNDS; round++) {
        simplifier.changed = false;
        routine->body = term_rewrite(simplifier.arena, routine->body, simplify_term, &simplifier);
        if (!routine->returns_value) {
            drop_final_exits(&simplifier, routine->body, (Exit){TERM_RETURN, 0}, false);
        }
    }
}
