/* The words that Tab can complete: a dialect's keywords and built-ins, and the names in use. */
#ifndef PATOIS_TOOLS_REPL_WORDS_H
#define PATOIS_TOOLS_REPL_WORDS_H

#include "tools/session.h"

/* A zeroed Completions is empty. */
typedef struct Completions {
    Text stem;          /* the end of the line, with which they all start */
    VECTOR(Text) words; /* in order, each once */
    Arena arena;
} Completions;

/* For the word that ends this text. A keyword takes the letter case of what was typed. */
void completions_find(Completions *completions, const Session *session, Text before_cursor);

/* What all the words have in common after the stem. */
Text completions_extension(const Completions *completions);

void completions_free(Completions *completions);

#endif
