/* All that `patois check` does to one program. */
#ifndef PATOIS_TOOLS_CHECK_EXAMINE_H
#define PATOIS_TOOLS_CHECK_EXAMINE_H

#include "tools/program.h"

/* Leaves every finding among the program's diagnostics, in order of position. */
void examine_program(Program *program);

#endif
