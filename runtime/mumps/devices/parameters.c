#include "runtime/mumps/devices/parameters.h"

#include "runtime/mumps/process/system.h"

typedef struct ParameterRow {
    const char *name;
    uint8_t fewest_letters;
    bool takes_value;
} ParameterRow;

static const ParameterRow rows[PARAMETER_COUNT] = {
#define PARAMETER(name, fewest_letters, takes_value) {#name, fewest_letters, takes_value},
    DEVICE_PARAMETERS(PARAMETER)
#undef PARAMETER
};

static ParameterKind find(Text word) {
    ParameterKind kind = 0;
    while (kind < PARAMETER_COUNT &&
           !keyword_matches(word, rows[kind].name, rows[kind].fewest_letters)) {
        kind++;
    }
    return kind;
}

/* GT.M also has several of them under older names with a Z in front: ZLISTEN, ZNODELAY. */
static ParameterKind identify(Text word, bool *negated) {
    ParameterKind kind = find(word);
    if (kind == PARAMETER_COUNT && keyword_begins(word, "Z")) {
        word = text_slice(word, 1, word.length);
        kind = find(word);
    }
    *negated = kind == PARAMETER_COUNT && keyword_begins(word, "NO");
    return *negated ? find(text_slice(word, 2, word.length)) : kind;
}

void parameters_read(Vm *vm, Parameters *parameters, Value *const *operands, size_t count) {
    *parameters = (Parameters){0};
    for (size_t index = 0; index + 1 < count; index += 2) {
        NumberText space;
        const Text word = mumps_text(operands[index], &space);
        const Value *value = is_given(operands[index + 1]) ? operands[index + 1] : NULL;
        if (word.length == 0) {
            if (value == NULL || mumps_text(value, &space).length == 0) {
                continue;
            }
            vm_raise(vm, "ZDEVPARUNK",
                     "a device parameter is a keyword, such as READONLY or WIDTH=80");
        }
        bool negated = false;
        const ParameterKind kind = identify(word, &negated);
        if (kind == PARAMETER_COUNT) {
            vm_raise(vm, "ZDEVPARUNK", "there is no device parameter %.*s", TEXT_ARGUMENTS(word));
        }
        if ((value != NULL) != (rows[kind].takes_value && !negated)) {
            vm_raise(vm, "ZDEVPARVALREQ", "the device parameter %.*s %s", TEXT_ARGUMENTS(word),
                     value == NULL ? "needs a value" : "takes no value");
        }
        parameters->of[kind] = (Parameter){(unsigned)index / 2 + 1, negated, value};
    }
}
