/* The utility routines that ship inside Patois. They have the names and calling conventions of
 * GT.M's, on which real code relies. A routine on the search path takes precedence. */
#ifndef PATOIS_MUMPS_LIBRARY_H
#define PATOIS_MUMPS_LIBRARY_H

#include "runtime/base/text.h"

/* The source of the routine of this name, or NULL. */
const Text *mumps_library_routine(Text name);

#endif
