/* What each variable needs to be. In the IR every variable is global, bound dynamically, and may be
 * undefined, subscripted or shared. Most are none of these, and become plain locals here. */
#include "backends/source/passes.h"

static size_t find_parameter(const Routine *routine, const Symbol *symbol) {
    size_t index = 0;
    while (index < routine->parameter_count && routine->parameters[index] != symbol) {
        index++;
    }
    return index;
}

/* Where a frame binds the symbol whatever happens, or else its number of statements. */
static size_t find_bind(const Term *frame, const Symbol *symbol) {
    const Term *body = frame->children[0];
    size_t index = 0;
    while (index < body->count &&
           (body->children[index]->kind != TERM_BIND || body->children[index]->symbol != symbol)) {
        index++;
    }
    return index;
}

typedef struct Visibility {
    Symbol *symbol;
    bool *sees; /* by routine: it may use the binding that its caller has */
} Visibility;

/* Whether a term may use the binding in force at its start: itself, or only through a call. */
static bool sees(const Visibility *visibility, const Term *term, bool itself) {
    if ((itself && term->symbol == visibility->symbol) ||
        (term->kind == TERM_CALL && visibility->sees[term->routine->index])) {
        return true;
    }
    const Term *parent = term->frame ? term->children[0] : term;
    const size_t count =
        term->frame && itself ? find_bind(term, visibility->symbol) : parent->count;
    for (size_t i = 0; i < count; i++) {
        if (sees(visibility, parent->children[i], itself)) {
            return true;
        }
    }
    return false;
}

static Symbol *local_like(Translation *translation, Routine *routine, const Symbol *symbol) {
    Symbol *local = translation_symbol(translation, routine, symbol->name);
    local->trusted = symbol->trusted;
    local->temporary = symbol->temporary;
    return local;
}

static Term *localise_bind(Term *term, void *context) {
    const Pass *pass = context;
    const Visibility *visibility = pass->state;
    if (!term->frame) {
        return term;
    }
    const Term *body = term->children[0];
    const size_t start = find_bind(term, visibility->symbol);
    for (size_t i = start; i < body->count; i++) {
        if (sees(visibility, body->children[i], false)) {
            return term;
        }
    }
    if (start < body->count) {
        Symbol *local = local_like(pass->translation, pass->routine, visibility->symbol);
        body->children[start]->implicit = true;
        for (size_t i = start; i < body->count; i++) {
            term_rename(body->children[i], visibility->symbol, local);
        }
    }
    return term;
}

/* A binding that no callee looks at is an ordinary local. */
static void localise_bindings(Translation *translation, Symbol *symbol) {
    const size_t count = translation->routines.count;
    Visibility visibility = {symbol, memory_allocate_zeroed(count, sizeof(bool))};
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = count; i-- > 0;) {
            const Routine *routine = translation->routines.items[i];
            if (!visibility.sees[i] && routine->uses[symbol->index] != 0 &&
                !routine_has_parameter(routine, symbol) && sees(&visibility, routine->body, true)) {
                visibility.sees[i] = changed = true;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        Pass pass = {translation, translation->arena, translation->routines.items[i], &visibility};
        Routine *routine = pass.routine;
        if (routine->uses[symbol->index] == 0) {
            continue;
        }
        term_rewrite(pass.arena, routine->body, localise_bind, &pass);
        if (routine_has_parameter(routine, symbol) && !sees(&visibility, routine->body, false)) {
            Symbol *local = local_like(translation, routine, symbol);
            routine->parameters[find_parameter(routine, symbol)] = local;
            term_rename(routine->body, symbol, local);
        }
    }
    memory_free(visibility.sees);
}

static bool is_confined(const Translation *translation, const Routine *routine,
                        const Symbol *symbol, Liveness liveness) {
    for (size_t i = 0; i < translation->routines.count; i++) {
        const Routine *other = translation->routines.items[i];
        if ((other == routine || routine->reaches[i]) && other->uses[symbol->index] != 0 &&
            (liveness.read_at_entry[i] || liveness.read_after[i])) {
            return false;
        }
    }
    return routine->uses[symbol->index] != 0;
}

/* So is a global whose value never enters or leaves a routine. */
static void localise_values(Translation *translation, Symbol *symbol) {
    for (size_t i = 0; i < translation->routines.count; i++) {
        const Routine *routine = translation->routines.items[i];
        if (routine->uses[symbol->index] != 0 &&
            (routine_has_parameter(routine, symbol) ||
             term_count_symbol(routine->body, TERM_BIND, symbol) > 0 ||
             term_count_symbol(routine->body, TERM_NODE, symbol) > 0)) {
            return;
        }
    }
    const Liveness liveness = liveness_compute(translation, symbol);
    for (size_t i = 0; i < translation->routines.count; i++) {
        Routine *routine = translation->routines.items[i];
        if (is_confined(translation, routine, symbol, liveness)) {
            term_rename(routine->body, symbol, local_like(translation, routine, symbol));
        }
    }
}

static void each_global(Translation *translation, void (*visit)(Translation *, Symbol *)) {
    effects_compute(translation);
    const size_t count = translation->symbols.count;
    for (size_t i = 0; i < count; i++) {
        Symbol *symbol = translation->symbols.items[i];
        if (symbol->owner == NULL && symbol->initial == NULL && !symbol->support) {
            visit(translation, symbol);
        }
    }
}

void variables_localise(Translation *translation) {
    each_global(translation, localise_bindings);
    each_global(translation, localise_values);
}

static Term *note_trees(Term *term, void *context) {
    (void)context;
    if (term->kind == TERM_NODE) {
        term->symbol->tree = true;
    }
    for (size_t i = 0; term->kind == TERM_CALL && i < term->count; i++) {
        Symbol *parameter = term->routine->parameters[i];
        const TermKind kind = term->children[i]->kind;
        parameter->by_reference |= kind == TERM_NODE;
        parameter->optional |= kind == TERM_OMITTED;
        parameter->by_value |= kind != TERM_NODE && kind != TERM_OMITTED;
        parameter->tree |= parameter->by_reference;
    }
    return term;
}

void variables_find_trees(Translation *translation) {
    pass_run(translation, note_trees, NULL);
}

static bool is_unset(const Term *term) {
    return term->kind == TERM_ASSIGN && term->children[0]->kind == TERM_OMITTED;
}

static bool is_read_unset(const Term *term, const Symbol *symbol) {
    bool found =
        (term->kind == TERM_BIND || is_unset(term)) && term->symbol == symbol && term->needed;
    for (size_t i = 0; i < term->count && !found; i++) {
        found = is_read_unset(term->children[i], symbol);
    }
    return found;
}

static bool may_be_undefined(Translation *translation, const Symbol *symbol, Liveness liveness) {
    for (size_t i = 0; i < translation->routines.count; i++) {
        const Routine *routine = translation->routines.items[i];
        const bool starts_here = symbol->owner == NULL ? i == 0 : symbol->owner == routine;
        const bool starts_unset =
            routine_has_parameter(routine, symbol) ? symbol->optional : starts_here;
        if (routine->uses[symbol->index] != 0 &&
            ((starts_unset && liveness.read_at_entry[i]) || is_read_unset(routine->body, symbol))) {
            return true;
        }
    }
    return false;
}

static Term *note_implicit(Term *term, void *context) {
    bool *has_implicit = ((Pass *)context)->state;
    if (term->kind == TERM_ASSIGN && term->implicit) {
        has_implicit[term->symbol->index] = true;
    }
    return term;
}

static Term *drop_unneeded(Term *term, void *context) {
    const Pass *pass = context;
    if (is_unset(term)) {
        return term->symbol->tree
                   ? APPLY(pass->arena, P_KILL, term_node(pass->arena, term->symbol, NULL, 0))
                   : term_leaf(pass->arena, TERM_SEQUENCE);
    }
    if (term->kind == TERM_ASSIGN && term->implicit && !term->needed && !term->symbol->tree) {
        return term_leaf(pass->arena, TERM_SEQUENCE);
    }
    /* A parameter that is set before it is read can be given anything. */
    for (size_t i = 0; term->kind == TERM_CALL && i < term->count; i++) {
        if (term->children[i]->kind == TERM_OMITTED && !term->routine->parameters[i]->tree) {
            term->children[i] = term_integer(pass->arena, 0);
        }
    }
    return term;
}

void variables_classify(Translation *translation) {
    variables_find_trees(translation);
    effects_compute(translation);
    bool *has_implicit = memory_allocate_zeroed(translation->symbols.count, sizeof(bool));
    pass_run(translation, note_implicit, has_implicit);
    for (size_t i = 0; i < translation->symbols.count; i++) {
        Symbol *symbol = translation->symbols.items[i];
        if (!symbol->tree && (!symbol->trusted || has_implicit[i])) {
            const Liveness liveness = liveness_compute(translation, symbol);
            symbol->tree = !symbol->trusted && may_be_undefined(translation, symbol, liveness);
            symbol->trusted = true;
        }
    }
    memory_free(has_implicit);
    pass_run(translation, drop_unneeded, NULL);
}
