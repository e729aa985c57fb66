/* Findings about a program, and the one form in which users see them. */
#ifndef PATOIS_BASE_DIAGNOSTIC_H
#define PATOIS_BASE_DIAGNOSTIC_H

#include "runtime/base/arena.h"
#include "runtime/base/buffer.h"
#include "runtime/base/source.h"
#include "runtime/base/vector.h"

typedef enum Severity {
    SEVERITY_WARNING,
    SEVERITY_ERROR
} Severity;

typedef struct Diagnostic {
    Severity severity;
    Position position;
    const char *code; /* stable: users' scripts and baselines match on it */
    const char *message;
} Diagnostic;

/* The findings about one source. A zeroed Diagnostics is empty. */
typedef struct Diagnostics {
    VECTOR(Diagnostic) list;
    size_t error_count;
    Arena messages;
} Diagnostics;

void diagnostics_add(Diagnostics *diagnostics, Severity severity, Position position,
                     const char *code, const char *format, ...) PRINTF_LIKE(5, 6);

/* Writes them all to standard error, in order of position. */
void diagnostics_print(Diagnostics *diagnostics, const Source *source);
void diagnostics_sort(Diagnostics *diagnostics);
void diagnostics_free(Diagnostics *diagnostics);

const char *severity_name(Severity severity);

/* The column as users count it: in characters. */
uint32_t diagnostic_column(const Source *source, Position position);

/* Appends `file:line:column: error: message [code]`, the source line and a caret. */
void diagnostic_render(Buffer *out, const Diagnostic *diagnostic, const Source *source,
                       bool colour);

/* Whether this descriptor is a terminal whose user wants colour. */
bool diagnostic_wants_colour(int descriptor);

#endif
