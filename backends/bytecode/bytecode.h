/* From IR to the machine's code. */
#ifndef PATOIS_BACKEND_BYTECODE_H
#define PATOIS_BACKEND_BYTECODE_H

#include "ir/ir.h"
#include "runtime/base/diagnostic.h"
#include "runtime/vm/vm.h"

/* The module must pass ir_verify. The unit refers to this machine's variables and registers, and
 * has no source yet. Without `optimise`, every operation is a call of its function, made when the
 * program reaches it. NULL after reporting a limit that the module exceeds. */
Unit *bytecode_compile(Vm *vm, const IrNode *module, bool optimise, Diagnostics *diagnostics);

/* The value of a constant, or of a pure operation on one. Undefined if that fails. */
Value bytecode_constant(Vm *vm, const IrNode *node);

/* Appends a listing, an instruction a line. */
void bytecode_disassemble(Buffer *out, const Vm *vm, const Unit *unit);

#endif
