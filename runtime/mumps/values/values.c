#include "runtime/mumps/values/private.h"

enum {
    EXCERPT_LENGTH = 60
};

MumpsValues *mumps_values_new(void) {
    return memory_allocate_zeroed(1, sizeof(MumpsValues));
}

void mumps_values_free(MumpsValues *values) {
    if (values != NULL) {
        value_release(values->translation.from);
        value_release(values->translation.to);
        VECTOR_FREE(&values->sorted_names);
        memory_free(values->icu);
        memory_free(values);
    }
}

const char *values_excerpt(Vm *vm, Text text) {
    const bool cut = text.length > EXCERPT_LENGTH;
    Buffer *out = vm_scratch(vm);
    quote_text(out, cut ? text_slice(text, 0, EXCERPT_LENGTH) : text, zwr_style(vm));
    buffer_append_string(out, cut ? "..." : "");
    return buffer_string(out);
}
