/* Where one variable's value may still be read.
 *
 * The walk goes backwards, with two facts: the value is READ later in this frame, or it ESCAPES to
 * the frame's end. Those two facts at a routine's start sum it up for its callers, so that a
 * routine which always sets a variable is seen to, whoever calls it. */
#include "backends/source/passes.h"

enum {
    READ = 1,
    ESCAPES = 2
};

typedef struct Walk {
    const Symbol *symbol;
    bool is_flag;
    unsigned char *at_entry; /* by routine */
    unsigned char *at_label; /* the state after each loop or scope */
    bool *read_after;
    bool escape_is_read; /* for the frame at hand */
    bool changed;
} Walk;

static unsigned before(Walk *walk, Term *term, unsigned state);

static bool is_read(const Walk *walk, unsigned state) {
    return (state & READ) != 0 || ((state & ESCAPES) != 0 && walk->escape_is_read);
}

/* A frame's or a routine's facts, given those that hold after it. */
static unsigned compose(unsigned inner, unsigned after) {
    return (inner & READ) | ((inner & ESCAPES) != 0 ? after : 0);
}

static unsigned before_children(Walk *walk, Term *term, size_t count, unsigned state) {
    for (size_t i = count; i-- > 0;) {
        state = before(walk, term->children[i], state);
    }
    return state;
}

static unsigned before_call(Walk *walk, Term *call, unsigned state) {
    const Routine *callee = call->routine;
    if (walk->symbol->owner == NULL && callee->uses[walk->symbol->index] != 0 &&
        !routine_has_parameter(callee, walk->symbol)) {
        if (is_read(walk, state) && !walk->read_after[callee->index]) {
            walk->read_after[callee->index] = true;
            walk->changed = true;
        }
        state = compose(walk->at_entry[callee->index], state);
    }
    return before_children(walk, call, call->count, state);
}

static unsigned before_frame(Walk *walk, Term *frame, unsigned state) {
    const bool restores = frame->keeps_flag && walk->is_flag;
    const bool outer = walk->escape_is_read;
    if (restores) {
        frame->needed = is_read(walk, state);
    }
    walk->escape_is_read = is_read(walk, state) && !restores;
    walk->at_label[frame->label] = ESCAPES;
    const unsigned inner = before(walk, frame->children[0], ESCAPES);
    walk->escape_is_read = outer;
    return compose(restores ? inner | ESCAPES : inner, state);
}

/* One turn reaches the fixed point, since each fact either is made by the body or passes through
 * it; the second turn is only for the marks, and only if the first added a fact. */
static unsigned before_loop(Walk *walk, Term *loop, unsigned state) {
    walk->at_label[loop->label] = (unsigned char)state;
    const bool counts = loop->kind == TERM_COUNT;
    const bool endless =
        counts ? loop->children[2]->kind == TERM_OMITTED : term_is_text(loop->children[0], "1");
    unsigned top = endless ? 0 : state;
    if (loop->symbol == walk->symbol) {
        loop->needed = is_read(walk, state);
        top |= READ;
    }
    const unsigned at_end = top;
    unsigned inside = 0;
    for (unsigned old = ~0U; inside != old;) {
        old = inside;
        top = counts ? at_end | inside : before(walk, loop->children[0], at_end | inside);
        inside |= before(walk, term_last(loop), top);
    }
    if (!counts) {
        return top;
    }
    return before_children(walk, loop, 3,
                           loop->symbol == walk->symbol ? 0
                           : count_is_entered(loop)     ? inside
                                                        : top);
}

static unsigned before_store(Walk *walk, Term *term, unsigned state) {
    if (term->symbol != walk->symbol) {
        return before_children(walk, term, term->count, state);
    }
    if (term->kind == TERM_BIND) {
        term->needed = (state & READ) != 0;
        return ESCAPES;
    }
    term->needed = is_read(walk, state);
    return before(walk, term->children[0], 0);
}

static unsigned before(Walk *walk, Term *term, unsigned state) {
    switch (term->kind) {
    case TERM_VARIABLE:
    case TERM_NODE:
        return before_children(walk, term, term->count, state) |
               (term->symbol == walk->symbol ? READ : 0);
    case TERM_ASSIGN:
    case TERM_BIND:
        return before_store(walk, term, state);
    case TERM_SELECT:
    case TERM_IF:
        state = before(walk, term->children[1], state) | before(walk, term->children[2], state);
        return before(walk, term->children[0], state);
    case TERM_CALL:
        return before_call(walk, term, state);
    case TERM_LOOP:
    case TERM_COUNT:
        return before_loop(walk, term, state);
    case TERM_SCOPE:
        if (term->frame) {
            return before_frame(walk, term, state);
        }
        walk->at_label[term->label] = (unsigned char)state;
        return before(walk, term->children[0], state);
    case TERM_LEAVE:
        return walk->at_label[term->label];
    case TERM_RETURN:
        return before_children(walk, term, term->count, ESCAPES);
    case TERM_APPLY:
        state = term_completes(term) ? state : 0;
        return term->routine != NULL ? before_call(walk, term, state)
                                     : before_children(walk, term, term->count, state);
    default:
        return before_children(walk, term, term->count, state);
    }
}

Liveness liveness_compute(Translation *translation, const Symbol *symbol) {
    const size_t count = translation->routines.count;
    Walk walk = {.symbol = symbol, .is_flag = symbol == translation->flag, .changed = true};
    walk.at_entry = memory_allocate_zeroed(count, 1);
    walk.at_label = memory_allocate_zeroed((size_t)translation->label_count + 1, 1);
    walk.read_after = ARENA_ARRAY(translation->arena, bool, count);
    bool *read_at_entry = ARENA_ARRAY(translation->arena, bool, count);
    while (walk.changed) {
        walk.changed = false;
        for (size_t i = count; i-- > 0;) {
            Routine *routine = translation->routines.items[i];
            if (routine->uses[symbol->index] != 0) {
                walk.escape_is_read = walk.read_after[i];
                const unsigned entry = before(&walk, routine->body, ESCAPES) | walk.at_entry[i];
                walk.changed |= entry != walk.at_entry[i];
                walk.at_entry[i] = (unsigned char)entry;
                read_at_entry[i] = (entry & READ) != 0;
            }
        }
    }
    memory_free(walk.at_entry);
    memory_free(walk.at_label);
    return (Liveness){read_at_entry, walk.read_after};
}
