/* Grammars in the EBNF of the W3C's XML specification. */
#ifndef PATOIS_TOOLS_GRAMMAR_EBNF_H
#define PATOIS_TOOLS_GRAMMAR_EBNF_H

#include "tools/grammar/productions.h"

/* What stands for the definition of a token that has no spelling. */
#define EBNF_UNSPELLED "made by the front end, from layout or context"

void ebnf_append_grammar(Buffer *out, const GrammarModel *model, const Productions *productions);
void ebnf_append_definition(Buffer *out, const Definition *definition);
void ebnf_append_expression(Buffer *out, const Expression *expression);

#endif
