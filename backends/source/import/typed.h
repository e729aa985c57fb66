/* Values with static types, as EXALT's are, in terms of texts.
 *
 *     INTEGER  its digits, up to 19        LOGICAL  0 or 1
 *     REAL     a decimal number            STRING   itself
 *     COMPLEX  "real,imaginary"            either INTEGER or REAL: a REAL ends in "R"
 *
 * An array is a tree whose own value is its shape, as in "2,3", and whose nodes 1, 2, ... are its
 * elements, the last subscript varying fastest. An operation that gives an array is a statement
 * which fills a temporary. A function is imported once for each list of types that it is given. */
#ifndef PATOIS_BACKENDS_SOURCE_IMPORT_TYPED_H
#define PATOIS_BACKENDS_SOURCE_IMPORT_TYPED_H

#include "backends/source/import/importer.h"

#define TYPE_MIXED TYPE_DECIMAL

enum {
    SOME_RANK = 255, /* an array, of a rank that only the run decides */
    MOST_KNOWN_EXTENTS = 4,
    MOST_ELEMENTS = 99999999 /* so that every index has eight digits */
};

typedef struct Form {
    IrType type; /* void for no value */
    int rank;
    int64_t extents[MOST_KNOWN_EXTENTS]; /* all 0 unless all are known */
} Form;

typedef struct Typed {
    Term *term; /* for an array, its node */
    Form form;
} Typed;

typedef struct Declared {
    const Symbol *symbol;
    Form form;
    bool provisional; /* it has had only its first, empty value */
    bool was_read;
    Form widened; /* of a temporary that turned out to need another form; else void */
    struct Declared *next;
} Declared;

/* What is known of one function, as it is called with certain types. */
typedef struct Signature {
    Form *parameters;
    size_t count;
    Form result;
    Declared *variables;
    int widenings; /* how many of them are widened */
} Signature;

/* typed.c. The first gives NULL unless the module has values of these kinds. */
Signature *typed_program_signature(Translation *translation, const IrNode *module);
bool typed_same_signature(const Signature *left, const Signature *right);
bool typed_knows(Operation operation);
void typed_begin(Importer *importer);
Typed typed_value(Importer *importer, const IrNode *node);

/* The values of nodes, as if evaluated in order, and then three that are void. */
Typed *typed_operands(Importer *importer, IrNode *const *nodes, size_t count, bool first_is_place);

static inline Typed *typed_values(Importer *importer, IrNode *const *nodes, size_t count) {
    return typed_operands(importer, nodes, count, false);
}

Term *typed_term(Importer *importer, const IrNode *node);
void typed_assign(Importer *importer, const IrNode *node);
void typed_return(Importer *importer, const IrNode *node);
Typed typed_call(Importer *importer, Site site, const Typed *arguments, size_t count);

/* Whether anything in the tree but a `let` stores in this variable or temporary, or passes it on.
 */
bool typed_changes(const IrNode *node, const IrNode *place);
Typed typed_refuse(Importer *importer, const char *what);
Typed typed_refuse_mixture(Importer *importer);

/* Branches on a condition, and gives the value that each arm makes, in a form that fits both. */
typedef Typed Arm(Importer *importer, int which, const void *context);
Typed typed_choose(Importer *importer, Term *condition, Arm *arm, const void *context);

static inline Typed typed_scalar(Term *term, IrType type) {
    return (Typed){term, {.type = type}};
}

/* statement.c */
typedef Typed TypedRule(Importer *importer, const IrNode *node);
TypedRule *statement_rule(Operation operation);
Term **typed_bounds(Importer *importer, const IrNode *loop);
void typed_try(Importer *importer, const IrNode *node);
void typed_signal(Importer *importer, Text code);
void typed_signal_if(Importer *importer, Term *condition);
bool typed_is_careful(const Importer *importer);

/* Where failures are handled, leaves for the handler if there has been one. */
void typed_check(Importer *importer);

/* The same, after evaluating a term that may signal one. */
Term *typed_checked(Importer *importer, Term *term);

/* scalar.c */
bool scalar_knows(Operation operation);
Typed scalar_apply(Importer *importer, Operation operation, Typed *operands, size_t count);
Term *scalar_convert(Importer *importer, Typed value, IrType type);

/* As a subscript, position or count: a REAL is not truncated, but must be whole. */
Term *scalar_whole(Importer *importer, Typed value);
Term *scalar_show(Importer *importer, Typed value);
Term *scalar_empty(Importer *importer, IrType type);

/* The type that holds a value of either type as it is; and the one that arithmetic on both has. */
IrType scalar_common_type(IrType left, IrType right);
IrType scalar_promoted_type(IrType left, IrType right);

/* The value in this type, spelled so that equal values have equal texts. */
Term *scalar_comparable(Importer *importer, Typed value, IrType type);

/* The canonical form of an unsigned literal such as 1.50E3. False if it has none. */
bool number_spell(Arena *arena, Text literal, Text *canonical);

/* array.c */
TypedRule *typed_array_rule(Operation operation);
Typed typed_array_each(Importer *importer, const IrNode *node);
Typed typed_array_new(Importer *importer, IrType type, int rank);
Typed typed_array_convert(Importer *importer, Typed array, IrType type);
Typed typed_array_whole(Importer *importer, Typed array);
Typed typed_array_copy(Importer *importer, Typed array);
Typed typed_array_of(Importer *importer, Typed value);

/* A node to pass to a support routine. A scalar becomes an array whose shape is "". */
Term *typed_array_argument(Importer *importer, Typed value, IrType type);

/* The element of such an array. */
Typed typed_array_only(Importer *importer, Typed array);
Term *typed_array_extent(Importer *importer, Typed array, int axis);

/* Signals ERR unless two shapes or lengths are the same. */
void typed_array_agree(Importer *importer, Term *left, Term *right);

/* Makes an array whose every element comes from those of the operands, which must agree in shape;
 * or a scalar, if they all are. */
typedef Typed Element(Importer *importer, Typed *operands, size_t count, const void *context);
Typed typed_array_map(Importer *importer, Typed *operands, size_t count, Element *element,
                      const void *context);

/* Arithmetic on indexes, which every target's integers can hold. */
Term *typed_index_arithmetic(Importer *importer, Primitive primitive, Term *left, Term *right);
Term *typed_array_show(Importer *importer, Typed array);
Term *typed_array_shape(Importer *importer, Typed array);
Term *typed_array_size(Importer *importer, Typed array);
Term *typed_array_node(Importer *importer, Typed array, Term *index);
Typed typed_array_at(Importer *importer, Typed array, Term *index);
void typed_array_set_shape(Importer *importer, Typed array, Term *shape);
void typed_array_store(Importer *importer, Typed *array, Term *index, Typed value);

/* Statements go into a loop from typed_array_loop_open to typed_array_loop_close. */
typedef struct ArrayLoop {
    Block block;
    Block *outer;
    Term *count;
} ArrayLoop;

void typed_array_loop_open(Importer *importer, ArrayLoop *loop, Term *first, Term *last);
Term *typed_array_loop_index(Importer *importer, const ArrayLoop *loop);
void typed_array_loop_close(Importer *importer, const ArrayLoop *loop);

/* arrange.c, product.c and subscript.c */
TypedRule *arrange_rule(Operation operation);
TypedRule *product_rule(Operation operation);
TypedRule *subscript_rule(Operation operation);

#endif
