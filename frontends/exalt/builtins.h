/* The table of built-ins in builtins.def, and the static types that its rows give. */
#ifndef PATOIS_EXALT_BUILTINS_H
#define PATOIS_EXALT_BUILTINS_H

#include "frontends/exalt/syntax.h"

/* The numeric kinds are in order of promotion. ANY is what a MUTABLE variable holds. */
#define EXALT_STATIC_KINDS(KIND)                                                                   \
    KIND(LOGICAL)                                                                                  \
    KIND(INTEGER)                                                                                  \
    KIND(REAL)                                                                                     \
    KIND(COMPLEX)                                                                                  \
    KIND(QUATERNION)                                                                               \
    KIND(STRING) KIND(SET) KIND(GROUP) KIND(LIST) KIND(VLIST) KIND(PATH) KIND(ADDRESS)

typedef enum StaticKind {
    IS_ANY,
#define KIND(name) IS_##name,
    EXALT_STATIC_KINDS(KIND)
#undef KIND
    IS_NOTHING, /* a subroutine's result */
    /* The rest are rules, by which a result's kind follows from the operands'. */
    IS_PROMOTED,  /* the widest */
    IS_PAIRED,    /* the wider of the first two */
    IS_FLOATING,  /* the widest, and at least REAL */
    IS_IMAGINARY, /* the widest, and at least COMPLEX */
    IS_MAGNITUDE, /* the first's, and at most REAL */
    IS_FIRST,
    IS_SECOND
} StaticKind;

/* How a result's rank follows from the operands'. */
typedef enum RankRule {
    RANK_UNKNOWN,
    RANK_SCALAR,
    RANK_VECTOR,
    RANK_EACH, /* the highest */
    RANK_FIRST,
    RANK_SECOND,
    RANK_JOINED,  /* the higher of the first two, and at least 1 */
    RANK_MASKED,  /* 1, unless a vector masks a higher rank */
    RANK_RAISED,  /* one more than the last's */
    RANK_LOWERED, /* one less than the last's */
    RANK_MEMBER,
    RANK_LOCATED,
    RANK_SHAPE,
    RANK_RESHAPED,
    RANK_OUTER,
    RANK_INNER
} RankRule;

enum {
    ANY_RANK = -1
};

/* What is known before the program runs. It only chooses fast operations and leaves out
 * conversions: every operation checks its operands itself. */
typedef struct StaticType {
    StaticKind kind;
    int rank;
    StaticKind member; /* of a set, path or address */
    int64_t length;    /* of CHARACTER*n, or 0 */
} StaticType;

typedef struct Typed {
    IrNode *node;
    StaticType type;
} Typed;

typedef struct Lowering Lowering;
typedef struct Call Call;
typedef Typed BuiltinLowering(Lowering *lowering, const Call *call);

typedef struct Builtin {
    const char *form; /* NULL in the row that starts a section, whose title is the description */
    BuiltinLowering *lower;
    Operation operation;
    const char *key;
    StaticKind kind;
    RankRule rank;
    bool from_manual;
    const char *description;
} Builtin;

extern const Builtin exalt_builtins[];
extern const size_t exalt_builtin_count;

const char *exalt_builtin_description(const Builtin *builtin);

/* Declares the lowering function that rows name. */
#define BUILTIN_LOWERING(name) Typed exalt_form_##name(Lowering *lowering, UNUSED const Call *call)

#define SECTION(title)
#define BUILTIN(form, name, ...) BuiltinLowering exalt_form_##name;
#include "frontends/exalt/builtins.def"
#undef SECTION
#undef BUILTIN

#endif
