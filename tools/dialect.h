/* The dialect registry: all that ties a dialect's front end and runtime to the commands. */
#ifndef PATOIS_TOOLS_DIALECT_H
#define PATOIS_TOOLS_DIALECT_H

#include "frontends/source/frontend.h"
#include "runtime/vm/vm.h"
#include "tools/arguments.h"

typedef struct Session Session;

typedef struct Dialect {
    const char *name;      /* as -d takes it */
    const char *title;     /* as prose has it */
    const char *extension; /* with its dot, in lower case */
    const Frontend *frontend;
    const Language *language;
    const Option *options; /* its own, for commands that run programs; may be NULL */
    /* The level under which files in a legacy code page keep their bytes; may be NULL. */
    const char *byte_standard;
    /* Makes session->vm's state from session->arguments. Returns an exit status, after printing
     * a complaint if that is not STATUS_OK. */
    int (*start)(Session *session);
    /* Completes the program's effects and frees that state, however the program ended. Returns
     * false after printing an error. */
    bool (*finish)(Session *session);
    /* For a dialect whose programs span files; otherwise both are NULL. The first appends the path
     * of a module's file, or returns false. The second gives the name of the module in a file. */
    bool (*find_module)(Session *session, Text name, Buffer *path);
    Text (*name_module)(Arena *arena, Text file_stem);
    /* The source of a module that ships inside Patois, for when it has no file; or NULL. May be
     * NULL. */
    const Text *(*library_module)(Text name);
    /* If `run`'s operand names an entry and not a file, appends the interactive text that calls it
     * and returns true. May be NULL. */
    bool (*call_operand)(const char *operand, Buffer *code);
    /* Rewrites a module for speed, on its way to bytecode only. May be NULL. */
    IrNode *(*optimise)(Arena *arena, IrNode *module);
    /* For the prompt; both may be NULL. The first completes the effects of what was typed. The
     * second says whether that asked a suspended program to go on. */
    void (*before_prompt)(Session *session);
    bool (*prompt_is_over)(Session *session);
} Dialect;

/* Ends with NULL. */
extern const Dialect *const dialects[];

/* Both give NULL if there is none. */
const Dialect *dialect_named(const char *name);
const Dialect *dialect_of_file(const char *path);

bool dialect_has_standard(const Dialect *dialect, const char *standard);

/* Whether it has the level that --std names, if any. Otherwise prints a usage error. */
bool dialect_accepts_standard(const Arguments *arguments, const Dialect *dialect);

/* The one that --dialect names, else that of `path`, which may be NULL; with --std checked against
 * it. NULL after printing a usage error. */
const Dialect *dialect_choose(const Arguments *arguments, const char *path);

/* Rows for the commands' own lists of options. */
#define OPTION_DIALECT                                                                             \
    { "dialect", 'd', "NAME", "mumps, usm or exalt; the default is by the file's extension" }
#define OPTION_STANDARD                                                                            \
    { "std", 0, "LEVEL", "reject what this language level lacks" }

#endif
