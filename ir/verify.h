#ifndef PATOIS_IR_VERIFY_H
#define PATOIS_IR_VERIFY_H

#include "ir/ir.h"
#include "runtime/base/diagnostic.h"

/* Checks every rule that the back ends rely on, and reports each breach with the code "ir". */
bool ir_verify(const IrNode *module, Diagnostics *diagnostics);

#endif
