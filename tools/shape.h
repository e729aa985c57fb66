/* The Host's side of sharing code between texts that differ only in literals. The context is a
 * Session, whose dialect's front end can lift them. */
#ifndef PATOIS_TOOLS_SHAPE_H
#define PATOIS_TOOLS_SHAPE_H

#include "tools/session.h"

size_t shape_lift(void *context, Text text, Buffer *shape, Value *literals);
Unit *shape_compile(void *context, Text goal, Text text, Text shape);

#endif
