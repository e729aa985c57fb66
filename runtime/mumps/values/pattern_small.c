/* Glushkov's automaton. Each class or byte of the pattern, with its repeats written out, is a
 * position; the state is the set of positions that the last byte could have matched, in one word.
 */
#include "runtime/mumps/values/pattern.h"

#include "runtime/base/memory.h"

typedef uint64_t Positions;

/* The state before the first byte. */
#define START ((Positions)1 << SMALL_POSITIONS)

typedef struct SmallAutomaton {
    Positions accepting;
    Positions followers[SMALL_POSITIONS + 1];
    Positions admitting[UINT8_MAX + 1]; /* by byte */
} SmallAutomaton;

typedef struct Builder {
    SmallAutomaton *automaton;
    unsigned used;
    Positions by_class[CLASS_CONTROL + 1];
} Builder;

/* A part of the pattern: where a match of it that is not empty can begin and end. */
typedef struct Ends {
    Positions first;
    Positions last;
} Ends;

static void link_positions(Builder *builder, Positions from, Positions to) {
    for (; from != 0; from &= from - 1) {
        builder->automaton->followers[__builtin_ctzll(from)] |= to;
    }
}

static Ends build(Builder *builder, const Pattern *pattern);

static Ends build_classes(Builder *builder, unsigned classes) {
    const Positions position = (Positions)1 << builder->used++;
    for (unsigned class = 1; class <= CLASS_CONTROL; class *= 2) {
        builder->by_class[class] |= classes & class ? position : 0;
    }
    return (Ends){position, position};
}

static Ends build_text(Builder *builder, Text text) {
    Ends ends = {(Positions)1 << builder->used, 0};
    for (size_t i = 0; i < text.length; i++) {
        const Positions position = (Positions)1 << builder->used++;
        builder->automaton->admitting[(unsigned char)text.bytes[i]] |= position;
        link_positions(builder, ends.last, position);
        ends.last = position;
    }
    return ends;
}

static Ends build_repeat(Builder *builder, const Pattern *pattern) {
    Ends whole = {0, 0};
    Ends copy = {0, 0};
    for (uint32_t turn = 1; turn <= pattern_small_copies(pattern); turn++) {
        const Positions before = copy.last;
        copy = build(builder, pattern->parts[0]);
        link_positions(builder, before, copy.first);
        whole.first |= turn == 1 ? copy.first : 0;
        whole.last |= turn >= pattern->fewest ? copy.last : 0;
    }
    if (pattern->most >= SMALL_IGNORED_BOUND) {
        link_positions(builder, copy.last, copy.first);
    }
    return whole;
}

static Ends build_list(Builder *builder, const Pattern *pattern) {
    Ends whole = {0, 0};
    bool at_start = true;
    for (size_t i = 0; i < pattern->count; i++) {
        const Ends part = build(builder, pattern->parts[i]);
        whole.first |= at_start ? part.first : 0;
        if (pattern->kind == PATTERN_IN_SEQUENCE) {
            link_positions(builder, whole.last, part.first);
            if (pattern->parts[i]->shortest != 0) {
                at_start = false;
                whole.last = 0;
            }
        }
        whole.last |= part.last;
    }
    return whole;
}

static Ends build(Builder *builder, const Pattern *pattern) {
    if (pattern->positions == 0) {
        return (Ends){0, 0};
    }
    switch (pattern->kind) {
    case PATTERN_OF_CLASSES:
        return build_classes(builder, pattern->classes);
    case PATTERN_OF_TEXT:
        return build_text(builder, string_text(&pattern->text));
    case PATTERN_REPEATED:
        return build_repeat(builder, pattern);
    default:
        return build_list(builder, pattern);
    }
}

static COLD SmallAutomaton *compile(const Pattern *pattern) {
    Builder builder = {.automaton = memory_allocate_zeroed(1, sizeof(SmallAutomaton))};
    const Ends ends = build(&builder, pattern);
    link_positions(&builder, START, ends.first);
    builder.automaton->accepting = ends.last | (pattern->shortest == 0 ? START : 0);
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
        builder.automaton->admitting[byte] |= builder.by_class[pattern_class_of_byte(byte)];
    }
    return builder.automaton;
}

bool pattern_small_match(Pattern *pattern, Text text) {
    if (UNLIKELY(pattern->small == NULL)) {
        pattern->small = compile(pattern);
    }
    const SmallAutomaton *automaton = pattern->small;
    Positions state = START;
    Positions followed = 0; /* within a run such as .A the state stays, and so does `next` */
    Positions next = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (state != followed) {
            followed = state;
            for (next = 0; state != 0; state &= state - 1) {
                next |= automaton->followers[__builtin_ctzll(state)];
            }
        }
        state = next & automaton->admitting[(unsigned char)text.bytes[i]];
        if (state == 0) {
            return false;
        }
    }
    return (state & automaton->accepting) != 0;
}
