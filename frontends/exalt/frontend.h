/* The EXALT front end. */
#ifndef PATOIS_EXALT_FRONTEND_H
#define PATOIS_EXALT_FRONTEND_H

#include "frontends/source/frontend.h"

extern const Frontend exalt_frontend;

Syntax *exalt_parse(Compilation *compilation);

/* The tree of compilation->earlier, or NULL. Its nodes have no positions. */
Syntax *exalt_parse_earlier(const Compilation *compilation);

/* If `used` is not NULL, it has a flag for each row of the table of built-ins, which is set when
 * the program uses that row. */
IrNode *exalt_lower(Compilation *compilation, const Syntax *tree, bool *used);

/* Rewrites a module for the machine: each element-wise expression becomes one operation. */
IrNode *exalt_optimise(Arena *arena, IrNode *module);

void exalt_format(const Compilation *compilation, const Syntax *tree, Buffer *out);
void exalt_list_words(Buffer *out);

/* The text of docs/exalt-reference.md. */
void exalt_reference(Buffer *out);

#endif
