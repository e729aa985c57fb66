/* M has one way out, QUIT, whose meaning depends on where it stands: it ends the FOR on its own
 * line, or else its block, or else the routine. Any other exit sets a flag and quits, and each
 * construct on the way out quits again if that flag is set. */
#include "backends/mumps/writer.h"

enum {
    ROUTINE = 0,   /* the label of a return */
    ANY_QUIT = -1, /* a leave that only passes a flag outwards */
    LARGEST_LINE = 26,
    LONGEST_CONSTANT = 200 /* bytes: implementations limit the length of a line */
};

typedef struct Layout {
    Translation *translation;
    Arena *arena;
    Routine *routine;
    Symbol *result;
    Term *constants; /* statements that build the long ones */
    VECTOR(struct {
        int label;
        Symbol *symbol;
    })
    flags; /* of the exits on their way out */
} Layout;

static bool is_exit(const Term *term) {
    return term->kind == TERM_LEAVE || term->kind == TERM_RETURN;
}

static bool is_simple(const Term *term) {
    return term->kind == TERM_ASSIGN || term->kind == TERM_APPLY || term->kind == TERM_CALL;
}

static bool is_guarded(const Term *term, bool (*is_kind)(const Term *)) {
    return term->kind == TERM_IF && term->children[2]->count == 0 &&
           term->children[1]->count == 1 && is_kind(term->children[1]->children[0]);
}

static bool leaves_outwards(const Term *term, const Term *whole) {
    bool found =
        term->kind == TERM_RETURN ||
        (term->kind == TERM_LEAVE && term_count_marked(whole, TERM_LOOP, term->label) +
                                             term_count_marked(whole, TERM_COUNT, term->label) +
                                             term_count_marked(whole, TERM_SCOPE, term->label) ==
                                         0);
    for (size_t i = 0; i < term->count && !found; i++) {
        found = leaves_outwards(term->children[i], whole);
    }
    return found;
}

/* Whether a statement leaves the rest of its line to run, and $TEST as it was if that matters. */
static bool fits(const Term *term, int quits, bool keeps_test) {
    if (is_guarded(term, is_exit)) {
        return term->children[1]->children[0]->label == quits;
    }
    const Term *action = is_guarded(term, is_simple) ? term->children[1]->children[0] : term;
    return is_exit(term) || (is_simple(action) && (!keeps_test || action->routine == NULL));
}

static bool can_end_line(const Term *term) {
    return (term->kind == TERM_IF && term->children[2]->count == 0) ||
           (term_is_loop(term) && !leaves_outwards(term, term));
}

/* Puts into a block whatever stops a sequence from being the rest of a line. */
static void make_line(Layout *layout, Term *sequence, int quits, bool keeps_test) {
    const size_t count = sequence->count;
    size_t fitting = 0;
    size_t size = 0;
    for (; fitting < count && fits(sequence->children[fitting], quits, keeps_test); fitting++) {
        size += term_size(sequence->children[fitting]);
    }
    const bool ends_well = fitting + 1 == count && !keeps_test &&
                           can_end_line(term_last(sequence)) && size < LARGEST_LINE / 2 &&
                           (fitting > 0 || term_size(sequence) < LARGEST_LINE);
    if ((fitting == count && (count <= 1 || size < LARGEST_LINE)) || ends_well) {
        return;
    }
    size_t start = 0;
    size_t end = count;
    for (size_t i = 0; i < fitting && i < 3 && i + 1 < count; i++) {
        start = is_guarded(sequence->children[i], is_exit) ? i + 1 : start;
    }
    const Term *last = term_last(sequence);
    end -= end > start + 1 &&
           (is_exit(last) || (is_guarded(last, is_exit) && fits(last, quits, false)));
    if (end - start != 1 || sequence->children[start]->kind != TERM_SCOPE) {
        Term *block = term_cut(layout->arena, sequence, start, end);
        term_insert(layout->arena, sequence, start,
                    term_scope(layout->arena, translation_label(layout->translation), block));
    }
}

static size_t find_flag(const Layout *layout, int label) {
    size_t index = 0;
    while (index < layout->flags.count && layout->flags.items[index].label != label) {
        index++;
    }
    return index;
}

static Term *flag_exit(Layout *layout, const Term *exit) {
    Arena *arena = layout->arena;
    const size_t index = find_flag(layout, exit->label);
    if (index == layout->flags.count) {
        Symbol *flag = translation_temporary(layout->translation, layout->routine,
                                             exit->label == ROUTINE ? "returning" : "done");
        VECTOR_PUSH(&layout->flags, (__typeof__(*layout->flags.items)){exit->label, flag});
    }
    Term *statements = term_leaf(arena, TERM_SEQUENCE);
    if (exit->count > 0) {
        term_append(arena, statements, term_assign(arena, layout->result, exit->children[0]));
    }
    term_append(arena, statements,
                term_assign(arena, layout->flags.items[index].symbol, term_integer(arena, 1)));
    term_append(arena, statements, term_marked(arena, TERM_LEAVE, ANY_QUIT));
    return statements;
}

static void lay_out(Layout *layout, Term *sequence, int quits);

/* Gives a block or a loop with what must stand before and after it. */
static Term *lay_out_nested(Layout *layout, Term *term, int quits) {
    Arena *arena = layout->arena;
    if (term->kind == TERM_LOOP && !term_is_text(term->children[0], "1")) {
        term_insert(arena, term->children[1], 0,
                    term_if(arena, term_not(arena, term->children[0]),
                            term_marked(arena, TERM_LEAVE, term->label), NULL));
        term->children[0] = term_integer(arena, 1);
    }
    if (term_is_loop(term)) {
        make_line(layout, term_last(term), term->label, false);
    }
    lay_out(layout, term_last(term), term->label);
    Term *statements = SEQUENCE(arena, term);
    for (size_t i = 0; i < layout->flags.count; i++) {
        Symbol *flag = layout->flags.items[i].symbol;
        const int label = layout->flags.items[i].label;
        if (label == term->label) {
            term_insert(arena, statements, 0, term_assign(arena, flag, term_integer(arena, 0)));
        } else if (term_count_symbol(term, TERM_ASSIGN, flag) > 0 &&
                   term_count_marked(term, TERM_LOOP, label) +
                           term_count_marked(term, TERM_COUNT, label) +
                           term_count_marked(term, TERM_SCOPE, label) ==
                       0) {
            Term *value = term_variable(arena, layout->result);
            Term *quit = quits == ROUTINE
                             ? term_new(arena, TERM_RETURN, &value, layout->routine->returns_value)
                             : term_marked(arena, TERM_LEAVE, ANY_QUIT);
            term_append(arena, statements, term_if(arena, term_variable(arena, flag), quit, NULL));
        }
    }
    return statements;
}

static void lay_out_if(Layout *layout, Term *term, int quits) {
    Term *otherwise = term->children[2];
    make_line(layout, term->children[1], quits, otherwise->count > 0);
    lay_out(layout, term->children[1], quits);
    if (otherwise->count != 1 || otherwise->children[0]->kind != TERM_IF) {
        make_line(layout, otherwise, quits, false);
    }
    lay_out(layout, otherwise, quits);
}

static void lay_out(Layout *layout, Term *sequence, int quits) {
    for (size_t i = 0; i < sequence->count;) {
        Term *term = sequence->children[i];
        Term *replacement = SEQUENCE(layout->arena, term);
        if (is_exit(term) && term->label != quits) {
            replacement = flag_exit(layout, term);
        } else if (term->kind == TERM_IF) {
            lay_out_if(layout, term, quits);
        } else if (term->kind == TERM_SCOPE || term_is_loop(term)) {
            replacement = lay_out_nested(layout, term, quits);
        }
        term_remove(sequence, i);
        term_insert(layout->arena, sequence, i, replacement);
        i += replacement->count;
    }
}

/* A QUIT at the end of a block does nothing. */
static Term *drop_last_quit(Term *term, void *context) {
    (void)context;
    Term *body = term->kind == TERM_SCOPE ? term->children[0] : NULL;
    while (body != NULL && body->count > 0) {
        Term *last = term_last(body);
        if (last->kind == TERM_LEAVE ||
            (is_guarded(last, is_exit) && term_is_atom(last->children[0]))) {
            body->count--;
        } else {
            body =
                last->kind == TERM_IF && last->children[2]->count == 0 ? last->children[1] : NULL;
        }
    }
    return term;
}

static Term *build_long_constant(Term *term, void *context) {
    Layout *layout = context;
    Arena *arena = layout->arena;
    if (term->kind != TERM_CONSTANT || term->text.length <= LONGEST_CONSTANT) {
        return term;
    }
    Symbol *whole = translation_temporary(layout->translation, layout->routine, "text");
    for (size_t start = 0, end = 0; start < term->text.length; start = end) {
        end = term->text.length - start > LONGEST_CONSTANT ? start + LONGEST_CONSTANT
                                                           : term->text.length;
        Term *part = term_constant(arena, text_slice(term->text, start, end));
        term_append(arena, layout->constants,
                    term_assign(arena, whole,
                                start == 0
                                    ? part
                                    : APPLY(arena, P_JOIN, term_variable(arena, whole), part)));
    }
    return term_variable(arena, whole);
}

void mumps_text_lay_out(Translation *translation, Routine *routine) {
    Layout layout = {translation,
                     translation->arena,
                     routine,
                     translation_temporary(translation, routine, "result"),
                     term_leaf(translation->arena, TERM_SEQUENCE),
                     {0}};
    term_rewrite(layout.arena, routine->body, build_long_constant, &layout);
    term_insert(layout.arena, routine->body,
                routine->body->count > 0 && routine->body->children[0]->kind == TERM_COMMENT,
                layout.constants);
    lay_out(&layout, routine->body, ROUTINE);
    const size_t index = find_flag(&layout, ROUTINE);
    for (size_t i = 0; index < layout.flags.count; i++) {
        Symbol *flag = layout.flags.items[index].symbol;
        if (term_count_symbol(routine->body->children[i], TERM_ASSIGN, flag) > 0) {
            term_insert(layout.arena, routine->body, i,
                        term_assign(layout.arena, flag, term_integer(layout.arena, 0)));
            break;
        }
    }
    term_rewrite(layout.arena, routine->body, drop_last_quit, NULL);
    VECTOR_FREE(&layout.flags);
}
