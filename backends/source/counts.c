/* Counted loops. The dialects differ in what the counter holds afterwards, so a count stays one
 * only if that cannot be seen, or if the target agrees with the source. */
#include "backends/source/passes.h"

typedef struct Expansion {
    Translation *translation;
    Arena *arena;
    Routine *routine;
    const Term *count;
    Term *before;
    Term *step; /* both are atoms */
    Term *limit;
} Expansion;

static Term *hold(Expansion *expansion, Term *value, const char *name) {
    if (value->kind == TERM_CONSTANT || value->kind == TERM_OMITTED) {
        return value;
    }
    Symbol *symbol = translation_temporary(expansion->translation, expansion->routine, name);
    term_append(expansion->arena, expansion->before, term_assign(expansion->arena, symbol, value));
    return term_variable(expansion->arena, symbol);
}

static Term *compare(const Expansion *expansion, Primitive primitive, Symbol *value) {
    Arena *arena = expansion->arena;
    return APPLY(arena, primitive, term_variable(arena, value), term_copy(arena, expansion->limit));
}

static Term *is_past(const Expansion *expansion, Symbol *value) {
    Arena *arena = expansion->arena;
    if (expansion->limit->kind == TERM_OMITTED) {
        return term_integer(arena, 0);
    }
    if (expansion->step->kind == TERM_CONSTANT) {
        return compare(expansion, expansion->step->text.bytes[0] == '-' ? P_LESS : P_GREATER,
                       value);
    }
    Term *downwards =
        APPLY(arena, P_LESS, term_copy(arena, expansion->step), term_integer(arena, 0));
    return term_select(arena, downwards, compare(expansion, P_LESS, value),
                       compare(expansion, P_GREATER, value));
}

static Term *stepped(const Expansion *expansion) {
    Arena *arena = expansion->arena;
    Term *counter = term_variable(arena, expansion->count->symbol);
    if (expansion->count->overshoots && expansion->count->disturbed) {
        counter = APPLY(arena, P_LEADING, counter);
    }
    return APPLY(arena, P_ADD, counter, term_copy(arena, expansion->step));
}

/* Whether the loop can test its counter after storing it. */
static bool can_test_first(const Expansion *expansion) {
    const Term *count = expansion->count;
    if (!count->overshoots) {
        return !count->needed || expansion->limit->kind == TERM_OMITTED;
    }
    int64_t step;
    int64_t limit;
    return !count->disturbed && term_to_integer(expansion->step, &step) &&
           term_to_integer(expansion->limit, &limit) && limit + step == (int32_t)(limit + step);
}

bool count_is_entered(const Term *count) {
    int64_t bounds[3];
    for (size_t i = 0; i < COUNT_OF(bounds); i++) {
        if (!term_to_integer(count->children[i], &bounds[i])) {
            return count->children[2]->kind == TERM_OMITTED;
        }
    }
    return bounds[1] < 0 ? bounds[0] >= bounds[2] : bounds[0] <= bounds[2];
}

Term *count_expand(Translation *translation, Routine *routine, Term *count) {
    Arena *arena = translation->arena;
    Expansion expansion = {translation, arena, routine, count, term_leaf(arena, TERM_SEQUENCE),
                           NULL,        NULL};
    Term *start = hold(&expansion, count->children[0], "start");
    expansion.step = hold(&expansion, count->children[1], "step");
    expansion.limit = hold(&expansion, count->children[2], "limit");
    term_append(arena, expansion.before, term_assign(arena, count->symbol, start));
    Term *body = count->children[3];
    Term *enters = expansion.limit->kind == TERM_OMITTED
                       ? term_integer(arena, 1)
                       : term_not(arena, is_past(&expansion, count->symbol));
    if (can_test_first(&expansion)) {
        Term *next = stepped(&expansion);
        term_append(arena, body,
                    term_assign(arena, count->symbol,
                                count->overshoots ? APPLY(arena, P_WRAP, next) : next));
        return SEQUENCE(arena, expansion.before, term_loop(arena, count->label, enters, body));
    }
    Symbol *next = translation_temporary(translation, routine, "next");
    Term *test = term_if(arena, is_past(&expansion, next),
                         term_marked(arena, TERM_LEAVE, count->label), NULL);
    Term *value = term_variable(arena, next);
    term_append(arena, body, term_assign(arena, next, stepped(&expansion)));
    term_append(
        arena, body,
        count->overshoots
            ? SEQUENCE(arena, term_assign(arena, count->symbol, APPLY(arena, P_WRAP, value)), test)
            : SEQUENCE(arena, test, term_assign(arena, count->symbol, value)));
    Term *loop = term_loop(arena, count->label, term_integer(arena, 1), body);
    enters = count_is_entered(count) ? term_integer(arena, 1) : enters;
    return SEQUENCE(arena, expansion.before, term_if(arena, enters, loop, NULL));
}

static void find_counters(const Term *term, bool *counters) {
    if (term->kind == TERM_COUNT) {
        counters[term->symbol->index] = true;
    }
    for (size_t i = 0; i < term->count; i++) {
        find_counters(term->children[i], counters);
    }
}

static bool is_read_by_call(const Term *term, const Symbol *symbol) {
    bool found =
        term->routine != NULL && symbol->owner == NULL && term->routine->uses[symbol->index] != 0;
    for (size_t i = 0; i < term->count && !found; i++) {
        found = is_read_by_call(term->children[i], symbol);
    }
    return found;
}

static Term *note_disturbance(Term *term, void *context) {
    (void)context;
    if (term->kind == TERM_COUNT) {
        term->disturbed = (effects_of(term->children[3], term->symbol) & USE_WRITES) != 0;
        term->needed |= term->symbol->tree;
        term->implicit =
            !term->needed && !term->disturbed && !is_read_by_call(term->children[3], term->symbol);
    }
    return term;
}

static Term *expand_if_different(Term *term, void *context) {
    const Pass *pass = context;
    const Backend *backend = pass->translation->backend;
    if (term->kind != TERM_COUNT) {
        return term;
    }
    const bool differs =
        term->overshoots != backend->count_overshoots && (term->needed || term->disturbed);
    return differs || (term->symbol->tree && !backend->has_trees)
               ? count_expand(pass->translation, pass->routine, term)
               : term;
}

void counts_check(Translation *translation) {
    effects_compute(translation);
    bool *counters = memory_allocate_zeroed(translation->symbols.count, sizeof(bool));
    for (size_t i = 0; i < translation->routines.count; i++) {
        find_counters(translation->routines.items[i]->body, counters);
    }
    for (size_t i = 0; i < translation->symbols.count; i++) {
        if (counters[i]) {
            liveness_compute(translation, translation->symbols.items[i]);
        }
    }
    memory_free(counters);
    pass_run(translation, note_disturbance, NULL);
    pass_run(translation, expand_if_different, NULL);
}
