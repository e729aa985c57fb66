#include "tools/natives.h"

#include "runtime/vm/vm.h"

#define OPERATION(identifier, function, ...) __attribute__((weak)) Native function;
#include "ir/operations/all.def"
#undef OPERATION

Native *natives[OPERATION_COUNT] = {
#define OPERATION(identifier, function, ...) function,
#include "ir/operations/all.def"
#undef OPERATION
};

NATIVE(missing) {
    vm_raise(vm, "missing", "no function yet for %s", operation_info(vm->pc->operation)->name);
}

__attribute__((constructor)) static void fill(void) {
    for (size_t index = 0; index < OPERATION_COUNT; index++) {
        natives[index] = natives[index] != NULL ? natives[index] : missing;
    }
}
