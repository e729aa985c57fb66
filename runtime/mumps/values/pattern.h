/* Patterns. A pattern is an immutable tree, from which an automaton is made at the first match.
 * Nothing backtracks: the time is at most the text's length times the automaton's size.
 *
 * Most patterns have so few positions that a set of them is one word (pattern_small.c). The rest,
 * and text beyond ASCII in UTF-8, go to an automaton with counters (pattern_general.c). */
#ifndef PATOIS_MUMPS_VALUES_PATTERN_H
#define PATOIS_MUMPS_VALUES_PATTERN_H

#include "runtime/vm/native.h"

/* Each character is in exactly one class. */
enum {
    CLASS_UPPER = 1,
    CLASS_LOWER = 2,
    CLASS_CASELESS_LETTER = 4,
    CLASS_DIGIT = 8,
    CLASS_PUNCTUATION = 16,
    CLASS_CONTROL = 32
};

enum {
    /* Longer than any text. Counts and sizes stop growing here. */
    PATTERN_UNBOUNDED = LIMIT_STRING_LENGTH + 1,
    SMALL_POSITIONS = 63,
    /* The small automaton ignores an upper bound from here on, as in 1.245ANP, and so serves only
     * texts that are too short to exceed it. */
    SMALL_IGNORED_BOUND = 24
};

typedef enum PatternKind {
    PATTERN_OF_CLASSES,
    PATTERN_OF_TEXT,
    PATTERN_REPEATED,
    PATTERN_IN_SEQUENCE,
    PATTERN_BY_CHOICE
} PatternKind;

typedef struct Pattern {
    Object object;
    PatternKind kind;
    unsigned classes;
    Value text;
    uint32_t fewest; /* 0 whenever the repeated part can be empty */
    uint32_t most;
    uint32_t shortest;    /* no match has fewer bytes; 0 exactly when the empty text matches */
    uint32_t positions;   /* in the small automaton; 0 if only the empty text matches */
    uint32_t small_reach; /* the longest text that the small automaton serves */
    struct SmallAutomaton *small;
    struct GeneralAutomaton *general;
    size_t count;
    struct Pattern *parts[];
} Pattern;

unsigned pattern_class_of_byte(unsigned char byte);

/* How often the small automaton holds a repeated part. The last copy loops if it has no bound. */
static inline uint32_t pattern_small_copies(const Pattern *pattern) {
    if (pattern->most < SMALL_IGNORED_BOUND) {
        return pattern->most;
    }
    return pattern->fewest > 0 ? pattern->fewest : 1;
}

/* The pattern has at most SMALL_POSITIONS positions. Its `small` is one allocation. */
bool pattern_small_match(Pattern *pattern, Text text);

bool pattern_general_match(Vm *vm, Pattern *pattern, Text text);
void pattern_general_free(struct GeneralAutomaton *automaton);

#endif
