#include "backends/source/passes.h"

Symbol *translation_symbol(Translation *translation, Routine *owner, Text name) {
    Symbol *symbol = ARENA_NEW(translation->arena, Symbol);
    *symbol = (Symbol){.name = name, .owner = owner, .index = translation->symbols.count};
    VECTOR_PUSH(&translation->symbols, symbol);
    return symbol;
}

Symbol *translation_temporary(Translation *translation, Routine *owner, const char *name) {
    Symbol *symbol = translation_symbol(translation, owner, text_from(name));
    symbol->temporary = true;
    symbol->trusted = true;
    return symbol;
}

Routine *translation_routine(Translation *translation, Text name) {
    Routine *routine = ARENA_NEW(translation->arena, Routine);
    *routine = (Routine){.name = name, .index = translation->routines.count};
    routine->body = term_leaf(translation->arena, TERM_SEQUENCE);
    VECTOR_PUSH(&translation->routines, routine);
    return routine;
}

int translation_label(Translation *translation) {
    return ++translation->label_count;
}

bool translation_is_integer(const Translation *translation, Type type) {
    return type_within(type, translation->backend->lowest, translation->backend->highest);
}

void pass_run(Translation *translation, Rewriter *visit, void *state) {
    for (size_t i = 0; i < translation->routines.count; i++) {
        Pass pass = {translation, translation->arena, translation->routines.items[i], state};
        pass.routine->body = term_rewrite(pass.arena, pass.routine->body, visit, &pass);
    }
}

static void tidy(Translation *translation) {
    for (size_t i = 0; i < translation->routines.count; i++) {
        Routine *routine = translation->routines.items[i];
        simplify_control(translation, routine);
        propagate_temporaries(translation, routine);
        simplify_control(translation, routine);
    }
}

/* The program starts by giving the support routines' globals their first values. */
static void initialise_globals(Translation *translation) {
    effects_compute(translation);
    effects_find_sharing(translation);
    Routine *program = translation->routines.items[0];
    size_t place = 0;
    while (place < program->body->count && program->body->children[place]->kind == TERM_COMMENT) {
        place++;
    }
    for (size_t i = 0; i < translation->symbols.count; i++) {
        Symbol *symbol = translation->symbols.items[i];
        if (symbol->initial != NULL && (program->uses[i] & USE_SHARES) != 0) {
            term_insert(translation->arena, program->body, place++,
                        term_assign(translation->arena, symbol, symbol->initial));
        }
    }
}

static bool run_passes(Translation *translation, Module program, Buffer *out) {
    translation->flag = translation_symbol(translation, NULL, TEXT("test"));
    translation->flag->trusted = true;
    translation->flag->initial = term_integer(translation->arena, 1);
    link_program(translation, program);
    if (translation->refusals.count > 0) {
        return false;
    }
    frames_unwind_halts(translation);
    flag_reduce(translation);
    variables_localise(translation);
    variables_classify(translation);
    tidy(translation);
    counts_check(translation);
    tags_resolve(translation);
    trees_lower(translation);
    frames_lower(translation);
    tidy(translation);
    output_plan(translation);
    choose_operations(translation);
    initialise_globals(translation);
    infer_types(translation);
    translation->backend->print(translation, out);
    return true;
}

const char *backend_name(const Backend *backend) {
    return backend->name;
}

bool backend_translate(const Backend *backend, const Compilers *compilers, Module program,
                       Text name, Buffer *out) {
    Arena arena = {0};
    Translation translation = {
        .backend = backend, .compilers = *compilers, .name = name, .arena = &arena};
    const bool done = run_passes(&translation, program, out);
    for (size_t i = 0; i < translation.refusals.count; i++) {
        const Refusal *refusal = &translation.refusals.items[i];
        compilers->refuse(compilers->context, refusal->source, refusal->position, refusal->reason);
    }
    link_free(&translation);
    VECTOR_FREE(&translation.refusals);
    VECTOR_FREE(&translation.guesses);
    VECTOR_FREE(&translation.routines);
    VECTOR_FREE(&translation.symbols);
    arena_free(&arena);
    return done;
}
