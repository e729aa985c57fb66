#include "runtime/mumps/library/library.h"

/* CMakeLists.txt embeds each _NAME.m of this folder as mumps_library_NAME. */
#define ROUTINES(ROUTINE)                                                                          \
    ROUTINE(DH)                                                                                    \
    ROUTINE(EXP)                                                                                   \
    ROUTINE(GD)                                                                                    \
    ROUTINE(HD)                                                                                    \
    ROUTINE(LCASE)                                                                                 \
    ROUTINE(MPIECE) ROUTINE(RD) ROUTINE(RSEL) ROUTINE(TRIM) ROUTINE(UCASE) ROUTINE(XCMD)

#define DECLARE(name) extern const Text mumps_library_##name;
ROUTINES(DECLARE)

const Text *mumps_library_routine(Text name) {
    static const struct {
        const char *name;
        const Text *source;
    } routines[] = {
#define ROW(name) {"%" #name, &mumps_library_##name},
        ROUTINES(ROW)};
    for (size_t index = 0; index < COUNT_OF(routines); index++) {
        if (text_is(name, routines[index].name)) {
            return routines[index].source;
        }
    }
    return NULL;
}
