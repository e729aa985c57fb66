#include "runtime/base/library.h"

#include <dlfcn.h>
#include <string.h>

const char *library_load(const char *file, const LibrarySymbol *symbols, size_t count) {
    void *handle = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    if (handle == NULL) {
        return dlerror();
    }
    for (size_t index = 0; index < count; index++) {
        void *address = dlsym(handle, symbols[index].name);
        if (address == NULL) {
            return dlerror();
        }
        memcpy(symbols[index].pointer, &address, sizeof address);
    }
    return NULL;
}
