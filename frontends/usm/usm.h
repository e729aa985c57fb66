/* USM's front end. docs/usm.md describes the language.
 *
 *     lexer.c, layout.c   words and indentation into tokens for grammars/usm/parser.y
 *     outline.c           the program's functions, and what each method name means
 *     balance.c           where the depth of the stack is known
 *     lower*.c            the tree into IR, with the stack as expressions wherever that is so
 *     check.c, format.c   `patois check` and `patois fmt`
 */
#ifndef PATOIS_FRONTENDS_USM_USM_H
#define PATOIS_FRONTENDS_USM_USM_H

#include "frontends/source/frontend.h"

extern const Frontend usm_frontend;

/* Changes a module that this front end has lowered, for speed. */
IrNode *usm_optimise(Arena *arena, IrNode *module);

#endif
