/* Operations that rearrange or combine whole typed arrays. */
#include "backends/source/import/typed.h"

TypedRule *product_rule(Operation operation) {
    (void)operation;
    return NULL;
}
