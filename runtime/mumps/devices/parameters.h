/* The device parameters of OPEN, USE and CLOSE. They are GT.M's. */
#ifndef PATOIS_MUMPS_DEVICES_PARAMETERS_H
#define PATOIS_MUMPS_DEVICES_PARAMETERS_H

#include "runtime/mumps/values/number.h"

/* PARAMETER(name, fewest letters, whether it takes a value). Each may also be written with NO in
 * front, and then takes no value. A device ignores those that mean nothing to it. */
#define DEVICE_PARAMETERS(PARAMETER)                                                               \
    PARAMETER(APPEND, 2, false)                                                                    \
    PARAMETER(ATTACH, 2, true)                                                                     \
    PARAMETER(BLOCKSIZE, 2, true)                                                                  \
    PARAMETER(CANONICAL, 3, false)                                                                 \
    PARAMETER(CENABLE, 2, false)                                                                   \
    PARAMETER(CHSET, 2, true)                                                                      \
    PARAMETER(CLEARSCREEN, 3, false)                                                               \
    PARAMETER(COMMAND, 4, true)                                                                    \
    PARAMETER(CONNECT, 4, true)                                                                    \
    PARAMETER(CONVERT, 4, false)                                                                   \
    PARAMETER(CTRAP, 2, true)                                                                      \
    PARAMETER(DELAY, 4, false)                                                                     \
    PARAMETER(DELETE, 4, false)                                                                    \
    PARAMETER(DELIMITER, 4, true)                                                                  \
    PARAMETER(DESTROY, 3, false)                                                                   \
    PARAMETER(DETACH, 3, true)                                                                     \
    PARAMETER(DOWNSCROLL, 3, false)                                                                \
    PARAMETER(ECHO, 2, false)                                                                      \
    PARAMETER(EDITING, 2, false)                                                                   \
    PARAMETER(EMPTERM, 3, false)                                                                   \
    PARAMETER(ERASELINE, 6, false)                                                                 \
    PARAMETER(ESCAPE, 2, false)                                                                    \
    PARAMETER(EXCEPTION, 3, true)                                                                  \
    PARAMETER(FFLF, 3, false)                                                                      \
    PARAMETER(FIFO, 3, false)                                                                      \
    PARAMETER(FILTER, 3, true)                                                                     \
    PARAMETER(FIXED, 3, false)                                                                     \
    PARAMETER(FLUSH, 3, false)                                                                     \
    PARAMETER(FOLLOW, 3, false)                                                                    \
    PARAMETER(GROUP, 1, true)                                                                      \
    PARAMETER(HOSTSYNC, 4, false)                                                                  \
    PARAMETER(HUPENABLE, 3, false)                                                                 \
    PARAMETER(ICHSET, 3, true)                                                                     \
    PARAMETER(INDEPENDENT, 4, false)                                                               \
    PARAMETER(INSERT, 3, false)                                                                    \
    PARAMETER(IOERROR, 3, true)                                                                    \
    PARAMETER(LENGTH, 3, true)                                                                     \
    PARAMETER(LISTEN, 3, true)                                                                     \
    PARAMETER(M, 1, false)                                                                         \
    PARAMETER(MOREREADTIME, 4, true)                                                               \
    PARAMETER(NEWVERSION, 3, false)                                                                \
    PARAMETER(OCHSET, 3, true)                                                                     \
    PARAMETER(OWNER, 2, true)                                                                      \
    PARAMETER(PAD, 3, true)                                                                        \
    PARAMETER(PARSE, 3, false)                                                                     \
    PARAMETER(PASTHRU, 4, false)                                                                   \
    PARAMETER(READONLY, 4, false)                                                                  \
    PARAMETER(READSYNC, 5, false)                                                                  \
    PARAMETER(RECORDSIZE, 3, true)                                                                 \
    PARAMETER(RENAME, 3, true)                                                                     \
    PARAMETER(REPLACE, 3, true)                                                                    \
    PARAMETER(REWIND, 3, false)                                                                    \
    PARAMETER(SEEK, 4, true)                                                                       \
    PARAMETER(SHELL, 4, true)                                                                      \
    PARAMETER(SOCKET, 2, true)                                                                     \
    PARAMETER(STDERR, 4, true)                                                                     \
    PARAMETER(STREAM, 3, false)                                                                    \
    PARAMETER(SYSTEM, 2, true)                                                                     \
    PARAMETER(TERMINATOR, 3, true)                                                                 \
    PARAMETER(TIMEOUT, 3, true)                                                                    \
    PARAMETER(TRUNCATE, 3, false)                                                                  \
    PARAMETER(TTSYNC, 3, false)                                                                    \
    PARAMETER(TYPEAHEAD, 2, false)                                                                 \
    PARAMETER(UPSCROLL, 3, false)                                                                  \
    PARAMETER(VARIABLE, 3, false)                                                                  \
    PARAMETER(WIDTH, 2, true)                                                                      \
    PARAMETER(WORLD, 1, true)                                                                      \
    PARAMETER(WRAP, 2, false)                                                                      \
    PARAMETER(WRITEONLY, 5, false)                                                                 \
    PARAMETER(X, 1, true)                                                                          \
    PARAMETER(Y, 1, true)                                                                          \
    PARAMETER(ZBFSIZE, 3, true)                                                                    \
    PARAMETER(ZFF, 3, true)                                                                        \
    PARAMETER(ZIBFSIZE, 4, true)

typedef enum ParameterKind {
#define PARAMETER(name, ...) PARAMETER_##name,
    DEVICE_PARAMETERS(PARAMETER)
#undef PARAMETER
    PARAMETER_COUNT
} ParameterKind;

typedef struct Parameter {
    unsigned place;     /* in the command's list, from 1; 0 if it is not there */
    bool negated;       /* written with NO */
    const Value *value; /* borrowed; NULL unless it takes one and is not negated */
} Parameter;

/* Those of one command, by kind. Of several of a kind, the last counts. */
typedef struct Parameters {
    Parameter of[PARAMETER_COUNT];
} Parameters;

/* From operands in pairs: a keyword, and its value or undefined. Raises an error for a bad one. */
void parameters_read(Vm *vm, Parameters *parameters, Value *const *operands, size_t count);

/* Whether it is there, and not negated. */
static inline bool parameters_have(const Parameters *parameters, ParameterKind kind) {
    return parameters->of[kind].place != 0 && !parameters->of[kind].negated;
}

/* Sets or clears *setting if the parameter is there, and otherwise leaves it. */
static inline void parameters_switch(const Parameters *parameters, ParameterKind kind,
                                     bool *setting) {
    if (parameters->of[kind].place != 0) {
        *setting = !parameters->of[kind].negated;
    }
}

/* Empty if it has no value. */
static inline Text parameters_text(const Parameters *parameters, ParameterKind kind,
                                   NumberText *space) {
    const Value *value = parameters->of[kind].value;
    return value == NULL ? TEXT("") : mumps_text(value, space);
}

#endif
