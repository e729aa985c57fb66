/* What the parts of this back end share. */
#ifndef PATOIS_BACKENDS_MUMPS_WRITER_H
#define PATOIS_BACKENDS_MUMPS_WRITER_H

#include "backends/source/translation.h"

/* layout.c: leaves only what M's lines can say. Afterwards every leave and return is a QUIT, a
 * scope is a block of dotted lines, and each arm or loop body is the rest of one line. */
void mumps_text_lay_out(Translation *translation, Routine *routine);

/* expression.c. `used` collects the sections of support.m that the text calls. */
typedef struct MumpsWriter {
    Buffer *out;
    Table used;
} MumpsWriter;

bool mumps_text_supports(const Translation *translation, const Term *term);
void mumps_text_write_value(MumpsWriter *writer, const Term *term);
void mumps_text_write_condition(MumpsWriter *writer, const Term *term);

/* A call's name and arguments, without DO or `$$`. */
void mumps_text_write_call(MumpsWriter *writer, const Term *call);

#endif
