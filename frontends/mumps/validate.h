/* What validate.c and levels.c share. */
#ifndef PATOIS_MUMPS_VALIDATE_H
#define PATOIS_MUMPS_VALIDATE_H

#include "frontends/mumps/problem.h"

typedef struct Validator {
    Compilation *compilation;
    Levels levels;        /* the one that was asked for, or all */
    MumpsCommand command; /* that the node is in */
    Syntax *error;        /* the first in the part that is being walked */
} Validator;

void validator_reject(Validator *validator, Problem problem, const Syntax *node, const char *format,
                      ...) PRINTF_LIKE(4, 5);

/* Each rejects the node itself, not its children, if the chosen level lacks it. */
void check_level(Validator *validator, const Syntax *node);
void check_destination_level(Validator *validator, const Syntax *destination);
void check_layout_level(Validator *validator, const Syntax *line);

#endif
