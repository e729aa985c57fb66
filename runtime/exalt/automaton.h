/* Finite automata over characters. State 0 is the start.
 *
 * A path is a deterministic one from whose every other state some value can be completed. Paths are
 * made by drafting an automaton that may have choices and empty moves, and then settling it. */
#ifndef PATOIS_EXALT_AUTOMATON_H
#define PATOIS_EXALT_AUTOMATON_H

#include "runtime/exalt/collections.h"

/* A move on any character from `low` to `high`; or on none, if `low` is the greater. */
typedef struct Move {
    uint32_t from;
    uint32_t low;
    uint32_t high;
    uint32_t to;
} Move;

/* A state's mark says for which of two combined automata it is final. */
enum {
    FINAL_IN_FIRST = 1,
    FINAL_IN_SECOND = 2
};

typedef struct Automaton {
    Datum datum;
    VECTOR(uint8_t) marks;
    VECTOR(Move) moves; /* in a path, by state and then by character */
    uint32_t *starts;   /* in a path, each state's first move, and one past the last */
} Automaton;

/* It is held, and has no states. */
Automaton *automaton_new(Vm *vm);
uint32_t automaton_add_state(Vm *vm, Automaton *draft, uint8_t mark);
void automaton_add_move(Vm *vm, Automaton *draft, Move move);

static inline void automaton_link(Vm *vm, Automaton *draft, uint32_t from, uint32_t to) {
    automaton_add_move(vm, draft, (Move){from, 1, 0, to});
}

/* Copies a path in, giving its final states this mark. Returns where its start now is. */
uint32_t automaton_include(Vm *vm, Automaton *draft, const Automaton *path, uint8_t mark);

/* The path of the strings whose marks the combination keeps. */
Value automaton_settle(Vm *vm, Automaton *draft, Combination combination);

#endif
