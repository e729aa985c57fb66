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

#ifdef __SANITIZE_ADDRESS__
/* The leak checker guesses where a loaded library's thread-local storage lies, and crashes at exit
 * when malloc happens to put that 16 bytes into a page. It finds the storage without guessing. */
const char *__asan_default_options(void);
const char *__asan_default_options(void) {
    return "intercept_tls_get_addr=0";
}
#endif
