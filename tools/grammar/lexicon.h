/* What a re2c file says about the spelling of tokens. Conditions and look-aheads are dropped. */
#ifndef PATOIS_TOOLS_GRAMMAR_LEXICON_H
#define PATOIS_TOOLS_GRAMMAR_LEXICON_H

#include "tools/grammar/expression.h"

typedef struct Definition {
    Text name;
    const Expression *expression;
} Definition;

typedef VECTOR(Definition) Definitions;

/* A zeroed Lexicon is empty. */
typedef struct Lexicon {
    Definitions definitions; /* name = expression; */
    Definitions rules;       /* one for each TOKEN_NAME that a rule's action mentions */
} Lexicon;

/* Both return NULL, or the place in the text that could not be read. The first takes a whole file
 * and finds its re2c blocks; the second takes the contents of one. A NUL must follow the text. */
const char *lexicon_read_file(Lexicon *lexicon, Arena *arena, Text file);
const char *lexicon_read_block(Lexicon *lexicon, Arena *arena, Text block);

/* NULL if there is none. */
const Expression *lexicon_definition(const Lexicon *lexicon, Text name);

/* The choice among all the token's rules, or NULL if it has none. */
const Expression *lexicon_token(const Lexicon *lexicon, Arena *arena, Text name);

void lexicon_free(Lexicon *lexicon);

#endif
