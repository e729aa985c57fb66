#include "tools/natives.h"

#define OPERATION(identifier, function, ...) Native function;
#include "ir/operations/all.def"
#undef OPERATION

Native *const natives[OPERATION_COUNT] = {
#define OPERATION(identifier, function, ...) function,
#include "ir/operations/all.def"
#undef OPERATION
};
