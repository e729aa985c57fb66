/* What the parts of this back end share. */
#ifndef PATOIS_BACKENDS_USM_WRITER_H
#define PATOIS_BACKENDS_USM_WRITER_H

#include "backends/source/translation.h"

/* A line is values, then methods, then the variables that take results. */
typedef struct UsmWriter {
    const Translation *translation;
    const Routine *routine;
    Buffer *out;
    Table used; /* the sections of support.u that the text calls */
    int depth;
    bool line_is_open;
    bool after_method;
} UsmWriter;

/* Variables that hold a value for the next line alone. No other name ends in an underscore. */
#define USM_FIRST "a_"
#define USM_SECOND "b_"
#define USM_THIRD "c_"

/* expression.c */
bool usm_text_supports(const Translation *translation, const Term *term);
void usm_text_write_word(UsmWriter *writer, Text word);
void usm_text_end_line(UsmWriter *writer);
void usm_text_write_atom(UsmWriter *writer, const Term *term);

/* Each leaves one value on the stack: as it is; as a number, not a string; or as -1 or 0. */
void usm_text_push(UsmWriter *writer, const Term *term);
void usm_text_push_number(UsmWriter *writer, const Term *term);
void usm_text_push_mask(UsmWriter *writer, const Term *term);

/* Takes values off the stack into these variables, and ends the line. */
void usm_text_pop_into(UsmWriter *writer, Text variables);

/* Whether `?` and `@` can say this condition as it stands, and then that text. */
bool usm_text_is_plain_test(const UsmWriter *writer, const Term *condition);
void usm_text_write_test(UsmWriter *writer, const Term *condition);

/* Works out any other condition, and starts a `?` on it. */
void usm_text_write_question(UsmWriter *writer, const Term *condition);

/* Starts a `!` on a condition, and opens the case in which it holds; then the other case. */
void usm_text_open_choice(UsmWriter *writer, const Term *condition);
void usm_text_open_otherwise(UsmWriter *writer);

#endif
