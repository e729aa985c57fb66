/* From IR to the plain form. Statements go to the end of the current block; an expression gives a
 * term, after putting there whatever must run first. Every call of the program's own routines
 * becomes such a statement, so an expression's term cannot change a variable.
 *
 * control.c has the nodes that all dialects share, and link.c finds what they call. Each other file
 * has the rules for one family of operations. */
#ifndef PATOIS_BACKENDS_SOURCE_IMPORT_IMPORTER_H
#define PATOIS_BACKENDS_SOURCE_IMPORT_IMPORTER_H

#include "backends/source/passes.h"

typedef struct Block {
    Term *statements;
    const struct Block *before; /* the enclosing block, if this runs at most once straight after */
} Block;

typedef struct LoopLabels {
    int end;
    int next;
    const struct LoopLabels *outer;
} LoopLabels;

/* What a return does in a frame or in evaluated text. */
typedef struct Returning {
    int label; /* 0 in the routine itself */
    Symbol *result;
    const struct Returning *outer;
} Returning;

/* A place where a routine starts, and how it is called there. */
typedef struct Site {
    Module module;
    const IrNode *function;
    const IrNode *entry; /* NULL for the function's own start */
    bool returns_value;
    bool keeps_flag;
    bool has_arguments;
    bool support;
    bool plain;
    bool caught;                 /* failures in it are handled by a caller */
    struct Signature *signature; /* typed.h; NULL unless the module's values have static types */
} Site;

/* The numbering of one IR function's temporaries. */
typedef struct Temporaries {
    VECTOR(Term *) terms; /* a variable; or a node, for one that holds a reference */
} Temporaries;

typedef struct Importer {
    Translation *translation;
    Arena *arena;
    Site site;
    Routine *routine;
    Block *block;
    Position position;
    const IrNode *evaluation; /* the outermost `evaluate` whose text this is, if any */
    int evaluation_depth;
    Temporaries *temporaries;
    const LoopLabels *loops;
    Returning returning;
    int handler;          /* the label that a failure leaves, or 0 */
    bool jumps_by_offset; /* so any entry may be a target */
    Table locals;
    Table labels;
    VECTOR(const IrNode *) wanted_entries;
} Importer;

/* control.c */
Term *import_value(Importer *importer, const IrNode *node);
void import_statement(Importer *importer, const IrNode *node);
Term *import_body(Importer *importer, const IrNode *node, bool repeats);
Term *import_turn(Importer *importer, const IrNode *loop, const LoopLabels *labels);
Symbol *import_place(Importer *importer, const IrNode *place);

/* The values of nodes, as if evaluated in order. */
Term **import_values(Importer *importer, IrNode *const *nodes, size_t count);

/* Does the same for terms made one after another: `ends` has the block's length after each. */
void import_settle(Importer *importer, Term **values, const size_t *ends, size_t count);

/* Takes back a counter's first value, if the last statement assigned it. */
Term *import_take_start(Importer *importer, Term *counter);
void import_emit(Importer *importer, Term *statement);

/* A constant or a temporary with this value, which import_again gives any number of times. */
Term *import_hold(Importer *importer, Term *value);
Term *import_again(Importer *importer, const Term *held);
Term *import_text(Importer *importer, const char *text);
void import_fail(Importer *importer, Term *condition, const char *reason);

/* Records a refusal, and gives a term to carry on with. */
Term *import_refuse(Importer *importer, const char *format, ...) PRINTF_LIKE(2, 3);

/* call.c */
Term *import_call(Importer *importer, const IrNode *node);
void import_transfer(Importer *importer, const IrNode *node);
Term *import_evaluate(Importer *importer, const IrNode *node);

/* The one expression that an `evaluate` node's text holds; NULL after a refusal. */
const IrNode *import_evaluated_expression(Importer *importer, const IrNode *node);
int import_label(Importer *importer, Text name);
int import_entry_label(Importer *importer, const IrNode *entry);
void import_jump(Importer *importer, Text name);

/* routine.c: fills in the importer's routine from its site. */
void import_routine(Importer *importer);

/* Whether anything might jump to this entry. */
bool import_is_target(const Importer *importer, const IrNode *entry);

/* Sets `site` to what a target names, as called from here. False after a refusal. */
bool import_target(Importer *importer, const IrNode *target, Site *site);

/* link.c */
Symbol *link_variable(Importer *importer, Text name);

/* The routine for a site. A new one is imported later, or by link_complete if that is sooner. */
Routine *link_routine(Translation *translation, const Site *site);
void link_complete(Translation *translation, const Routine *routine);
const Site *link_site(const Translation *translation, const Routine *routine);

/* The primitive that a support routine of this name stands for, or PRIMITIVE_COUNT. */
Primitive link_primitive(Text name);
Module link_module(Importer *importer, Text name);

/* Sets the site's function and entry. False if the module has nothing of that name. */
bool link_find(Site *site, Text name);
const IrNode *link_parameters(const Site *site);

/* One row for each operation that can be translated. */
typedef struct Rule Rule;
typedef Term *RuleFunction(Importer *importer, const IrNode *node, const Rule *rule);

struct Rule {
    RuleFunction *import; /* gives NULL for an operation without a value */
    Primitive primitive;
    const char *routine;
    unsigned flags;
};

/* Each gives NULL for an operation outside its family. */
const Rule *decimal_rule(Operation operation);
const Rule *node_rule(Operation operation);
const Rule *word_rule(Operation operation);

#define RULE_LOOKUP(rules, operation)                                                              \
    ((rules)[(operation)].import != NULL ? &(rules)[(operation)] : NULL)

/* decimal.c: an application, with its operands converted as M would convert them. */
Term *import_apply(Importer *importer, Primitive primitive, Term **operands, size_t count);
Term *import_position(Importer *importer, Term *value);

/* list.c: false, having done nothing, unless the loop is over a list. */
bool import_list_loop(Importer *importer, const IrNode *loop, const LoopLabels *labels);

/* whole.c */
void import_guess(Importer *importer, const Symbol *symbol, Text text, const char *otherwise);
void import_finish(Translation *translation);

/* lines.c */
RuleFunction import_line_text;

/* pattern.c */
RuleFunction import_match;

#endif
