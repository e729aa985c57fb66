/* One source file or text on its way through a front end, with all that this allocates. */
#ifndef PATOIS_TOOLS_PROGRAM_H
#define PATOIS_TOOLS_PROGRAM_H

#include "tools/dialect.h"

/* It points into itself, so it must not be copied. */
typedef struct Program {
    const Dialect *dialect;
    Source *source;
    Arena arena;
    Diagnostics diagnostics;
    Compilation compilation; /* adjust it before parsing */
} Program;

/* Returns NULL; or why the file could not be read, and then there is nothing to close. */
const char *program_open(Program *program, const Dialect *dialect, const char *standard,
                         const char *path);

/* Takes the source. */
void program_open_source(Program *program, const Dialect *dialect, const char *standard,
                         Source *source, Text goal);

/* Parses and lowers; debug builds also verify. NULL if there are errors among the diagnostics. */
IrNode *program_lower(Program *program);

void program_close(Program *program);

#endif
