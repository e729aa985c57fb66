/* The operation table. Each value operation is one row in ir/operations/<family>.def:
 *
 *     OPERATION(INT32_ADD, int32_add, "int32.add", "vv", INT32, PURE, ADD32, "The wrapped sum.")
 *
 * The columns are the identifier (OP_INT32_ADD), the C function that implements it, its name in
 * the IR, its operands, its result type, its effects, its fast path and its description.
 *
 * Operands have a letter each:
 *     v  a value; `none` arrives as an undefined value
 *     r  a variable or temporary that is inspected: its slot arrives, maybe undefined or a cell
 *     w  the same, but it may be changed
 *     s  a slot private to this place in the program, for a cache. It comes first, starts
 *        undefined, and is supplied by the back end: it is not an operand in the IR
 * Those after `[` may be left off, and a closing `*` repeats the last letter zero or more times.
 *
 * A fast path (runtime/vm/instructions.def) handles the common case inside the VM and leaves the
 * rest to the function, which must therefore be complete. */
#ifndef PATOIS_IR_OPERATION_H
#define PATOIS_IR_OPERATION_H

#include "runtime/base/text.h"

#define IR_TYPES(TYPE)                                                                             \
    TYPE(VOID, "void")       /* no value */                                                        \
    TYPE(ANY, "any")         /* known only at run time */                                          \
    TYPE(TRUTH, "truth")     /* the integer 0 or 1: what a condition must be */                    \
    TYPE(DECIMAL, "decimal") /* an 18-digit decimal number */                                      \
    TYPE(TEXT, "text")                                                                             \
    TYPE(INT32, "int32")                                                                           \
    TYPE(INT64, "int64")                                                                           \
    TYPE(REAL, "real")                                                                             \
    TYPE(LOGICAL, "logical") /* a truth value that is not a number; also a valid condition */      \
    TYPE(COMPLEX, "complex")                                                                       \
    TYPE(OBJECT, "object") /* anything else that a dialect defines */

typedef enum IrType {
#define TYPE(identifier, name) TYPE_##identifier,
    IR_TYPES(TYPE)
#undef TYPE
    TYPE_COUNT
} IrType;

/* Each level includes those before it. Any operation may raise an error. */
typedef enum Effect {
    EFFECT_PURE,    /* depends on its operands alone; with constant ones it runs at compile time */
    EFFECT_LARGE,   /* the same, but may be too costly to run at compile time */
    EFFECT_READS,   /* reads a variable operand or the dialect's state */
    EFFECT_WRITES,  /* changes a `w` operand, the dialect's state or the outside world */
    EFFECT_ASSIGNS, /* may change any variable or the flag, call back, or transfer control */
} Effect;

typedef enum Operation {
#define OPERATION(identifier, ...) OP_##identifier,
#include "ir/operations/all.def"
#undef OPERATION
    OPERATION_COUNT
} Operation;

typedef struct OperationInfo {
    const char *name;
    const char *operands;
    IrType result;
    Effect effect;
    const char *description;
} OperationInfo;

const OperationInfo *operation_info(Operation operation);

/* OPERATION_COUNT if there is none of this name. */
Operation operation_find(Text name);

bool operation_has_site(Operation operation);
bool operation_accepts(Operation operation, size_t operand_count);

/* 'v', 'r' or 'w', counting operands as the IR does. */
char operation_operand(Operation operation, size_t index);

const char *ir_type_name(IrType type);
const char *effect_name(Effect effect);

#endif
