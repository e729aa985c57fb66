/* The difference between 123 and "123", for a source that has one.
 *
 * It shows only in the order of two values and in a file's name. So this works out which of the two
 * each slot (a variable, a result, the stack) may hold, and which slots reach such a use. Only a
 * slot that may hold either, and does reach one, is boxed: its strings have a `$` put in front. */
#include "backends/source/passes.h"

typedef struct Slot {
    unsigned tag;
    bool observed;
} Slot;

typedef struct Tagger {
    Translation *translation;
    Arena *arena;
    Slot *variables;
    Slot *results;
    Slot stack;
    const Routine *routine;
    bool changed;
} Tagger;

static bool is_boxed(const Slot *slot) {
    return slot != NULL && slot->observed && slot->tag == TAG_EITHER;
}

static Slot *source_of(Tagger *tagger, const Term *term) {
    if (term->kind == TERM_VARIABLE) {
        return &tagger->variables[term->symbol->index];
    }
    if (term->kind == TERM_CALL && !term->routine->support) {
        return &tagger->results[term->routine->index];
    }
    return term_is(term, P_POP) ? &tagger->stack : NULL;
}

/* The slot that a term's child goes to, if any. */
static Slot *destination_of(Tagger *tagger, const Term *term, size_t child) {
    if (term->kind == TERM_ASSIGN) {
        return &tagger->variables[term->symbol->index];
    }
    if (term->kind == TERM_RETURN) {
        return &tagger->results[tagger->routine->index];
    }
    if (term->kind == TERM_CALL && !term->routine->support) {
        return &tagger->variables[term->routine->parameters[child]->index];
    }
    return term_is(term, P_PUSH) ? &tagger->stack : NULL;
}

static unsigned tag_of(Tagger *tagger, const Term *term) {
    if (term->kind == TERM_SELECT) {
        return tag_of(tagger, term->children[1]) | tag_of(tagger, term->children[2]);
    }
    const Slot *slot = source_of(tagger, term);
    if (slot != NULL) {
        return slot->tag;
    }
    return term->tag == 0 ? TAG_NUMBER : term->tag;
}

static void add_tag(Tagger *tagger, Slot *slot, unsigned tag) {
    tagger->changed |= (slot->tag | tag) != slot->tag;
    slot->tag |= tag;
}

static void observe(Tagger *tagger, const Term *term) {
    Slot *slot = source_of(tagger, term);
    if (slot != NULL && !slot->observed) {
        slot->observed = tagger->changed = true;
    }
    if (term->kind == TERM_SELECT) {
        observe(tagger, term->children[1]);
        observe(tagger, term->children[2]);
    }
}

/* The tags that can change what an operation does: none if it is sure to see a string. */
static unsigned tags_seen(Tagger *tagger, const Term *term) {
    if (term_is(term, P_STRING_OR)) {
        return tag_of(tagger, term->children[0]);
    }
    if (!term_is(term, P_PRECEDES) && !term_is(term, P_SUCCEEDS)) {
        return 0;
    }
    const unsigned left = tag_of(tagger, term->children[0]);
    const unsigned right = tag_of(tagger, term->children[1]);
    return (left & right & TAG_NUMBER) == 0 ? TAG_STRING : left | right;
}

static void analyse(Tagger *tagger, const Term *term) {
    if (term->kind == TERM_COUNT) {
        add_tag(tagger, &tagger->variables[term->symbol->index], TAG_NUMBER);
    }
    for (size_t i = 0; i < term->count; i++) {
        Slot *slot = destination_of(tagger, term, i);
        if (slot != NULL) {
            add_tag(tagger, slot, tag_of(tagger, term->children[i]));
        }
        if (is_boxed(slot) || tags_seen(tagger, term) == TAG_EITHER) {
            observe(tagger, term->children[i]);
        }
        analyse(tagger, term->children[i]);
    }
}

static Term *resolve(Tagger *tagger, Term *term, bool boxed);

static Term *box(Tagger *tagger, Term *term) {
    if (term->kind == TERM_CONSTANT) {
        Buffer text = {0};
        buffer_append_byte(&text, '$');
        buffer_append(&text, term->text);
        term->text = arena_copy(tagger->arena, buffer_text(&text));
        buffer_free(&text);
        return term;
    }
    return APPLY(tagger->arena, P_JOIN, term_constant(tagger->arena, TEXT("$")), term);
}

static Term *resolve_order(Tagger *tagger, Term *term) {
    const unsigned tags = tags_seen(tagger, term);
    const bool succeeds = term_is(term, P_SUCCEEDS);
    Term *left = resolve(tagger, term->children[0], tags == TAG_EITHER);
    Term *right = resolve(tagger, term->children[1], tags == TAG_EITHER);
    if (tags == TAG_EITHER) {
        return SUPPORT(tagger->translation, succeeds ? "succeeds" : "precedes", left, right);
    }
    if (tags == TAG_NUMBER) {
        return APPLY(tagger->arena, succeeds ? P_GREATER : P_LESS,
                     APPLY(tagger->arena, P_LEADING, left), APPLY(tagger->arena, P_LEADING, right));
    }
    if (succeeds) {
        return APPLY(tagger->arena, P_FOLLOWS, left, right);
    }
    const bool commute = term_is_atom(left) && term_is_atom(right);
    return commute || left->kind == TERM_CONSTANT || right->kind == TERM_CONSTANT
               ? APPLY(tagger->arena, P_FOLLOWS, right, left)
               : SUPPORT(tagger->translation, "before", left, right);
}

static Term *resolve_parts(Tagger *tagger, Term *term) {
    if (term_is(term, P_PRECEDES) || term_is(term, P_SUCCEEDS)) {
        return resolve_order(tagger, term);
    }
    const unsigned tags = tags_seen(tagger, term);
    for (size_t i = 0; i < term->count; i++) {
        const bool boxed =
            is_boxed(destination_of(tagger, term, i)) || (tags == TAG_EITHER && i == 0);
        term->children[i] = resolve(tagger, term->children[i], boxed);
    }
    if (term_is(term, P_STRING_OR)) {
        return tags == TAG_EITHER ? link_call(tagger->translation, "stringor", term->children, 2)
                                  : term->children[tags == TAG_STRING ? 0 : 1];
    }
    if (term_is(term, P_PUSH) || term_is(term, P_POP)) {
        static const char *const names[2][2] = {{"poptext", "pushtext"}, {"pop", "push"}};
        return link_call(tagger->translation,
                         names[tagger->translation->backend->has_trees][term->count],
                         term->children, term->count);
    }
    return term_is(term, P_TAGGED) ? term->children[0] : term;
}

static Term *resolve(Tagger *tagger, Term *term, bool boxed) {
    if (term->kind == TERM_SELECT) {
        for (size_t i = 0; i < term->count; i++) {
            term->children[i] = resolve(tagger, term->children[i], boxed && i > 0);
        }
        return term;
    }
    const unsigned tag = tag_of(tagger, term);
    const bool was_boxed = is_boxed(source_of(tagger, term));
    if (boxed && tag == TAG_EITHER && term->kind == TERM_CALL && term->routine->support) {
        /* A support routine with such a result has a twin that boxes it. */
        const Text name =
            arena_format(tagger->arena, "boxed%.*s", TEXT_ARGUMENTS(term->routine->name));
        term = resolve_parts(tagger, term);
        return link_call(tagger->translation, name.bytes, term->children, term->count);
    }
    term = resolve_parts(tagger, term);
    if (was_boxed && !boxed) {
        return SUPPORT(tagger->translation, "unbox", term);
    }
    return boxed && tag == TAG_STRING ? box(tagger, term) : term;
}

void tags_resolve(Translation *translation) {
    const size_t count = translation->routines.count;
    Tagger tagger = {.translation = translation, .arena = translation->arena, .changed = true};
    tagger.variables = ARENA_ARRAY(tagger.arena, Slot, translation->symbols.count);
    tagger.results = ARENA_ARRAY(tagger.arena, Slot, count);
    while (tagger.changed) {
        tagger.changed = false;
        for (size_t i = 0; i < count; i++) {
            tagger.routine = translation->routines.items[i];
            analyse(&tagger, tagger.routine->body);
        }
    }
    for (size_t i = 0; i < count; i++) {
        tagger.routine = translation->routines.items[i];
        resolve(&tagger, tagger.routine->body, false);
    }
}
