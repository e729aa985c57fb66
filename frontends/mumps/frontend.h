/* M's front end.
 *
 * Unless the compilation is only checking, it never fails: an error becomes code that raises it,
 * so that a bad line costs nothing until control reaches it. goal.h lists what it can compile. */
#ifndef PATOIS_MUMPS_FRONTEND_H
#define PATOIS_MUMPS_FRONTEND_H

#include "frontends/source/frontend.h"

extern const Frontend mumps_frontend;

#endif
