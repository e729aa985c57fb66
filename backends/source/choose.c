/* For each application: nothing at all, a simpler primitive, the target's own operator, or a call
 * of a support routine. A new support routine can widen types elsewhere, so nothing is rewritten
 * until the choices stop changing. */
#include "backends/source/passes.h"

/* The application is just its first operand. */
#define IDENTITY PRIMITIVE_COUNT

static Primitive long_equivalent(const Term *term) {
    static const Primitive decimal[] = {P_ADD,      P_SUBTRACT,  P_MULTIPLY,
                                        P_QUOTIENT, P_REMAINDER, P_MODULO};
    const bool short_operands = term->children[0]->type.sort <= SORT_INTEGER &&
                                term->children[1]->type.sort <= SORT_INTEGER;
    const bool must_signal = term->caught && term->primitive >= P_LONG_QUOTIENT &&
                             !type_is_nonzero(term->children[1]->type);
    return short_operands && term->type.sort <= SORT_INTEGER && !must_signal
               ? decimal[term->primitive - P_LONG_ADD]
               : term->primitive;
}

static bool is_identity(const Translation *translation, const Term *term) {
    const Type operand = term->children[0]->type;
    switch (term->primitive) {
    case P_NUMBER:
        return term->plain ? translation_is_integer(translation, operand)
                           : operand.sort <= SORT_NUMBER;
    case P_WHOLE:
        return type_within(operand, -INT32_MAX / 2, INT32_MAX / 2);
    case P_SMALL:
        return translation_is_integer(translation, operand);
    case P_LEADING:
    case P_WRAP:
        return type_within(operand, INT32_MIN, INT32_MAX);
    case P_NONZERO:
        return type_within(operand, 0, 1);
    case P_WITHIN:
        return term->children[1]->type.sort == SORT_INTEGER &&
               type_within(operand, 1, term->children[1]->type.low) &&
               term_impact(term->children[1]) < IMPACT_FAILS;
    default:
        return false;
    }
}

static Primitive simplest(const Translation *translation, const Term *term) {
    if (term->count > 0 && is_identity(translation, term)) {
        return IDENTITY;
    }
    if (term->primitive >= P_LONG_ADD && term->primitive <= P_LONG_MODULO) {
        return long_equivalent(term);
    }
    switch (term->primitive) {
    case P_LONG_LESS:
    case P_LONG_GREATER:
        /* Dropping the nineteenth digit of just one of them cannot change their order. */
        if (term->children[0]->type.sort <= SORT_INTEGER ||
            term->children[1]->type.sort <= SORT_INTEGER) {
            return term_is(term, P_LONG_LESS) ? P_LESS : P_GREATER;
        }
        break;
    case P_TIMES:
        if (type_within(term->type, INT32_MIN + 1, INT32_MAX)) {
            return P_MULTIPLY;
        }
        break;
    case P_FAIL:
        return translation->buffers_output ? P_FAIL : P_ABORT;
    default:
        break;
    }
    return term->primitive;
}

static Term *choose(Term *term, void *context) {
    const Pass *pass = context;
    Translation *translation = pass->translation;
    bool *changed = pass->state;
    if (term->kind == TERM_COUNT && !translation->backend->supports(translation, term) &&
        term->children[0]->type.sort != SORT_NOTHING) {
        *changed = true;
        if (term->implicit && !translation_is_integer(translation, term->symbol->type)) {
            /* Perhaps only the variable's other uses stand in the way. */
            Symbol *counter = translation_symbol(translation, pass->routine, term->symbol->name);
            counter->trusted = true;
            term->implicit = false;
            Symbol *shared = term->symbol;
            term->symbol = counter;
            if (translation->backend->supports(translation, term)) {
                term_rename(term->children[3], shared, counter);
                return term;
            }
            term->symbol = shared;
        }
        return count_expand(translation, pass->routine, term);
    }
    if (term->kind != TERM_APPLY) {
        return term;
    }
    Term simple = *term;
    simple.primitive = simplest(translation, term);
    Routine *routine = NULL;
    if (simple.primitive != IDENTITY && !translation->backend->supports(translation, &simple)) {
        routine = link_support(translation, primitive_info(simple.primitive)->routine);
    }
    *changed |= routine != term->routine;
    term->routine = routine;
    return term;
}

/* From the left, so that it needs no parentheses. */
static Term *join(Arena *arena, Term *left, Term *right) {
    if (term_is(right, P_JOIN)) {
        return join(arena, join(arena, left, right->children[0]), right->children[1]);
    }
    Term *joined = APPLY(arena, P_JOIN, left, right);
    joined->type = (Type){.sort = SORT_TEXT};
    return joined;
}

static Term *commit(Term *term, void *context) {
    const Pass *pass = context;
    const bool constant = term->type.sort == SORT_INTEGER && term->type.low == term->type.high;
    if (term->kind != TERM_APPLY) {
        return term;
    }
    if (constant && term_impact(term) < IMPACT_FAILS && !term_has_kind(term, TERM_VARIABLE)) {
        Term *folded = term_integer(pass->arena, term->type.low);
        folded->type = term->type;
        return folded;
    }
    const Primitive primitive = simplest(pass->translation, term);
    if (primitive == IDENTITY) {
        return term->children[0];
    }
    term->primitive = primitive;
    if (primitive == P_JOIN) {
        return join(pass->arena, term->children[0], term->children[1]);
    }
    Text *amount = primitive == P_ADD && term->routine == NULL ? &term->children[1]->text : NULL;
    if (amount != NULL && term->children[1]->kind == TERM_CONSTANT &&
        term->children[1]->type.sort == SORT_INTEGER && term->children[1]->type.low < 0 &&
        term->children[1]->type.low > INT32_MIN) {
        *amount = text_slice(*amount, 1, amount->length);
        term->primitive = P_SUBTRACT;
    }
    return term;
}

static void drop_unused_routines(Translation *translation) {
    effects_compute(translation);
    const Routine *program = translation->routines.items[0];
    size_t kept = 0;
    /* The program's own routines come first, then the support routines. */
    Routine **order = ARENA_ARRAY(translation->arena, Routine *, translation->routines.count);
    for (int support = 0; support <= 1; support++) {
        for (size_t i = 0; i < translation->routines.count; i++) {
            Routine *routine = translation->routines.items[i];
            if (routine->support == support && (i == 0 || program->reaches[i])) {
                order[kept++] = routine;
            }
        }
    }
    for (size_t i = 0; i < kept; i++) {
        translation->routines.items[i] = order[i];
        order[i]->index = i;
    }
    translation->routines.count = kept;
}

void choose_operations(Translation *translation) {
    for (bool changed = true; changed;) {
        changed = false;
        infer_types(translation);
        /* Not pass_run: a routine that this loads has no types yet. */
        const size_t count = translation->routines.count;
        for (size_t i = 0; i < count; i++) {
            Pass pass = {translation, translation->arena, translation->routines.items[i], &changed};
            pass.routine->body = term_rewrite(pass.arena, pass.routine->body, choose, &pass);
        }
    }
    pass_run(translation, commit, NULL);
    for (size_t i = 0; i < translation->routines.count; i++) {
        propagate_temporaries(translation, translation->routines.items[i]);
        simplify_control(translation, translation->routines.items[i]);
    }
    drop_unused_routines(translation);
}
