/* The IR as text. Reading what was printed gives an equal tree. */
#ifndef PATOIS_IR_TEXT_FORM_H
#define PATOIS_IR_TEXT_FORM_H

#include "ir/ir.h"
#include "runtime/base/diagnostic.h"
#include "runtime/base/limits.h"

enum {
    /* Lowering makes a few levels of IR from each level of syntax. */
    IR_MOST_DEPTH = 4 * LIMIT_NESTING
};

/* With `positions`, each list node ends in `@line:column`. */
void ir_print(Buffer *out, const IrNode *node, bool positions);

/* NULL after a diagnostic. A node without `@` gets its position in this source. */
IrNode *ir_read(Arena *arena, const Source *source, Diagnostics *diagnostics);

#endif
