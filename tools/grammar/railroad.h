/* Grammars as railroad diagrams. */
#ifndef PATOIS_TOOLS_GRAMMAR_RAILROAD_H
#define PATOIS_TOOLS_GRAMMAR_RAILROAD_H

#include "tools/grammar/productions.h"

/* An <svg> element, in which each name links to #name. It needs the page's style sheet. */
void railroad_append_diagram(Buffer *out, const Expression *expression);

/* A whole HTML page that needs no other file. */
void railroad_append_page(Buffer *out, const GrammarModel *model, const Productions *productions);

#endif
