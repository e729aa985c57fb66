/* What happens when a frame ends: the variables that it bound get their old values back, and the
 * heap forgets the ones that it made. */
#include "backends/source/passes.h"

typedef struct Frame {
    const Pass *pass;
    Term *scope;
    Term *prologue;
    Term *epilogue;
    Symbol *symbol; /* the one whose binds are being replaced */
    Term *saving;
    Symbol *result;
} Frame;

static Term *find_bind(Term *term) {
    Term *found = term->kind == TERM_BIND ? term : NULL;
    for (size_t i = 0; i < term->count && found == NULL; i++) {
        found = find_bind(term->children[i]);
    }
    return found;
}

/* Whether the frame cannot end without having passed this statement. */
static bool always_runs(const Term *scope, const Term *statement) {
    const Term *body = scope->children[0];
    for (size_t i = 0; i < body->count && body->children[i] != statement; i++) {
        if (term_has_kind(body->children[i], TERM_RETURN) ||
            term_count_marked(body->children[i], TERM_LEAVE, scope->label) > 0 ||
            i + 1 == body->count) {
            return false;
        }
    }
    return true;
}

static Term *replace_bind(Term *term, void *context) {
    Frame *frame = context;
    if (term->kind != TERM_BIND || term->symbol != frame->symbol) {
        return term;
    }
    Arena *arena = frame->pass->arena;
    Term *replacement = term_copy(arena, frame->saving);
    if (frame->saving->count == 1 && frame->saving->children[0]->kind == TERM_ASSIGN) {
        frame->saving = term_leaf(arena, TERM_SEQUENCE); /* the first one always runs */
    }
    if (term->count > 0) {
        term_append(arena, replacement, term_assign(arena, term->symbol, term->children[0]));
    } else if (term->symbol->tree) {
        Term *fresh = link_call(frame->pass->translation, "fresh", NULL, 0);
        term_append(arena, replacement, term_assign(arena, term->symbol, fresh));
    }
    return replacement;
}

static Symbol *keeper(const Pass *pass, const char *prefix, const Symbol *symbol) {
    const Text name = arena_format(pass->arena, "%s%.*s", prefix, TEXT_ARGUMENTS(symbol->name));
    return translation_temporary(pass->translation, pass->routine, name.bytes);
}

/* Only the first bind in a frame saves, so one that may not run keeps a note of whether it has. */
static void lower_binds(Frame *frame, const Term *first, bool restores) {
    Arena *arena = frame->pass->arena;
    frame->symbol = first->symbol;
    frame->saving = term_leaf(arena, TERM_SEQUENCE);
    if (restores && !first->implicit) {
        Symbol *old = keeper(frame->pass, "old_", first->symbol);
        Term *save = term_assign(arena, old, term_variable(arena, first->symbol));
        Term *restore = term_assign(arena, first->symbol, term_variable(arena, old));
        if (!always_runs(frame->scope, first)) {
            Symbol *bound = keeper(frame->pass, "bound_", first->symbol);
            term_append(arena, frame->prologue, term_assign(arena, bound, term_integer(arena, 0)));
            save = term_if(arena, term_not(arena, term_variable(arena, bound)),
                           SEQUENCE(arena, save, term_assign(arena, bound, term_integer(arena, 1))),
                           NULL);
            restore = term_if(arena, term_variable(arena, bound), restore, NULL);
        }
        term_append(arena, frame->saving, save);
        term_append(arena, frame->epilogue, restore);
    }
    term_rewrite(arena, frame->scope, replace_bind, frame);
}

static Term *leave_for_return(Term *term, void *context) {
    const Frame *frame = context;
    Arena *arena = frame->pass->arena;
    if (term->kind != TERM_RETURN) {
        return term;
    }
    Term *leave = term_marked(arena, TERM_LEAVE, frame->scope->label);
    return term->count == 0
               ? leave
               : SEQUENCE(arena, term_assign(arena, frame->result, term->children[0]), leave);
}

static Term *drop_implicit_bind(Term *term, void *arena) {
    return term->kind == TERM_BIND && term->implicit ? term_leaf(arena, TERM_SEQUENCE) : term;
}

static void keep_across(Frame *frame, Symbol *keep, Term *value, Term *restore) {
    Arena *arena = frame->pass->arena;
    term_append(arena, frame->prologue, term_assign(arena, keep, value));
    term_append(arena, frame->epilogue, restore);
}

static Term *lower_frame(Term *term, void *context) {
    const Pass *pass = context;
    Arena *arena = pass->arena;
    Translation *translation = pass->translation;
    if (!term->frame) {
        return term;
    }
    Frame frame = {
        pass, term, term_leaf(arena, TERM_SEQUENCE), term_leaf(arena, TERM_SEQUENCE), NULL,
        NULL, NULL};
    const bool outermost = term == pass->routine->body->children[0];
    const bool restores = !outermost || pass->routine->index != 0;
    bool allocates = false;
    if (translation->backend->has_trees) {
        term_rewrite(arena, term, drop_implicit_bind, arena);
    }
    for (const Term *bind = find_bind(term); bind != NULL && !translation->backend->has_trees;
         bind = find_bind(term)) {
        allocates |= bind->symbol->tree;
        lower_binds(&frame, bind, restores);
    }
    if (allocates && restores) {
        Symbol *mark = translation_temporary(translation, pass->routine, "mark");
        keep_across(&frame, mark, link_call(translation, "handles", NULL, 0),
                    SUPPORT(translation, "release", term_variable(arena, mark)));
    }
    if (term->keeps_flag) {
        Symbol *old = keeper(pass, "old_", translation->flag);
        keep_across(&frame, old, term_variable(arena, translation->flag),
                    term_assign(arena, translation->flag, term_variable(arena, old)));
    }
    term->frame = term->keeps_flag = false;
    if (outermost && frame.epilogue->count > 0) {
        frame.result = translation_temporary(translation, pass->routine, "result");
        term_rewrite(arena, term, leave_for_return, &frame);
        Term *value = term_variable(arena, frame.result);
        term_append(arena, frame.epilogue,
                    term_new(arena, TERM_RETURN, &value, pass->routine->returns_value));
    }
    return SEQUENCE(arena, frame.prologue, term, frame.epilogue);
}

static bool starts_with_bind(const Routine *program, const Symbol *symbol) {
    const Term *body = program->body->children[0]->children[0];
    for (size_t i = 0; i < body->count; i++) {
        const Term *statement = body->children[i];
        if (statement->kind != TERM_COMMENT &&
            (statement->kind != TERM_BIND || statement->symbol == symbol)) {
            return statement->kind == TERM_BIND;
        }
    }
    return false;
}

/* Parameters that others can see, and trees of any kind, get binds that say what they start as. */
static void add_binds(Translation *translation, Routine *routine, size_t symbol_count) {
    Arena *arena = translation->arena;
    Term *binds = term_leaf(arena, TERM_SEQUENCE);
    for (size_t i = 0; i < routine->parameter_count; i++) {
        Symbol *symbol = routine->parameters[i];
        const bool wrapped = symbol->tree && (symbol->by_value || symbol->optional);
        if (symbol->owner == NULL) {
            routine->parameters[i] =
                keeper(&(Pass){translation, arena, routine, NULL}, "new_", symbol);
        } else if (!wrapped) {
            continue;
        }
        Term *value = term_variable(arena, routine->parameters[i]);
        Term *bind = term_bind(arena, symbol);
        bind->implicit = symbol->owner != NULL;
        term_append(arena, bind, wrapped ? SUPPORT(translation, "bind", value) : value);
        term_append(arena, binds, bind);
    }
    for (size_t i = 0; i < symbol_count; i++) {
        Symbol *symbol = translation->symbols.items[i];
        const bool parameter = symbol->by_value || symbol->by_reference || symbol->optional;
        const bool global =
            symbol->owner == NULL && routine->index == 0 && !starts_with_bind(routine, symbol);
        if (symbol->tree && routine->uses[i] != 0 &&
            (global || (symbol->owner == routine && !parameter &&
                        term_count_symbol(routine->body, TERM_BIND, symbol) == 0))) {
            term_append(arena, binds, term_bind(arena, symbol));
            term_last(binds)->implicit = true;
        }
    }
    if (binds->count > 0 && (routine->body->count != 1 || !routine->body->children[0]->frame)) {
        Term *frame = term_scope(arena, translation_label(translation), routine->body);
        frame->frame = true;
        routine->body = SEQUENCE(arena, frame);
    }
    if (binds->count > 0) {
        Term *body = routine->body->children[0]->children[0];
        size_t place = 0;
        while (place < body->count && body->children[place]->kind == TERM_COMMENT) {
            place++;
        }
        term_insert(arena, body, place, binds);
    }
}

void frames_lower(Translation *translation) {
    if (!translation->backend->has_trees) {
        effects_compute(translation);
        const size_t routine_count = translation->routines.count;
        const size_t symbol_count = translation->symbols.count;
        for (size_t i = 0; i < routine_count; i++) {
            add_binds(translation, translation->routines.items[i], symbol_count);
        }
    }
    pass_run(translation, lower_frame, NULL);
    for (size_t i = 0; !translation->backend->has_trees && i < translation->symbols.count; i++) {
        Symbol *symbol = translation->symbols.items[i];
        symbol->trusted = true;
        symbol->tree = symbol->by_reference = false;
    }
}

typedef struct Halting {
    Symbol *halted;
    bool *halts; /* by routine */
} Halting;

static Term *unwind_halt(Term *term, void *context) {
    const Pass *pass = context;
    const Halting *halting = pass->state;
    Arena *arena = pass->arena;
    const Term *call = term->kind == TERM_ASSIGN ? term->children[0] : term;
    const bool after_call = call->kind == TERM_CALL && halting->halts[call->routine->index] &&
                            (call != term || !call->routine->returns_value);
    if (!after_call && !term_is(term, P_HALT)) {
        return term;
    }
    Term *nothing = term_integer(arena, 0);
    Term *leave = term_new(arena, TERM_RETURN, &nothing, pass->routine->returns_value);
    if (after_call) {
        return SEQUENCE(arena, term,
                        term_if(arena, term_variable(arena, halting->halted), leave, NULL));
    }
    if (pass->routine->index == 0) {
        return leave;
    }
    return SEQUENCE(arena, term_assign(arena, halting->halted, term_integer(arena, 1)), leave);
}

void frames_unwind_halts(Translation *translation) {
    if (translation->backend->has_halt) {
        return;
    }
    const size_t count = translation->routines.count;
    Halting halting = {translation_temporary(translation, NULL, "halted"),
                       ARENA_ARRAY(translation->arena, bool, count)};
    halting.halted->initial = term_integer(translation->arena, 0);
    effects_compute(translation);
    for (size_t i = 0; i < count; i++) {
        const bool halts = term_has_primitive(translation->routines.items[i]->body, P_HALT);
        for (size_t k = 0; halts && k < count; k++) {
            halting.halts[k] |= k == i || translation->routines.items[k]->reaches[i];
        }
    }
    pass_run(translation, unwind_halt, &halting);
}
