/* Names as text, in the form that $NAME gives them. */
#ifndef PATOIS_MUMPS_VALUES_NAME_H
#define PATOIS_MUMPS_VALUES_NAME_H

#include "runtime/vm/native.h"

/* SET $QSUBSCRIPT: the name with one part replaced. */
Value name_with_part(Vm *vm, const Value *name, int64_t position, const Value *part);

#endif
