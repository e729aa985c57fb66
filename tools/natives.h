#ifndef PATOIS_TOOLS_NATIVES_H
#define PATOIS_TOOLS_NATIVES_H

#include "ir/operation.h"
#include "runtime/vm/native.h"

/* The function of each operation. Only here do the table and the runtimes meet. */
extern Native *const natives[OPERATION_COUNT];

#endif
