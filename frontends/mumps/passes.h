/* The passes of M's front end, in the order in which they run. */
#ifndef PATOIS_MUMPS_PASSES_H
#define PATOIS_MUMPS_PASSES_H

#include "frontends/mumps/syntax.h"
#include "frontends/source/frontend.h"

extern const Grammar mumps_grammar;

/* Gives a ROUTINE, whatever the goal. A line that does not parse ends in an ERROR. */
Syntax *mumps_parse(Compilation *compilation);

/* Finds the errors that the grammar cannot: unknown names, and what the language level lacks. When
 * checking it reports them, and otherwise puts an ERROR in place of each part that has one. */
void mumps_validate(Compilation *compilation, Syntax *routine);

/* Turns the errors that GT.M lets pass into warnings. */
void mumps_excuse_for_gtm(Diagnostics *diagnostics, const Syntax *routine);

void mumps_warn(Compilation *compilation, const Syntax *routine);
void mumps_warn_portability(Compilation *compilation, const Syntax *routine);
IrNode *mumps_lower(Compilation *compilation, const Syntax *routine);
size_t mumps_lift(Arena *arena, Text text, LiftedLiteral *literals);
void mumps_format(Compilation *compilation, const Syntax *routine, Spelling spelling, Buffer *out);

#endif
