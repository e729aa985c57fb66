/* The command line of one subcommand. */
#ifndef PATOIS_TOOLS_ARGUMENTS_H
#define PATOIS_TOOLS_ARGUMENTS_H

#include "runtime/base/vector.h"

enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1, /* a failed program, or a finding */
    STATUS_USAGE = 2   /* a wrong call */
};

/* A list of options ends with a row whose name is NULL. */
typedef struct Option {
    const char *name;  /* "dialect", for --dialect */
    char letter;       /* 'd', for -d; or 0 */
    const char *value; /* what the help calls its value; NULL if it takes none */
    const char *help;
} Option;

typedef struct Setting {
    const Option *option;
    const char *value; /* "" for an option that takes none */
} Setting;

typedef struct Arguments {
    const char *command;
    VECTOR(Setting) settings;
    VECTOR(const char *) operands;
} Arguments;

typedef struct Command {
    const char *name;
    const char *summary; /* one line, for `patois --help` */
    const char *usage;   /* each form on a line, without "patois " */
    const char *details; /* may be NULL */
    const char *example;
    const Option *options; /* may be NULL */
    bool runs_programs;    /* it also takes every dialect's own options */
    bool stops_at_operand; /* whatever follows the first operand is an operand too */
    int (*run)(const Arguments *arguments);
} Command;

/* Runs the command on these words, which follow its name; or prints its help or a complaint. */
int command_run(const Command *command, int count, char *const *words);

/* The option's last value, or NULL if it was not given. */
const char *arguments_value(const Arguments *arguments, const char *name);

/* Each value of an option that repeats, then NULL. Start with *cursor at 0. */
const char *arguments_next(const Arguments *arguments, const char *name, size_t *cursor);

/* Whether the operand is "-" or a file that can be read. If not, that is a wrong call, and it says
 * so. */
bool operand_is_readable(const char *path);

/* Both print "patois: error: ...". They return STATUS_USAGE and STATUS_FAILED. */
int usage_error(const Arguments *arguments, const char *format, ...) PRINTF_LIKE(2, 3);
int command_error(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
