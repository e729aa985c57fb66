/* What can be settled only when the whole program has been imported: operations on every variable,
 * and the guess that a variable only ever holds one text. */
#include "backends/source/import/importer.h"

static bool is_listed(const Term *list, const Symbol *symbol) {
    bool listed = false;
    for (size_t i = 0; i < list->count; i++) {
        listed |= text_equal(list->children[i]->text, symbol->name);
    }
    return listed;
}

static Term *spell_out(Term *term, void *context) {
    const Pass *pass = context;
    const Translation *translation = pass->translation;
    if (!term_is(term, P_KILL_OTHERS) && !term_is(term, P_BIND_OTHERS)) {
        return term;
    }
    Term *statements = term_leaf(pass->arena, TERM_SEQUENCE);
    for (size_t i = 0; i < translation->symbols.count; i++) {
        Symbol *symbol = translation->symbols.items[i];
        if (symbol->owner == NULL && !symbol->trusted && !is_listed(term, symbol)) {
            term_append(
                pass->arena, statements,
                term_is(term, P_BIND_OTHERS)
                    ? term_bind(pass->arena, symbol)
                    : term_assign(pass->arena, symbol, term_leaf(pass->arena, TERM_OMITTED)));
        }
    }
    return statements;
}

static bool upsets(const Term *term, const Guess *guess) {
    if (guess->symbol == NULL && term->kind == TERM_CALL && !term->routine->support) {
        for (size_t i = 0; i < term->count; i++) {
            if (term->children[i]->kind == TERM_NODE) {
                return true;
            }
        }
    }
    bool found = false;
    if (term->symbol == guess->symbol && term->symbol != NULL && term->kind != TERM_VARIABLE &&
        term->kind != TERM_BIND) {
        const Term *value = term->kind == TERM_ASSIGN ? term->children[0] : term;
        found = value->kind != TERM_OMITTED &&
                (value->kind != TERM_CONSTANT || !text_equal(value->text, guess->text));
    }
    for (size_t i = 0; i < term->count && !found; i++) {
        found = upsets(term->children[i], guess);
    }
    return found;
}

void import_guess(Importer *importer, const Symbol *symbol, Text text, const char *otherwise) {
    VECTOR_PUSH(&importer->translation->guesses,
                (Guess){symbol,
                        text,
                        {importer->site.module.source, importer->position, text_from(otherwise)}});
}

void import_finish(Translation *translation) {
    pass_run(translation, spell_out, NULL);
    for (size_t i = 0; i < translation->guesses.count; i++) {
        const Guess *guess = &translation->guesses.items[i];
        bool wrong = false;
        for (size_t k = 0; k < translation->routines.count && !wrong; k++) {
            const Routine *routine = translation->routines.items[k];
            wrong = upsets(routine->body, guess) || routine_has_parameter(routine, guess->symbol);
        }
        if (wrong) {
            VECTOR_PUSH(&translation->refusals, guess->otherwise);
        }
    }
}
