/* What the parts of this back end share. */
#ifndef PATOIS_BACKENDS_EXALT_WRITER_H
#define PATOIS_BACKENDS_EXALT_WRITER_H

#include "backends/source/translation.h"

typedef enum ExaltType {
    EXALT_AS_LOGICAL,
    EXALT_AS_INTEGER,
    EXALT_AS_STRING
} ExaltType;

typedef struct ExaltWriter {
    const Translation *translation;
    Buffer *out;
    Table used; /* the sections of support.exl that the text calls */
} ExaltWriter;

/* expression.c */
bool exalt_text_supports(const Translation *translation, const Term *term);
ExaltType exalt_text_type_for(const Translation *translation, Type type);
ExaltType exalt_text_type_of(const Translation *translation, const Term *term);
void exalt_text_write_as(ExaltWriter *writer, const Term *term, ExaltType type);

/* Subprograms share nothing, so a call passes each global whose value the callee uses or leaves. */
void exalt_text_write_call(ExaltWriter *writer, const Term *call);
void exalt_text_write_section(ExaltWriter *writer, const char *name);

#endif
