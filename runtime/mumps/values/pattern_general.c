/* Thompson's automaton, with counters. All the ways of matching advance together, a character at a
 * time. A counted run of one class or character is a single state, which keeps the times at which
 * it was entered; so 1000000N costs no more than 1N. Other counted parts are written out, but only
 * as far as a text of the length at hand could tell the difference. */
#include "runtime/mumps/process/system.h"
#include "runtime/mumps/values/limits.h"
#include "runtime/mumps/values/pattern.h"
#include "runtime/mumps/values/private.h"
#include "runtime/mumps/values/unicode.h"

typedef enum StateKind {
    STATE_RUN,  /* from `fewest` to `most` fitting characters, then the next state */
    STATE_FORK, /* both the next state and the target */
    STATE_JUMP,
    STATE_FAIL
} StateKind;

typedef struct State {
    StateKind kind;
    unsigned classes; /* or 0 for the one character `code` */
    int32_t code;
    uint32_t fewest;
    uint32_t most;
    uint32_t target;
    uint32_t seen;   /* one more than the time at which it was last entered */
    uint32_t oldest; /* entries before this one have run too long */
    VECTOR(uint32_t) entries;
} State;

typedef struct GeneralAutomaton {
    size_t reach;         /* it serves texts that are shorter */
    VECTOR(State) states; /* the last one fails, and having entered it is a match */
    VECTOR(uint32_t) running;
    VECTOR(uint32_t) pending;
} GeneralAutomaton;

void pattern_general_free(GeneralAutomaton *automaton) {
    if (automaton != NULL) {
        for (size_t i = 0; i < automaton->states.count; i++) {
            VECTOR_FREE(&automaton->states.items[i].entries);
        }
        VECTOR_FREE(&automaton->states);
        VECTOR_FREE(&automaton->running);
        VECTOR_FREE(&automaton->pending);
        memory_free(automaton);
    }
}

/* In UTF-8, each stray byte has a negative code of its own. */
static int32_t next_code(Text text, size_t *offset, bool utf8) {
    const unsigned char byte = (unsigned char)text.bytes[*offset];
    if (!utf8) {
        ++*offset;
        return byte;
    }
    const int32_t code = unicode_next(text, offset);
    return code < 0 ? -byte : code;
}

/* Building */

typedef struct Builder {
    Vm *vm;
    GeneralAutomaton *automaton;
    size_t reach;
} Builder;

static uint32_t add_state(Builder *builder, State state) {
    if (builder->automaton->states.count == LIMIT_PATTERN_STATES) {
        vm_raise(builder->vm, "ZPATMAXLEN", "the pattern's counts multiply to more than %d states",
                 LIMIT_PATTERN_STATES);
    }
    VECTOR_PUSH(&builder->automaton->states, state);
    return (uint32_t)builder->automaton->states.count - 1;
}

/* Forward links wait in a chain through their targets, each one more than the state before it. */
static uint32_t add_link(Builder *builder, StateKind kind, uint32_t chain) {
    return add_state(builder, (State){.kind = kind, .target = chain}) + 1;
}

static void land_links(Builder *builder, uint32_t chain) {
    while (chain != 0) {
        State *state = &builder->automaton->states.items[chain - 1];
        chain = state->target;
        state->target = (uint32_t)builder->automaton->states.count;
    }
}

static void add_run(Builder *builder, unsigned classes, int32_t code) {
    add_state(builder,
              (State){.kind = STATE_RUN, .classes = classes, .code = code, .fewest = 1, .most = 1});
}

static void build(Builder *builder, const Pattern *pattern);

static void build_repeat(Builder *builder, const Pattern *pattern) {
    const Pattern *part = pattern->parts[0];
    if (part->kind == PATTERN_OF_CLASSES ||
        (part->kind == PATTERN_OF_TEXT && part->shortest == 1)) {
        build(builder, part);
        VECTOR_LAST(&builder->automaton->states).fewest = pattern->fewest;
        VECTOR_LAST(&builder->automaton->states).most = pattern->most;
        return;
    }
    const bool loops = pattern->most >= builder->reach / (part->shortest != 0 ? part->shortest : 1);
    const uint32_t copies = !loops ? pattern->most : pattern->fewest > 0 ? pattern->fewest : 1;
    uint32_t exits = 0;
    uint32_t start = 0;
    for (uint32_t turn = 0; turn < copies; turn++) {
        if (turn >= pattern->fewest) {
            exits = add_link(builder, STATE_FORK, exits);
        }
        start = (uint32_t)builder->automaton->states.count;
        build(builder, part);
    }
    if (loops) {
        add_state(builder, (State){.kind = STATE_FORK, .target = start});
    }
    land_links(builder, exits);
}

static void build_choice(Builder *builder, const Pattern *pattern) {
    uint32_t exits = 0;
    for (size_t i = 0; i + 1 < pattern->count; i++) {
        const uint32_t others = add_link(builder, STATE_FORK, 0);
        build(builder, pattern->parts[i]);
        exits = add_link(builder, STATE_JUMP, exits);
        land_links(builder, others);
    }
    build(builder, pattern->parts[pattern->count - 1]);
    land_links(builder, exits);
}

static void build(Builder *builder, const Pattern *pattern) {
    if (pattern->positions == 0) {
        return;
    }
    if (pattern->shortest > builder->reach) {
        add_state(builder, (State){.kind = STATE_FAIL});
        return;
    }
    switch (pattern->kind) {
    case PATTERN_OF_CLASSES:
        add_run(builder, pattern->classes, 0);
        break;
    case PATTERN_OF_TEXT:
        for (size_t offset = 0; offset < pattern->shortest;) {
            add_run(builder, 0,
                    next_code(string_text(&pattern->text), &offset, uses_utf8(builder->vm)));
        }
        break;
    case PATTERN_REPEATED:
        build_repeat(builder, pattern);
        break;
    case PATTERN_IN_SEQUENCE:
        for (size_t i = 0; i < pattern->count; i++) {
            build(builder, pattern->parts[i]);
        }
        break;
    case PATTERN_BY_CHOICE:
        build_choice(builder, pattern);
        break;
    }
}

/* The pattern owns the automaton from the start, in case of an error; it then serves no text. */
static GeneralAutomaton *automaton_for(Vm *vm, Pattern *pattern, size_t length) {
    if (pattern->general == NULL || pattern->general->reach <= length) {
        pattern_general_free(pattern->general);
        pattern->general = memory_allocate_zeroed(1, sizeof *pattern->general);
        Builder builder = {vm, pattern->general, length + 1};
        build(&builder, pattern);
        add_state(&builder, (State){.kind = STATE_FAIL});
        pattern->general->reach = builder.reach;
    }
    return pattern->general;
}

/* Matching */

enum {
    CHARACTERS_BETWEEN_POLLS = 256
};

/* Enters the pending states, and all that they lead to without a character. */
static void enter_pending(GeneralAutomaton *automaton, uint32_t time) {
    while (automaton->pending.count != 0) {
        const uint32_t number = automaton->pending.items[--automaton->pending.count];
        State *state = &automaton->states.items[number];
        if (state->seen == time + 1) {
            continue;
        }
        state->seen = time + 1;
        if (state->kind == STATE_RUN && state->entries.count == 0) {
            VECTOR_PUSH(&automaton->running, number);
            VECTOR_PUSH(&state->entries, time);
        } else if (state->kind == STATE_RUN && state->most != PATTERN_UNBOUNDED) {
            VECTOR_PUSH(&state->entries, time);
        }
        if (state->kind == STATE_FORK || state->kind == STATE_JUMP) {
            VECTOR_PUSH(&automaton->pending, state->target);
        }
        if (state->kind == STATE_FORK || (state->kind == STATE_RUN && state->fewest == 0)) {
            VECTOR_PUSH(&automaton->pending, number + 1);
        }
    }
}

/* Forgets the entries that the character at `time` ends, and says whether any is left. */
static bool continue_run(State *state, bool fits, uint32_t time) {
    if (time - state->entries.items[state->oldest] > state->most) {
        state->oldest++;
    }
    const size_t left = fits ? state->entries.count - state->oldest : 0;
    if (left == 0 || left <= state->oldest) {
        memmove(state->entries.items, state->entries.items + state->oldest,
                left * sizeof(uint32_t));
        state->entries.count = left;
        state->oldest = 0;
    }
    return left != 0;
}

static void consume(GeneralAutomaton *automaton, int32_t code, unsigned class, uint32_t time) {
    size_t kept = 0;
    for (size_t i = 0; i < automaton->running.count; i++) {
        const uint32_t number = automaton->running.items[i];
        State *state = &automaton->states.items[number];
        const bool fits = state->classes != 0 ? (state->classes & class) != 0 : state->code == code;
        if (continue_run(state, fits, time)) {
            automaton->running.items[kept++] = number;
            if (time - state->entries.items[state->oldest] >= state->fewest) {
                VECTOR_PUSH(&automaton->pending, number + 1);
            }
        }
    }
    automaton->running.count = kept;
}

static unsigned class_of(Vm *vm, int32_t code, bool utf8) {
    static const unsigned char classes['Z'] = {['U'] = CLASS_UPPER,
                                               ['L'] = CLASS_LOWER,
                                               ['A'] = CLASS_CASELESS_LETTER,
                                               ['P'] = CLASS_PUNCTUATION,
                                               ['C'] = CLASS_CONTROL};
    if (utf8 && (code < 0 || code > INT8_MAX)) {
        return classes[(unsigned char)unicode_class(vm, code)];
    }
    return pattern_class_of_byte((unsigned char)code);
}

bool pattern_general_match(Vm *vm, Pattern *pattern, Text text) {
    GeneralAutomaton *automaton = automaton_for(vm, pattern, text.length);
    for (size_t i = 0; i < automaton->states.count; i++) {
        State *state = &automaton->states.items[i];
        state->entries.count = state->oldest = state->seen = 0;
    }
    automaton->running.count = 0;
    VECTOR_PUSH(&automaton->pending, 0);
    enter_pending(automaton, 0);
    const bool utf8 = uses_utf8(vm);
    uint32_t time = 0;
    for (size_t offset = 0; offset < text.length;) {
        if (automaton->running.count == 0) {
            return false;
        }
        if (time % CHARACTERS_BETWEEN_POLLS == CHARACTERS_BETWEEN_POLLS - 1) {
            system_stop_if_asked(vm);
        }
        const int32_t code = next_code(text, &offset, utf8);
        consume(automaton, code, class_of(vm, code, utf8), ++time);
        enter_pending(automaton, time);
    }
    return VECTOR_LAST(&automaton->states).seen == time + 1;
}
