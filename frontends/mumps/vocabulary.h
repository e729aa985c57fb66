/* What is known about each of M's commands, functions, special variables and keywords. The rows
 * are in the .def files beside this one. */
#ifndef PATOIS_MUMPS_VOCABULARY_H
#define PATOIS_MUMPS_VOCABULARY_H

#include "ir/operation.h"

/* A set of language levels. Each standard has all that the one before it had; GT.M has most of
 * 1995, and much of its own. */
typedef enum Levels {
    NO_LEVEL = 0,
    IN_1976 = 1,
    IN_1984 = 2,
    IN_1990 = 4,
    IN_1995 = 8,
    IN_MDC = 16,
    IN_GTM = 32,
    FROM_MDC = IN_MDC | IN_GTM,
    FROM_1995 = IN_1995 | FROM_MDC,
    FROM_1990 = IN_1990 | FROM_1995,
    FROM_1984 = IN_1984 | FROM_1990,
    FROM_1976 = IN_1976 | FROM_1984,
    STANDARD_1995 = FROM_1995 & ~IN_GTM
} Levels;

/* In the order of their bits, then NULL. */
extern const char *const mumps_level_names[];

/* All of them for NULL. */
Levels levels_named(const char *name);

/* In a table of operations: there is none. */
#define OP_NOTHING OPERATION_COUNT

typedef enum MumpsCommand {
#define COMMAND(identifier, ...) COMMAND_##identifier,
#include "frontends/mumps/commands.def"
#undef COMMAND
    COMMAND_UNKNOWN
} MumpsCommand;

typedef struct CommandInfo {
    const char *name;
    const char *abbreviation;
    Levels levels;
    Levels bare_levels; /* those that allow it without arguments */
    Operation operation;
} CommandInfo;

typedef enum MumpsFunction {
#define FUNCTION(identifier, ...) FUNCTION_##identifier,
#include "frontends/mumps/functions.def"
#undef FUNCTION
    FUNCTION_UNKNOWN
} MumpsFunction;

typedef enum ArgumentForm {
    TAKES_VALUES,
    TAKES_GAPS, /* values, of which any but the first may be left out */
    TAKES_NODE, /* a variable, and then values */
    TAKES_OTHER /* what the grammar says */
} ArgumentForm;

typedef struct FunctionInfo {
    const char *name;
    const char *abbreviation;
    Levels levels;
    uint32_t fewest;
    uint32_t most;
    ArgumentForm form;
    Operation operation;
    Operation fullest_operation; /* if another serves when all its arguments are given */
} FunctionInfo;

typedef enum MumpsSpecial {
#define SPECIAL(identifier, ...) SPECIAL_##identifier,
#include "frontends/mumps/specials.def"
#undef SPECIAL
    SPECIAL_UNKNOWN
} MumpsSpecial;

typedef struct SpecialInfo {
    const char *name;
    const char *abbreviation;
    Levels levels;
    Levels set_levels;
    Levels new_levels;
    Operation operation;
} SpecialInfo;

/* Each has a last row for the unknown. */
extern const CommandInfo mumps_commands[];
extern const FunctionInfo mumps_functions[];
extern const SpecialInfo mumps_specials[];

/* Whether it is a $Z function or an unknown one, whose arguments the grammar does not know. */
static inline bool is_other_function(int32_t function) {
    return function == FUNCTION_UNKNOWN || mumps_functions[function].name[0] == 'Z';
}

/* By its full name, in any case. */
MumpsCommand command_named(Text name);

/* For the names that start with $Z, which the lexer leaves open. */
MumpsFunction other_function_named(Text word);
MumpsSpecial other_special_named(Text word);

/* The commands that take keywords after a colon, as a set. */
typedef enum KeywordUse {
    IN_OPEN = 1,
    IN_USE = 2,
    IN_CLOSE = 4,
    IN_JOB = 8,
    IN_TSTART = 16,
    IN_ZSTEP = 32, /* where the keyword is the argument */
    IN_DEVICE_COMMANDS = IN_OPEN | IN_USE | IN_CLOSE
} KeywordUse;

typedef struct KeywordInfo {
    const char *name;
    size_t significant; /* the letters that must be given */
    unsigned uses;
    bool has_value;
} KeywordInfo;

unsigned command_keyword_use(MumpsCommand command);

static inline bool command_takes_parameters(MumpsCommand command) {
    return (command_keyword_use(command) & ~(unsigned)IN_ZSTEP) != 0;
}

/* NULL if it is unknown. OPEN, USE and CLOSE know each other's keywords. */
const KeywordInfo *keyword_named(MumpsCommand command, Text word);

#endif
