/* One machine with one dialect's runtime, and the compiler that feeds it. */
#ifndef PATOIS_TOOLS_SESSION_H
#define PATOIS_TOOLS_SESSION_H

#include "tools/program.h"

struct Session {
    const Dialect *dialect;
    const Arguments *arguments;
    const char *standard;     /* --std, or NULL */
    const char *program_path; /* NULL unless the program is a file */
    const char *const *program_arguments;
    size_t program_argument_count;
    bool restricted;
    bool optimise;
    bool output_failure_reported;
    bool *reduced_rules;     /* see Compilation */
    const Unit *latest_text; /* that was compiled as interactive */
    Text earlier;            /* see Compilation */
    Buffer module_path;
    Arena shape_memory;
    Vm *vm;
};

/* The options of every command that runs programs. */
extern const Option session_options[];

/* Makes the machine and starts the dialect. With a program, `run`'s later operands are its
 * arguments. Returns an exit status; only after STATUS_OK must the session be closed. */
int session_open(Session *session, const Dialect *dialect, const Arguments *arguments,
                 const char *program_path);

/* Returns `status`, or STATUS_FAILED if finishing failed. */
int session_close(Session *session, int status);

/* The IR that this session would run. NULL as for program_lower. */
IrNode *session_lower(const Session *session, Program *program);

/* Compiles a file, or interactive text, and gives it to the machine. NULL after printing errors. */
Unit *session_compile_file(Session *session, const char *path);
Unit *session_compile_text(Session *session, const char *name, Text text);

/* Runs the unit's program, and prints any error. Returns the exit status. */
int session_run(Session *session, Unit *unit);

#endif
