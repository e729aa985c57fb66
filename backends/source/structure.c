/* Labels and jumps become loops and scopes.
 *
 * A jump goes to a label in a sequence that encloses it. In that sequence, the jumps back to a
 * label make a loop from the label to the last of them, and the jumps forward make a scope from the
 * first of them to the label. A loop may end later and a scope start earlier than that, so they can
 * always be made to nest, unless a jump enters a loop from before it. Only then does the sequence
 * become a loop that dispatches on a variable. */
#include "backends/source/passes.h"

typedef struct Region {
    size_t start; /* statements, from this one to before that one */
    size_t end;
    int label;
    bool is_loop;
} Region;

typedef VECTOR(Region) Regions;

typedef struct Redirection {
    Arena *arena;
    int from;
    Term *replacement;
} Redirection;

static Term *redirect_jump(Term *term, void *context) {
    const Redirection *redirection = context;
    const bool matches = term->kind == TERM_JUMP && term->label == redirection->from;
    return matches ? term_copy(redirection->arena, redirection->replacement) : term;
}

static void redirect(Arena *arena, Term *sequence, int from, Term *replacement) {
    Redirection redirection = {arena, from, replacement};
    term_rewrite(arena, sequence, redirect_jump, &redirection);
}

static void find_regions(const Term *sequence, Regions *regions) {
    for (size_t place = 0; place < sequence->count; place++) {
        const int label = sequence->children[place]->label;
        if (sequence->children[place]->kind != TERM_LABEL) {
            continue;
        }
        size_t first = place;
        size_t last = place;
        for (size_t i = 0; i < sequence->count; i++) {
            if (term_count_marked(sequence->children[i], TERM_JUMP, label) > 0) {
                first = i < first ? i : first;
                last = i > last ? i : last;
            }
        }
        if (first < place) {
            VECTOR_PUSH(regions, (Region){first, place, label, false});
        }
        if (last > place) {
            VECTOR_PUSH(regions, (Region){place, last + 1, label, true});
        }
    }
}

/* Stretches regions until no two cross. Returns false if that cannot be done. */
static bool nest_regions(Regions *regions) {
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < regions->count * regions->count; i++) {
            Region *early = &regions->items[i / regions->count];
            Region *late = &regions->items[i % regions->count];
            if (early->start >= late->start || late->start >= early->end ||
                early->end >= late->end) {
                continue;
            }
            if (!late->is_loop) {
                late->start = early->start;
            } else if (early->is_loop) {
                early->end = late->end;
            } else {
                return false;
            }
            changed = true;
        }
    }
    return true;
}

static Term *wrap_region(Translation *translation, const Region *region, Term *body) {
    Arena *arena = translation->arena;
    const int scope = translation_label(translation);
    redirect(arena, body, region->label, term_marked(arena, TERM_LEAVE, scope));
    if (!region->is_loop) {
        return term_scope(arena, scope, body);
    }
    const int loop = translation_label(translation);
    term_append(arena, body, term_marked(arena, TERM_LEAVE, loop));
    return term_loop(arena, loop, term_integer(arena, 1), term_scope(arena, scope, body));
}

/* The smallest first. A wrapped region leaves comments' worth of gaps, so places stay valid. */
static void wrap_regions(Translation *translation, Term *sequence, Regions *regions) {
    while (regions->count > 0) {
        Region *smallest = regions->items;
        for (Region *region = smallest; region < regions->items + regions->count; region++) {
            if (region->end - region->start < smallest->end - smallest->start) {
                smallest = region;
            }
        }
        Term *body = term_leaf(translation->arena, TERM_SEQUENCE);
        for (size_t i = smallest->start; i < smallest->end; i++) {
            if (sequence->children[i]->kind != TERM_LABEL) {
                term_append(translation->arena, body, sequence->children[i]);
            }
            sequence->children[i] = term_marked(translation->arena, TERM_LABEL, 0);
        }
        sequence->children[smallest->start] = wrap_region(translation, smallest, body);
        *smallest = regions->items[--regions->count];
    }
}

/*     part = 1
 *     loop { if part = 1 { ...; part = 2 }  if part = 2 { ... }  leave }
 * where a jump sets the part and starts the next turn. */
static void dispatch(Translation *translation, Routine *routine, Term *sequence) {
    Arena *arena = translation->arena;
    Symbol *part = translation_temporary(translation, routine, "part");
    const int turn = translation_label(translation);
    const int loop = translation_label(translation);
    Term *parts = term_leaf(arena, TERM_SEQUENCE);
    VECTOR(int) labels = {0};
    while (sequence->count > 0) {
        size_t end = 1;
        while (end < sequence->count && sequence->children[end]->kind != TERM_LABEL) {
            end++;
        }
        Term *body = term_cut(arena, sequence, 0, end);
        const bool labelled = body->children[0]->kind == TERM_LABEL;
        VECTOR_PUSH(&labels, labelled ? body->children[0]->label : 0);
        term_cut(arena, body, 0, labelled);
        const int64_t number = (int64_t)labels.count;
        term_append(arena, body,
                    sequence->count > 0 ? term_assign(arena, part, term_integer(arena, number + 1))
                                        : term_marked(arena, TERM_LEAVE, loop));
        Term *chosen =
            APPLY(arena, P_EQUAL, term_variable(arena, part), term_integer(arena, number));
        term_append(arena, parts, term_if(arena, chosen, body, NULL));
    }
    for (size_t i = 0; i < labels.count; i++) {
        redirect(arena, parts, labels.items[i],
                 SEQUENCE(arena, term_assign(arena, part, term_integer(arena, (int64_t)i + 1)),
                          term_marked(arena, TERM_LEAVE, turn)));
    }
    VECTOR_FREE(&labels);
    term_append(arena, sequence, term_assign(arena, part, term_integer(arena, 1)));
    term_append(arena, sequence,
                term_loop(arena, loop, term_integer(arena, 1), term_scope(arena, turn, parts)));
}

static void remove_labels(Term *sequence, bool all) {
    for (size_t i = sequence->count; i-- > 0;) {
        const Term *statement = sequence->children[i];
        if (statement->kind == TERM_LABEL &&
            (all || term_count_marked(sequence, TERM_JUMP, statement->label) == 0)) {
            term_remove(sequence, i);
        }
    }
}

static Term *structure_sequence(Term *term, void *context) {
    const Pass *pass = context;
    if (term->kind != TERM_SEQUENCE) {
        return term;
    }
    remove_labels(term, false);
    Regions regions = {0};
    find_regions(term, &regions);
    if (nest_regions(&regions)) {
        wrap_regions(pass->translation, term, &regions);
        remove_labels(term, true);
    } else {
        dispatch(pass->translation, pass->routine, term);
    }
    VECTOR_FREE(&regions);
    return term;
}

bool structure_jumps(Translation *translation, Routine *routine) {
    Pass pass = {translation, translation->arena, routine, NULL};
    routine->body = term_rewrite(pass.arena, routine->body, structure_sequence, &pass);
    return !term_has_kind(routine->body, TERM_JUMP);
}
