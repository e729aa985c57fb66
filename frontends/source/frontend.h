/* What every front end offers, and what it is given. Front ends keep no global state, so any
 * number may run at once. */
#ifndef PATOIS_SOURCE_FRONTEND_H
#define PATOIS_SOURCE_FRONTEND_H

#include "frontends/source/grammar.h"
#include "ir/ir.h"
#include "runtime/base/diagnostic.h"

/* The goal of text given to `eval` or typed at the prompt. */
#define GOAL_INTERACTIVE "interactive"

/* A literal of evaluated text that the code can take as a parameter instead. */
typedef struct LiftedLiteral {
    Text spelling;       /* within the text */
    const IrNode *value; /* a constant, or a pure operation on one */
    bool is_used;        /* set by lowering */
} LiftedLiteral;

/* One source on its way to IR. */
typedef struct Compilation {
    Arena *arena; /* for the syntax tree and the IR */
    const Source *source;
    Diagnostics *diagnostics;
    Text module_name;     /* the file's name, without folder and extension */
    Text goal;            /* empty for a file; else GOAL_INTERACTIVE, or an `evaluate` node's */
    const char *standard; /* one of Frontend.standards, or NULL to accept everything known */
    /* Report every error now. Otherwise a dialect may leave one to be raised when it is reached. */
    bool checking;
    bool portability;
    Text earlier;          /* at a prompt, all that was typed and accepted before */
    bool unfinished;       /* set if the text ended inside a construct, so a prompt reads on */
    bool *reduced_rules;   /* if not NULL, one for each grammar rule: set when it is reduced */
    Buffer *token_listing; /* if not NULL, gets a line for each token */
    /* What Frontend.lift found in the source's text. The nth becomes the program's nth parameter.
     */
    LiftedLiteral *lifted;
    size_t lifted_count;
} Compilation;

/* How `patois fmt` spells the words of a dialect that lets them be abbreviated. */
typedef enum Spelling {
    SPELLING_FULL,
    SPELLING_ABBREVIATED
} Spelling;

typedef struct Frontend {
    const Grammar *grammar;
    const char *const *standards;    /* oldest first, then NULL */
    const char *const *syntax_names; /* by Syntax.kind */
    /* Always gives a tree, which leaves out or marks what did not parse. */
    Syntax *(*parse)(Compilation *compilation);
    /* The findings of `patois check` beyond syntax. May be NULL. */
    void (*check)(Compilation *compilation, const Syntax *tree);
    /* Gives a module. Called only if there are no errors so far, and may report more. */
    IrNode *(*lower)(Compilation *compilation, const Syntax *tree);
    /* Appends the program in its standard layout, with LF line ends. What did not parse is copied
     * as it stands. May be NULL. */
    void (*format)(Compilation *compilation, const Syntax *tree, Spelling spelling, Buffer *out);
    /* Appends the built-in names that the lexer does not spell out, each with an LF after it, for
     * completion at the prompt. May be NULL. */
    void (*list_words)(Buffer *out);
    /* Finds up to LIMIT_LIFTED_LITERALS literals whose values make no difference to the code around
     * them, so that texts which differ only in those compile once. May be NULL. */
    size_t (*lift)(Arena *arena, Text text, LiftedLiteral *literals);
} Frontend;

/* Parses and lowers. NULL if there were errors. */
IrNode *frontend_compile(const Frontend *frontend, Compilation *compilation);

/* Appends the tree, a node a line. */
void frontend_print_syntax(Buffer *out, const Frontend *frontend, const Syntax *tree);

#endif
