/* How lines are written. A write that ends its line is the target's own statement for printing
 * one, unless support/output.m must step in: to collect each line for a target that prints only
 * whole ones, or to count columns for one that does not know them. */
#include "backends/source/passes.h"

enum {
    LARGEST_WRITE = 60 /* terms */
};

typedef struct Survey {
    bool open_lines;
    bool column;
    bool *is_noisy; /* by routine */
} Survey;

/* Whether a term may write, look at the column, or end the program. If not, it cannot be told
 * whether it ran before or after what was written just ahead of it. */
static bool is_noisy(const Survey *survey, const Term *term) {
    bool noisy = term->kind == TERM_CALL && survey->is_noisy[term->routine->index];
    if (term->kind == TERM_APPLY) {
        const bool divides = term->primitive >= P_DIVIDE && term->primitive <= P_REMAINDER;
        int64_t divisor = 0;
        noisy = term->primitive >= P_WRITE ||
                (primitive_info(term->primitive)->impact == IMPACT_FAILS &&
                 !(divides && term_to_integer(term->children[1], &divisor) && divisor != 0));
    }
    for (size_t i = 0; i < term->count && !noisy; i++) {
        noisy = is_noisy(survey, term->children[i]);
    }
    return noisy;
}

static void find_noisy_routines(const Translation *translation, Survey *survey) {
    survey->is_noisy = ARENA_ARRAY(translation->arena, bool, translation->routines.count);
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = translation->routines.count; i-- > 0;) {
            if (!survey->is_noisy[i] && is_noisy(survey, translation->routines.items[i]->body)) {
                survey->is_noisy[i] = changed = true;
            }
        }
    }
}

static Term *join_writes(Term *term, void *context) {
    const Pass *pass = context;
    Survey *survey = pass->state;
    survey->column |= term_is(term, P_TAB) || term_is(term, P_COLUMN) || term_is(term, P_NEW_PAGE);
    for (size_t i = 0; term->kind == TERM_SEQUENCE && i < term->count; i++) {
        Term *write = term->children[i];
        if (!term_is(write, P_WRITE)) {
            continue;
        }
        while (i + 1 < term->count && term_is(term->children[i + 1], P_WRITE) &&
               term_size(write) < LARGEST_WRITE &&
               !is_noisy(survey, term->children[i + 1]->children[0])) {
            write->children[0] =
                APPLY(pass->arena, P_JOIN, write->children[0], term->children[i + 1]->children[0]);
            term_remove(term, i + 1);
        }
        survey->open_lines |= i + 1 == term->count || !term_is(term->children[i + 1], P_NEW_LINE);
    }
    return term;
}

static Term *print_lines(Term *term, void *context) {
    const Pass *pass = context;
    for (size_t i = 0; term->kind == TERM_SEQUENCE && i < term->count; i++) {
        if (!term_is(term->children[i], P_NEW_LINE)) {
            continue;
        }
        if (i > 0 && term_is(term->children[i - 1], P_WRITE)) {
            term->children[i - 1]->primitive = P_PRINT_LINE;
            term_remove(term, i--);
        } else {
            term->children[i] =
                APPLY(pass->arena, P_PRINT_LINE, term_constant(pass->arena, TEXT("")));
        }
    }
    return term;
}

static Term *call_support(Term *term, void *context) {
    static const char *const collecting[PRIMITIVE_COUNT] = {[P_PRINT_LINE] = "writeline"};
    static const char *const counting[PRIMITIVE_COUNT] = {[P_WRITE] = "say",
                                                          [P_PRINT_LINE] = "sayline",
                                                          [P_TAB] = "saytab",
                                                          [P_NEW_PAGE] = "saypage"};
    Translation *translation = ((const Pass *)context)->translation;
    if (term_is(term, P_COLUMN) && !translation->buffers_output) {
        return term_variable(translation->arena, link_support_symbol(translation, "%column"));
    }
    const char *name = (translation->buffers_output ? collecting : counting)[term->primitive];
    return term->kind == TERM_APPLY && name != NULL
               ? link_call(translation, name, term->children, term->count)
               : term;
}

static Term *finish_first(Term *term, void *context) {
    const Pass *pass = context;
    const int *program_label = pass->state;
    if (term->kind == TERM_RETURN && pass->routine->index == 0) {
        return term_marked(pass->arena, TERM_LEAVE, *program_label);
    }
    if (term_is(term, P_HALT) && pass->translation->buffers_output) {
        return SEQUENCE(pass->arena, term_apply(pass->arena, P_FINISH, NULL, 0), term);
    }
    return term;
}

void output_plan(Translation *translation) {
    const Backend *backend = translation->backend;
    Arena *arena = translation->arena;
    Survey survey = {0};
    if (!backend->has_column) {
        find_noisy_routines(translation, &survey);
        pass_run(translation, join_writes, &survey);
        pass_run(translation, print_lines, NULL);
        translation->buffers_output =
            (survey.column || survey.open_lines) && !backend->has_open_lines;
    }
    /* Not the routines that this loads, which do the real printing. */
    const size_t count =
        survey.column || translation->buffers_output ? translation->routines.count : 0;
    for (size_t i = 0; i < count; i++) {
        Pass pass = {translation, arena, translation->routines.items[i], NULL};
        term_rewrite(arena, pass.routine->body, call_support, &pass);
    }
    if (translation->buffers_output || !backend->has_halt) {
        Routine *program = translation->routines.items[0];
        int label = translation_label(translation);
        pass_run(translation, finish_first, &label);
        program->body = SEQUENCE(arena, term_scope(arena, label, program->body));
        if (translation->buffers_output) {
            term_append(arena, program->body, term_apply(arena, P_FINISH, NULL, 0));
        }
        simplify_control(translation, program);
    }
}
