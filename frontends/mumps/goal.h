/* What a text is expected to be. Compilation.goal holds the name. */
#ifndef PATOIS_MUMPS_GOAL_H
#define PATOIS_MUMPS_GOAL_H

#include "frontends/mumps/vocabulary.h"
#include "frontends/source/frontend.h"

/* GOAL(identifier, name, the grammar's first token) */
#define MUMPS_GOALS(GOAL)                                                                          \
    GOAL(ROUTINE, "", LINE)                                                                        \
    GOAL(PROMPT, GOAL_INTERACTIVE, COMMANDS)   /* lines without labels */                          \
    GOAL(EXECUTE, "execute", COMMANDS)         /* XECUTE; from here on, all are one line */        \
    GOAL(TRAP, "trap", COMMANDS)               /* $ETRAP: then QUIT, with a value if one is due */ \
    GOAL(ZTRAP, "ztrap", COMMANDS)             /* $ZTRAP: then the failed line again */            \
    GOAL(EXPRESSION, "expression", EXPRESSION) /* from here on, all return a value */              \
    GOAL(REFERENCE, "reference", VARIABLE)                                                         \
    GOAL(PATTERN, "pattern", PATTERN)                                                              \
    GOAL(NAME, "name", NAME)                                                                       \
    GOAL(LABEL, "label", LABEL)                                                                    \
    GOAL(TEXT, "text", ENTRY) /* the argument of $TEXT */

typedef enum GoalKind {
#define GOAL(identifier, name, token) GOAL_##identifier,
    MUMPS_GOALS(GOAL)
#undef GOAL
    /* Argument indirection. Its name is the command's, in lower case. */
    GOAL_ARGUMENTS
} GoalKind;

typedef struct Goal {
    GoalKind kind;
    MumpsCommand command; /* for GOAL_ARGUMENTS */
} Goal;

/* A name that is none of these gives the arguments of COMMAND_UNKNOWN. */
Goal goal_named(Text name);

Text goal_name(GoalKind kind);
Text goal_name_for_arguments(Arena *arena, MumpsCommand command);

#endif
