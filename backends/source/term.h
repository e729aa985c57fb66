/* The plain form of a program, between the IR and a back end's text.
 *
 * It is a set of routines, each a tree of terms. Unlike the IR, it keeps statements apart from
 * expressions, has one kind of value (a text, which may spell a number), and has few operations:
 * those of primitives.def. No term has two parents, so passes change them in place. */
#ifndef PATOIS_BACKENDS_SOURCE_TERM_H
#define PATOIS_BACKENDS_SOURCE_TERM_H

#include "runtime/base/arena.h"

typedef enum Primitive {
#define PRIMITIVE(identifier, ...) P_##identifier,
#include "backends/source/primitives.def"
#undef PRIMITIVE
    PRIMITIVE_COUNT
} Primitive;

typedef enum Result {
    RESULT_VOID,
    RESULT_TRUTH,
    RESULT_COUNT, /* from 0 to the length of the longest text */
    RESULT_INTEGER,
    RESULT_NUMBER,
    RESULT_TEXT
} Result;

/* Each level includes those before it. */
typedef enum Impact {
    IMPACT_PURE,
    IMPACT_READS,
    IMPACT_FAILS,
    IMPACT_WRITES
} Impact;

typedef struct PrimitiveInfo {
    const char *routine;
    const char *operands;
    Result result;
    Impact impact;
} PrimitiveInfo;

const PrimitiveInfo *primitive_info(Primitive primitive);

/* The texts that something can hold. Each sort includes those before it. */
typedef enum Sort {
    SORT_NOTHING,
    SORT_INTEGER, /* canonical, and within the type's bounds */
    SORT_NUMBER,  /* canonical */
    SORT_TEXT
} Sort;

#define LARGEST_INTEGER INT64_C(999999999999999999)

typedef struct Type {
    Sort sort;
    bool from_condition; /* some condition's value reaches it */
    int64_t low;
    int64_t high;
} Type;

static inline bool type_within(Type type, int64_t low, int64_t high) {
    return type.sort == SORT_NOTHING ||
           (type.sort == SORT_INTEGER && type.low >= low && type.high <= high);
}

static inline bool type_is_nonzero(Type type) {
    return type_within(type, 1, LARGEST_INTEGER) || type_within(type, -LARGEST_INTEGER, -1);
}

/* For a source dialect in which 123 and "123" differ: which of them a value may be. */
enum {
    TAG_NUMBER = 1,
    TAG_STRING = 2,
    TAG_EITHER = 3
};

typedef struct Routine Routine;

typedef struct Symbol {
    Text name;
    Text spelling;  /* in the target */
    Routine *owner; /* NULL for a global */
    size_t index;   /* among all symbols */
    bool temporary; /* the source has no name for it */
    bool support;
    bool trusted;      /* it is known to be set before it is read */
    bool tree;         /* it has nodes, is shared, or may be undefined */
    bool by_reference; /* a parameter to which some call passes a node */
    bool by_value;     /* one to which some call passes a value */
    bool optional;     /* one that some call leaves out */
    struct Term *initial;
    Type type;
} Symbol;

typedef enum TermKind {
    /* Expressions */
    TERM_OMITTED,
    TERM_CONSTANT, /* text */
    TERM_VARIABLE, /* symbol */
    TERM_NODE,     /* symbol (subscripts...): a place, for an `r` operand or a shared argument */
    TERM_SELECT,   /* (condition, value, value): evaluates one of the two */
    /* Expressions, or without a result statements */
    TERM_APPLY, /* primitive (operands...) */
    TERM_CALL,  /* routine (arguments...) */
    /* Statements. Every body and arm is a sequence. */
    TERM_SEQUENCE,
    TERM_COMMENT, /* text */
    TERM_ASSIGN,  /* symbol (value); without one, undefined from here */
    TERM_BIND,    /* symbol: undefined from here, and as it was when the frame ends */
    TERM_IF,      /* (condition, then, else) */
    TERM_LOOP,    /* label (condition, body) */
    TERM_COUNT,   /* label, symbol (start, step, limit or omitted, body) */
    TERM_SCOPE,   /* label (body) */
    TERM_LEAVE,   /* label: goes on after that enclosing loop or scope */
    TERM_RETURN,  /* ([value]) */
    TERM_LABEL,   /* label; structure.c removes these two */
    TERM_JUMP
} TermKind;

typedef struct Term {
    TermKind kind;
    Primitive primitive;
    int label;
    unsigned tag;
    bool plain;      /* arithmetic that is promised to stay within the target's integers */
    bool frame;      /* a scope that undoes its binds when it ends */
    bool keeps_flag; /* a frame that restores the condition flag too */
    bool overshoots; /* a count that wraps its counter, and leaves it past the limit */
    bool disturbed;  /* a count whose body may change its counter */
    /* An assignment that the source does not show; a bind with nothing to save; a variable that
     * reads as empty if it is undefined; a count whose counter only its own body reads. */
    bool implicit;
    bool caught; /* an application whose failure is handled */
    bool needed; /* from liveness: what this stores or restores may be read */
    Text text;
    Symbol *symbol;
    Routine *routine; /* of an application too: the support routine that will stand for it */
    Type type;
    struct Term **children;
    size_t count;
} Term;

/* How a routine uses a symbol, itself or through its calls. */
enum {
    USE_READS = 1,
    USE_WRITES = 2,
    USE_SHARES = 4 /* from effects_find_sharing: a global's value enters or leaves the routine */
};

struct Routine {
    Text name;
    Text spelling;
    size_t index;
    Symbol **parameters;
    size_t parameter_count;
    Term *body;
    bool returns_value;
    bool support;
    Type result;
    /* From effects_compute: by symbol, and by routine. */
    unsigned char *uses;
    bool *reaches;
};

bool routine_has_parameter(const Routine *routine, const Symbol *symbol);

#define TERM_LIST(...) (Term *[]){__VA_ARGS__}, sizeof((Term *[]){__VA_ARGS__}) / sizeof(Term *)
#define APPLY(arena, primitive, ...) term_apply((arena), (primitive), TERM_LIST(__VA_ARGS__))
#define SEQUENCE(arena, ...) term_new((arena), TERM_SEQUENCE, TERM_LIST(__VA_ARGS__))

Term *term_new(Arena *arena, TermKind kind, Term *const *children, size_t count);
Term *term_leaf(Arena *arena, TermKind kind);
Term *term_constant(Arena *arena, Text text);
Term *term_integer(Arena *arena, int64_t integer);
Term *term_variable(Arena *arena, Symbol *symbol);
Term *term_node(Arena *arena, Symbol *symbol, Term *const *subscripts, size_t count);
Term *term_apply(Arena *arena, Primitive primitive, Term *const *operands, size_t count);
Term *term_call(Arena *arena, Routine *routine, Term *const *arguments, size_t count);
Term *term_select(Arena *arena, Term *condition, Term *then, Term *otherwise);
Term *term_not(Arena *arena, Term *condition);
Term *term_assign(Arena *arena, Symbol *symbol, Term *value);
Term *term_bind(Arena *arena, Symbol *symbol);

/* These put a body that is not a sequence into one; NULL is an empty body. */
Term *term_if(Arena *arena, Term *condition, Term *then, Term *otherwise);
Term *term_loop(Arena *arena, int label, Term *condition, Term *body);
Term *term_scope(Arena *arena, int label, Term *body);

/* A leave, a label or a jump. */
Term *term_marked(Arena *arena, TermKind kind, int label);
Term *term_copy(Arena *arena, const Term *term);

/* Adds a last child. To a sequence, a sequence adds its statements. */
void term_append(Arena *arena, Term *parent, Term *child);
void term_insert(Arena *arena, Term *parent, size_t index, Term *child);
void term_remove(Term *parent, size_t index);

/* Takes children `start` to before `end` out of a sequence, as a new one. */
Term *term_cut(Arena *arena, Term *sequence, size_t start, size_t end);

static inline bool term_is(const Term *term, Primitive primitive) {
    return term->kind == TERM_APPLY && term->primitive == primitive;
}

static inline bool term_is_atom(const Term *term) {
    return term->kind == TERM_CONSTANT || term->kind == TERM_VARIABLE;
}

static inline bool term_is_text(const Term *term, const char *text) {
    return term->kind == TERM_CONSTANT && text_is(term->text, text);
}

static inline bool term_is_loop(const Term *term) {
    return term->kind == TERM_LOOP || term->kind == TERM_COUNT;
}

static inline Term *term_last(const Term *term) {
    return term->children[term->count - 1];
}

/* Whether it is a constant that spells an integer canonically, in at most 18 digits. */
bool term_to_integer(const Term *term, int64_t *integer);
bool text_is_canonical_number(Text text);
bool term_equal(const Term *left, const Term *right);

/* Calls `visit` on each term, children first, and puts its result in the term's place. */
typedef Term *Rewriter(Term *term, void *context);
Term *term_rewrite(Arena *arena, Term *term, Rewriter *visit, void *context);

void term_rename(Term *term, const Symbol *from, Symbol *to);

/* How many terms in the tree are of this kind and have this label, or this symbol. */
size_t term_count_marked(const Term *term, TermKind kind, int label);
size_t term_count_symbol(const Term *term, TermKind kind, const Symbol *symbol);
bool term_has_kind(const Term *term, TermKind kind);
bool term_has_primitive(const Term *term, Primitive primitive);
size_t term_size(const Term *term);
Impact term_impact(const Term *term);

/* Whether control can reach the end of a statement. */
bool term_completes(const Term *term);

#endif
