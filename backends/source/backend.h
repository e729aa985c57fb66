/* Writing a program's IR as source text in another dialect. */
#ifndef PATOIS_BACKENDS_SOURCE_BACKEND_H
#define PATOIS_BACKENDS_SOURCE_BACKEND_H

#include "ir/ir.h"
#include "runtime/base/buffer.h"

typedef struct Backend Backend;

/* A compiled file or text. */
typedef struct Module {
    const IrNode *tree; /* NULL if there is none */
    const Source *source;
} Module;

/* The front ends, which a back end cannot see, and the way to the user. */
typedef struct Compilers {
    void *context;
    Module (*load)(void *context, Text name);               /* another file of the program */
    Module (*compile)(void *context, Text goal, Text text); /* an `evaluate` node's text */
    Module (*compile_support)(void *context, Text name, Text text); /* a support file, which is M */
    void (*refuse)(void *context, const Source *source, Position position, Text reason);
} Compilers;

/* The dialect's name, as --to takes it. */
const char *backend_name(const Backend *backend);

/* Appends the text of a program of this name; or refuses some of it, and returns false. */
bool backend_translate(const Backend *backend, const Compilers *compilers, Module program,
                       Text name, Buffer *out);

#endif
