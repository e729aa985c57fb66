/* Starting a case's program, on Patois or on another implementation. */
#ifndef PATOIS_TOOLS_CONFORM_LAUNCH_H
#define PATOIS_TOOLS_CONFORM_LAUNCH_H

#include "tools/batch/process.h"
#include "tools/conform/case.h"

typedef VECTOR(const char *) Words;

/* What a case's .opt file says. The strings are in the case's arena. */
typedef struct Launch {
    bool interactive;     /* the program's text goes to `patois eval` */
    const char *standard; /* its own, else the trial's; may be NULL */
    bool portability;
    Words options; /* the rest */
    Words arguments;
} Launch;

Launch launch_read(Case *subject, const Trial *trial);
void launch_free(Launch *launch);

/* Whether another implementation, at the trial's level, can be expected to run the case. */
bool launch_is_portable(const Launch *launch, const Trial *trial);

/* Gives the program to another implementation's command, or to Patois if that is NULL, in a folder
 * of its own which is then removed. */
ProcessResult launch_run(Case *subject, const Trial *trial, const Launch *launch,
                         const char *command);

#endif
