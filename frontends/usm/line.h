/* One line of code. Each is tried alone on the grammar before it joins the program, so that a bad
 * line can be reported and replaced, and every later one is still read. */
#ifndef PATOIS_FRONTENDS_USM_LINE_H
#define PATOIS_FRONTENDS_USM_LINE_H

#include "frontends/usm/lexer.h"
#include "frontends/usm/tree.h"

typedef struct Line {
    VECTOR(Token) tokens; /* the last is NEWLINE */
    uint32_t indent;
} Line;

void usm_read_line(Line *line, Lexer *lexer);

/* Reports a line that the grammar rejects, and makes it a harmless one of the same structure. */
void usm_vet_line(Line *line, Parser *trial);

/* Makes it the shortest line that starts with this kind of token. */
void usm_replace_line(Line *line, int lead);

/* Whether a body may follow it. */
bool usm_line_opens(const Line *line);

#endif
