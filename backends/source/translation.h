/* One program on its way from IR to another dialect's source text: what a back end is given, and
 * what it must offer. translation.c lists the passes. */
#ifndef PATOIS_BACKENDS_SOURCE_TRANSLATION_H
#define PATOIS_BACKENDS_SOURCE_TRANSLATION_H

#include "backends/source/backend.h"
#include "backends/source/term.h"
#include "runtime/base/table.h"
#include "runtime/base/vector.h"

typedef struct Translation Translation;

/* How a dialect's names are written. */
typedef struct Naming {
    bool upper_case;      /* letter case does not count */
    bool underscores;     /* they may stand inside a name */
    bool local_scopes;    /* two routines' variables of one name are two variables */
    bool one_namespace;   /* a variable cannot have a routine's name */
    size_t longest;       /* significant characters */
    const char *reserved; /* each with a space before and after it */
} Naming;

struct Backend {
    const char *name;  /* the dialect's, as --to takes it */
    const char *title; /* as prose has it */
    Naming naming;
    int64_t lowest; /* its integers */
    int64_t highest;
    bool has_trees;      /* sparse arrays, undefined variables and shared parameters */
    bool has_halt;       /* a way to end the program from within a routine */
    bool has_open_lines; /* it can write part of a line */
    bool has_column;     /* and then knows the column */
    bool has_files;
    bool has_nul;          /* its strings can hold the character 0 */
    bool count_overshoots; /* as Term.overshoots, for its own counted loop */
    /* Whether it can spell this application or count, given the types of the operands. */
    bool (*supports)(const Translation *translation, const Term *term);
    void (*print)(Translation *translation, Buffer *out);
};

typedef struct Refusal {
    const Source *source;
    Position position;
    Text reason;
} Refusal;

/* That a variable is never given any other text; without one, that no call shares a variable. */
typedef struct Guess {
    const Symbol *symbol;
    Text text;
    Refusal otherwise;
} Guess;

struct Translation {
    const Backend *backend;
    Compilers compilers;
    Text name; /* of the program that is written */
    Arena *arena;
    VECTOR(Refusal) refusals;
    VECTOR(Guess) guesses;
    VECTOR(Routine *) routines; /* the first is the program */
    VECTOR(Symbol *) symbols;
    struct Linker *linker;
    Symbol *flag; /* the IR's condition flag */
    int label_count;
    bool buffers_output; /* support routines collect each line */
};

Symbol *translation_symbol(Translation *translation, Routine *owner, Text name);

/* A variable that is always set before it is read, and that the source has no name for. */
Symbol *translation_temporary(Translation *translation, Routine *owner, const char *name);
Routine *translation_routine(Translation *translation, Text name);
int translation_label(Translation *translation);

/* Whether a value of this type is one of the target's integers. Otherwise it is a string there. */
bool translation_is_integer(const Translation *translation, Type type);

/* Sets each routine's `uses` and `reaches`, for the symbols and routines that exist now. */
void effects_compute(Translation *translation);

/* After that, and for a program that no longer changes. */
void effects_find_sharing(Translation *translation);

/* How a term uses a symbol, itself or through its calls. */
unsigned effects_of(const Term *term, const Symbol *symbol);

/* Gives each routine and symbol its spelling. A back end calls it once it has made its own. */
void names_assign(Translation *translation);

/* Appends the sections of a back end's own support text whose names are keys of `used`. A section
 * starts after a line that holds `marker` and its name. */
void sections_append(Buffer *out, Text support, const char *marker, const Table *used);

#endif
