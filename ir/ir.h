/* The intermediate representation: one structured tree for all dialects. docs/ir.md shows its
 * text form.
 *
 * Any node may be a statement, and a node whose type is not void is also an expression. Children
 * are evaluated left to right. A child that is left out is an IR_NONE node, never NULL. Nodes live
 * in an arena, and may be shared between parents unless they hold an entry, label or declaration.
 *
 * Variables are known by name to every module of a program, and scoped dynamically: `bind` and
 * named parameters put the old variable aside until the frame ends. A function that binds all its
 * names has ordinary local variables. Temporaries are numbered within a function, belong to one
 * frame, and become registers. */
#ifndef PATOIS_IR_IR_H
#define PATOIS_IR_IR_H

#include "ir/operation.h"
#include "runtime/base/arena.h"
#include "runtime/base/source.h"

/* KIND(identifier, name, fewest children, most children or -1, fields that it uses) */
#define IR_KINDS(KIND)                                                                             \
    /* text: its name. Children: functions, the first of which is the program; and comments. */    \
    KIND(MODULE, "module", 0, -1, HAS_TEXT)                                                        \
    /* text: its name. (parameters or none, body). Reaching the end returns without a value. */    \
    KIND(FUNCTION, "function", 2, 2, HAS_TEXT)                                                     \
    /* Variables, which a call binds; or temporaries, which it declares. */                        \
    KIND(PARAMETERS, "parameters", 0, -1, 0)                                                       \
    /* Another way into a function, for calls, transfers and jumps; control also falls through. */ \
    /* text: a name or "". number: 0, or for one inside a frame, which frame. (parameters or */    \
    /* none). A target's offset counts entries by the line of their position. */                   \
    KIND(ENTRY, "entry", 1, 1, HAS_TEXT | HAS_NUMBER)                                              \
    KIND(COMMENT, "comment", 0, 0, HAS_TEXT)                                                       \
    /* Constants: number, real or text. */                                                         \
    KIND(NONE, "none", 0, 0, 0)                                                                    \
    KIND(INTEGER, "integer", 0, 0, HAS_NUMBER)                                                     \
    KIND(REAL, "real", 0, 0, HAS_REAL)                                                             \
    KIND(LOGICAL, "logical", 0, 0, HAS_NUMBER)                                                     \
    KIND(STRING, "string", 0, 0, HAS_TEXT)                                                         \
    KIND(VARIABLE, "variable", 0, 0, HAS_TEXT)                                                     \
    KIND(TEMPORARY, "temporary", 0, 0, HAS_NUMBER)                                                 \
    /* (temporary, value or none): declares it until the end of the enclosing block. */            \
    KIND(LET, "let", 2, 2, 0)                                                                      \
    /* (variable or temporary, value) */                                                           \
    KIND(ASSIGN, "assign", 2, 2, 0)                                                                \
    /* Variables, each of which is undefined from here until the frame ends. */                    \
    KIND(BIND, "bind", 1, -1, 0)                                                                   \
    /* operation: a row of the table. Children: its operands. */                                   \
    KIND(OPERATION, "operation", 0, -1, 0)                                                         \
    /* Conditions. `and` and `or` stop as soon as the answer is known. */                          \
    KIND(NOT, "not", 1, 1, 0)                                                                      \
    KIND(AND, "and", 2, 2, 0)                                                                      \
    KIND(OR, "or", 2, 2, 0)                                                                        \
    /* Its value is its last child's. */                                                           \
    KIND(BLOCK, "block", 0, -1, 0)                                                                 \
    /* (condition, then, else or none). Its value is the chosen arm's. */                          \
    KIND(IF, "if", 3, 3, 0)                                                                        \
    /* (enter, body, again): the body runs if `enter` holds, then for as long as `again` does. */  \
    /* A missing `enter` holds, and a missing `again` is `enter`. A counted loop has the form */   \
    /* (loop (X.count i start step limit) body (X.advance i step limit)). */                       \
    KIND(LOOP, "loop", 3, 3, 0)                                                                    \
    /* number: which enclosing loop, where 1 is the innermost. */                                  \
    KIND(BREAK, "break", 0, 0, HAS_NUMBER)                                                         \
    KIND(CONTINUE, "continue", 0, 0, HAS_NUMBER)                                                   \
    /* text: a name within the function. A jump goes to a label or an entry of its own frame. */   \
    KIND(LABEL, "label", 0, 0, HAS_TEXT)                                                           \
    KIND(JUMP, "jump", 0, 0, HAS_TEXT)                                                             \
    /* (body): runs it in a frame of its own, which a return leaves. It restores the flag, and */  \
    /* the temporaries, loops and labels outside are out of its reach. */                          \
    KIND(FRAME, "frame", 1, 1, 0)                                                                  \
    /* (name, offset, module): two strings and an integer, computed or none. With no name the */   \
    /* offset is a line number; with no module, the caller's is meant. */                          \
    KIND(TARGET, "target", 3, 3, 0)                                                                \
    /* Values, references, and none for one that is left out. */                                   \
    KIND(ARGUMENTS, "arguments", 0, -1, 0)                                                         \
    /* (variable, or an expression whose value is a variable's name): passed by reference. */      \
    KIND(REFERENCE, "reference", 1, 1, 0)                                                          \
    /* number: an IrCallKind. (target, arguments or none) */                                       \
    KIND(CALL, "call", 2, 2, HAS_CALL_KIND)                                                        \
    /* (target): continues there, in the same frame. */                                            \
    KIND(TRANSFER, "transfer", 1, 1, 0)                                                            \
    /* text: the goal, which tells the front end what to expect. number: an IrCallKind. */         \
    /* (string): compiles the string, and calls the first function of the result. */               \
    KIND(EVALUATE, "evaluate", 1, 1, HAS_TEXT | HAS_CALL_KIND)                                     \
    /* (value or none) */                                                                          \
    KIND(RETURN, "return", 1, 1, 0)                                                                \
    /* (body, handler): an error in the body, or in what it calls, goes to the handler. */         \
    KIND(TRY, "try", 2, 2, 0)

typedef enum IrKind {
#define KIND(identifier, ...) IR_##identifier,
    IR_KINDS(KIND)
#undef KIND
    IR_KIND_COUNT
} IrKind;

typedef enum IrCallKind {
    IR_CALL_PROCEDURE, /* the callee must not return a value */
    IR_CALL_FUNCTION,  /* it must return one; the flag is restored */
    IR_CALL_BLOCK,     /* a procedure that restores the flag, as a frame does */
    IR_CALL_EXECUTE,   /* a procedure that the call stack shows as evaluated text */
    IR_CALL_INLINE,    /* as if written here: its binds and transfers act on the caller's frame */
    IR_CALL_KIND_COUNT
} IrCallKind;

typedef struct IrNode {
    IrKind kind : 8;
    IrType type : 8; /* the builder sets it; a front end may sharpen it */
    Operation operation : 16;
    uint32_t rank : 8; /* for an array, its dimensions; `type` is then that of its elements */
    uint32_t count : 24;
    Position position;
    Text text;
    union {
        int64_t number;
        double real;
    };
    struct IrNode **children;
} IrNode;

enum {
    HAS_TEXT = 1,
    HAS_NUMBER = 2,
    HAS_REAL = 4,
    HAS_CALL_KIND = 8
};

typedef struct IrKindInfo {
    const char *name;
    int fewest_children;
    int most_children;
    unsigned fields;
} IrKindInfo;

const IrKindInfo *ir_kind_info(IrKind kind);
const char *ir_call_kind_name(IrCallKind kind);

static inline bool ir_is_none(const IrNode *node) {
    return node->kind == IR_NONE;
}

static inline bool ir_is_constant(const IrNode *node) {
    return node->kind >= IR_NONE && node->kind <= IR_STRING;
}

/* Whether it names a slot that can be assigned. */
static inline bool ir_is_place(const IrNode *node) {
    return node->kind == IR_VARIABLE || node->kind == IR_TEMPORARY;
}

static inline bool ir_is_operation(const IrNode *node, Operation operation) {
    return node->kind == IR_OPERATION && node->operation == operation;
}

/* Whether two trees are the same, positions aside. */
bool ir_equal(const IrNode *left, const IrNode *right);

/* Whether evaluating `node` might change the variable or temporary `place`. */
bool ir_may_change(const IrNode *node, const IrNode *place);

/* The strongest effect of anything in the tree. */
Effect ir_effect(const IrNode *node);

#endif
