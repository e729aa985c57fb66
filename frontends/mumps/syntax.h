/* M's syntax tree. Each kind's children are in parentheses; `?` marks one that may be NULL. */
#ifndef PATOIS_MUMPS_SYNTAX_H
#define PATOIS_MUMPS_SYNTAX_H

#include "frontends/mumps/vocabulary.h"
#include "frontends/source/syntax.h"

#define MUMPS_SYNTAX_KINDS(KIND)                                                                   \
    KIND(ROUTINE, "routine") /* (lines...) */                                                      \
    /* detail: its level of dots. (label?, comment?, commands...). For a goal that is not */       \
    /* commands, the one thing that it asks for stands in their place. */                          \
    KIND(LINE, "line")                                                                             \
    KIND(LABEL, "label")     /* detail: whether a colon makes it private. (list of names?) */      \
    KIND(COMMENT, "comment") /* text: from the semicolon on */                                     \
    KIND(ERROR, "error")     /* text: the message. detail: a Problem */                            \
    KIND(COMMAND, "command") /* detail: a MumpsCommand. (condition?, list of arguments?) */        \
    KIND(LIST, "list")                                                                             \
    KIND(TUPLE, "tuple") /* (parts?...), which colons separated */                                 \
    KIND(NAME, "name")                                                                             \
    /* Arguments */                                                                                \
    KIND(GUARDED, "guarded")         /* (argument, condition) */                                   \
    KIND(ASSIGNMENT, "assignment")   /* (destination or list, value); FOR: (counter, list) */      \
    KIND(RANGE, "range")             /* (start, step, limit?) */                                   \
    KIND(FIELD, "field")             /* (variable, index?) in $DPIECE or $DEXTRACT */              \
    KIND(PROPERTY, "property")       /* (object, list of actuals?) */                              \
    KIND(ALIAS, "alias")             /* (variables...) after GT.M's star */                        \
    KIND(NAMES, "names")             /* (names...) in parentheses */                               \
    KIND(EVERYTHING, "everything")   /* a star */                                                  \
    KIND(INCREMENTAL, "incremental") /* detail: OPERATOR_ADD or _SUBTRACT. (claim) */              \
    KIND(REMOVAL, "removal")         /* ZBREAK's () or (entry) after a minus */                    \
    KIND(TIMED, "timed")             /* (argument, timeout) */                                     \
    KIND(OPTIONS, "options")         /* (subject?, list of parameters?, timeout?, space?) */       \
    KIND(KEYWORD, "keyword")         /* () or (value) */                                           \
    KIND(SELECTION, "selection")     /* ZWRITE's (variable, list of selectors) */                  \
    KIND(COUNTED, "counted")         /* READ's (variable, count) */                                \
    KIND(CODE, "code")               /* (operand) of READ * or WRITE * */                          \
    KIND(FORMAT, "format")           /* (the next four kinds...) */                                \
    KIND(NEW_LINE, "new-line")                                                                     \
    KIND(NEW_PAGE, "new-page")                                                                     \
    KIND(TAB, "tab")                   /* (column) */                                              \
    KIND(CONTROL, "control")           /* text: the mnemonic. (actuals?...) */                     \
    KIND(ENTRY, "entry")               /* (label?, offset?, routine?) */                           \
    KIND(CALL, "call")                 /* (entry, list of actuals?) */                             \
    KIND(BY_REFERENCE, "by-reference") /* (name) */                                                \
    /* Variables */                                                                                \
    KIND(LOCAL, "local")   /* (subscripts...), as are the next three */                            \
    KIND(GLOBAL, "global") /* text: without the caret */                                           \
    KIND(NAKED, "naked")                                                                           \
    KIND(STRUCTURED, "structured")   /* text: without the ^$ */                                    \
    KIND(INDIRECTION, "indirection") /* (atom) or (atom, list of subscripts) */                    \
    KIND(ENVIRONMENT, "environment") /* text: `|` or `[`. (value, second value?, what is in it) */ \
    /* Expressions */                                                                              \
    KIND(NUMBER, "number")                                                                         \
    KIND(STRING, "string")       /* text: with its quotes */                                       \
    KIND(SPECIAL, "special")     /* detail: a MumpsSpecial */                                      \
    KIND(FUNCTION, "function")   /* detail: a MumpsFunction. (arguments?...) */                    \
    KIND(CHOICE, "choice")       /* (condition, value) in $SELECT */                               \
    KIND(EXTRINSIC, "extrinsic") /* (entry, list of actuals?) */                                   \
    KIND(EXTERNAL, "external")   /* () or (list of actuals) */                                     \
    KIND(GROUP, "group")         /* (expression) in parentheses */                                 \
    KIND(PLUS, "plus")           /* (operand), as are the next two */                              \
    KIND(MINUS, "minus")                                                                           \
    KIND(NOT, "not")                                                                               \
    KIND(BINARY, "binary")   /* detail: a MumpsOperator. (left, right) */                          \
    KIND(NEGATED, "negated") /* the same, with an apostrophe before the operator */                \
    KIND(PATTERN, "pattern") /* (repeats...) */                                                    \
    KIND(REPEAT, "repeat")   /* text: the count. (codes, string or alternation) */                 \
    KIND(CODES, "codes")                                                                           \
    KIND(OTHER_CODES, "other-codes") /* with a letter that the standard does not define */         \
    KIND(ALTERNATION, "alternation") /* (patterns...) */

typedef enum MumpsSyntaxKind {
#define KIND(identifier, name) SYNTAX_##identifier,
    MUMPS_SYNTAX_KINDS(KIND)
#undef KIND
    SYNTAX_KIND_COUNT
} MumpsSyntaxKind;

typedef enum MumpsOperator {
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_QUOTIENT,
    OPERATOR_MODULO,
    OPERATOR_POWER,
    OPERATOR_CONCATENATE,
    OPERATOR_EQUAL,
    OPERATOR_LESS,
    OPERATOR_GREATER,
    OPERATOR_AT_MOST,
    OPERATOR_AT_LEAST,
    OPERATOR_CONTAINS,
    OPERATOR_FOLLOWS,
    OPERATOR_SORTS_AFTER,
    OPERATOR_AND,
    OPERATOR_OR,
    OPERATOR_MATCH
} MumpsOperator;

/* Where children stand. */
enum {
    LINE_LABEL = 0,
    LINE_COMMENT = 1,
    LINE_COMMANDS = 2,
    COMMAND_CONDITION = 0,
    COMMAND_ARGUMENTS = 1,
    ENTRY_LABEL = 0,
    ENTRY_OFFSET = 1,
    ENTRY_ROUTINE = 2,
    OPTIONS_SUBJECT = 0,
    OPTIONS_PARAMETERS = 1,
    OPTIONS_TIMEOUT = 2,
    OPTIONS_SPACE = 3,
    ENVIRONMENT_CONTENT = 2
};

/* Dots before a command. The passes recurse once for each. */
enum {
    LIMIT_BLOCK_LEVEL = 250
};

/* NULL also for one past the last. */
static inline const Syntax *syntax_child(const Syntax *node, size_t index) {
    return index < node->count ? node->children[index] : NULL;
}

static inline bool syntax_is(const Syntax *node, MumpsSyntaxKind kind) {
    return node != NULL && node->kind == kind;
}

static inline bool is_bare_command(const Syntax *node, MumpsCommand command) {
    return node->kind == SYNTAX_COMMAND && node->detail == (int32_t)command &&
           node->children[COMMAND_ARGUMENTS] == NULL;
}

/* Whether it is `@atom`, with no subscripts added. */
static inline bool is_plain_indirection(const Syntax *node) {
    return syntax_is(node, SYNTAX_INDIRECTION) && node->count == 1;
}

/* The INDIRECTION that is the whole of an argument, or NULL. Where the argument is a place in a
 * routine, `@X` has parsed as its label. */
const Syntax *sole_indirection(const Syntax *argument);

/* How many times a line calls the block below it. */
size_t line_block_calls(const Syntax *line);

/* A repeat count: `3`, `1.`, `.5`. The most is -1 if there is no bound. */
typedef struct RepeatCount {
    int64_t fewest;
    int64_t most;
} RepeatCount;

RepeatCount repeat_count(const Syntax *repeat);

#endif
