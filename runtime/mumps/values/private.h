/* What the files of this folder share, and no other folder needs. */
#ifndef PATOIS_MUMPS_VALUES_PRIVATE_H
#define PATOIS_MUMPS_VALUES_PRIVATE_H

#include "runtime/base/vector.h"
#include "runtime/mumps/state.h"
#include "runtime/mumps/values/quote.h"
#include "runtime/mumps/values/values.h"

/* The latest $TRANSLATE's table. The counts on its operands keep them from changing in place. */
typedef struct Translation {
    Value from;
    Value to;
    bool ascii;
    uint16_t changes[UINT8_MAX + 1]; /* the bits to flip in each byte */
} Translation;

struct MumpsValues {
    Translation translation;
    uint64_t random;               /* the generator's state; 0 until it is seeded */
    VECTOR(Symbol *) sorted_names; /* the machine's first symbols, by name */
    struct Icu *icu;               /* NULL until it is needed */
};

static inline MumpsValues *values_of(const Vm *vm) {
    return mumps_state(vm)->values;
}

static inline bool uses_utf8(const Vm *vm) {
    return mumps_state(vm)->settings.utf8;
}

static inline QuoteStyle zwr_style(const Vm *vm) {
    return uses_utf8(vm) ? QUOTE_ZWR_UTF8 : QUOTE_ZWR;
}

/* A string of the buffer's contents, or an error if they are too long. */
static inline Value string_from_buffer(Vm *vm, const Buffer *buffer) {
    vm_check_length(vm, buffer->length);
    return string_from_text(buffer_text(buffer));
}

/* The start of a user's text as a literal, for an error message. It uses vm_scratch. */
const char *values_excerpt(Vm *vm, Text text);

#endif
