/* The subcommands, in the order of the help. Each is a `const Command command_<name>`. */
#ifndef PATOIS_TOOLS_COMMANDS_H
#define PATOIS_TOOLS_COMMANDS_H

#include "tools/arguments.h"

#define COMMANDS(COMMAND)                                                                          \
    COMMAND(run_program)                                                                           \
    COMMAND(eval)                                                                                  \
    COMMAND(repl)                                                                                  \
    COMMAND(check)                                                                                 \
    COMMAND(translate)                                                                             \
    COMMAND(fmt)                                                                                   \
    COMMAND(conform)                                                                               \
    COMMAND(grammar)                                                                               \
    COMMAND(dump)                                                                                  \
    COMMAND(db)

#define DECLARE_COMMAND(name) extern const Command command_##name;
COMMANDS(DECLARE_COMMAND)
#undef DECLARE_COMMAND

#endif
