/* The passes over a program's plain form, in the order in which translation.c runs them. */
#ifndef PATOIS_BACKENDS_SOURCE_PASSES_H
#define PATOIS_BACKENDS_SOURCE_PASSES_H

#include "backends/source/translation.h"

/* link.c: makes the program's routine, and one for each place that it calls. */
void link_program(Translation *translation, Module program);
void link_free(Translation *translation);

/* A support routine, which is imported when first asked for, with all that it calls. */
Routine *link_support(Translation *translation, const char *name);
Term *link_call(Translation *translation, const char *name, Term *const *arguments, size_t count);
#define SUPPORT(translation, name, ...) link_call((translation), (name), TERM_LIST(__VA_ARGS__))

/* A global of the support routines. */
Symbol *link_support_symbol(Translation *translation, const char *name);

/* structure.c: replaces labels and jumps. Returns false if a jump enters a loop or an arm. */
bool structure_jumps(Translation *translation, Routine *routine);

/* simplify.c: removes the scopes and leaves that conditions can express. */
void simplify_control(Translation *translation, Routine *routine);

/* propagate.c: puts the values of temporaries where they are used. */
void propagate_temporaries(Translation *translation, Routine *routine);

/* variables.c: makes a variable local wherever nothing else can see it. */
void variables_localise(Translation *translation);

/* Finds the trees, and removes implicit stores that nothing reads. */
void variables_classify(Translation *translation);

/* Notes how each parameter is passed. What is shared or subscripted is a tree. */
void variables_find_trees(Translation *translation);

/* flag.c: keeps the condition flag only where it is read. */
void flag_reduce(Translation *translation);

/* tags.c: tells numbers from strings only where that shows. */
void tags_resolve(Translation *translation);

/* frames.c: replaces binds by saving and restoring, and halts by returns if it must. */
void frames_unwind_halts(Translation *translation);
void frames_lower(Translation *translation);

/* trees.c: for a target without trees, a tree's variable holds the name of a node in a heap. */
void trees_lower(Translation *translation);

/* output.c: chooses how lines are written. */
void output_plan(Translation *translation);

/* counts.c: a counted loop as a conditional one. */
Term *count_expand(Translation *translation, Routine *routine, Term *count);

/* Whether its body is sure to run. */
bool count_is_entered(const Term *count);

/* Expands those whose meaning differs from the target's, whatever the types are. */
void counts_check(Translation *translation);

/* infer.c: gives every term, symbol and result a type. */
void infer_types(Translation *translation);

/* choose.c: makes each application the target's own or a call, and drops unused routines. */
void choose_operations(Translation *translation);

/* liveness.c: where a variable's value may still be read. It sets `needed` on the assignments and
 * counts of the symbol, on its binds (it may be read undefined) and, for the flag, on frames. */
typedef struct Liveness {
    bool *read_at_entry; /* by routine: it may read the value that it starts with */
    bool *read_after;    /* a caller may read the value that it leaves */
} Liveness;

Liveness liveness_compute(Translation *translation, const Symbol *symbol);

/* Rewrites the body of each routine, those made meanwhile too. */
typedef struct Pass {
    Translation *translation;
    Arena *arena;
    Routine *routine;
    void *state;
} Pass;

void pass_run(Translation *translation, Rewriter *visit, void *state);

#endif
