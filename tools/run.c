#include "tools/commands.h"
#include "tools/session.h"

/* The dialect in which the operand names an entry, with `code` the text that calls it; or NULL. */
static const Dialect *dialect_of_entry(const Arguments *arguments, const char *operand,
                                       Buffer *code) {
    const char *name = arguments_value(arguments, "dialect");
    if (dialect_of_file(operand) != NULL) {
        return NULL;
    }
    for (const Dialect *const *dialect = dialects; *dialect != NULL; dialect++) {
        if ((name == NULL || dialect_named(name) == *dialect) && (*dialect)->call_operand != NULL &&
            (*dialect)->call_operand(operand, code)) {
            return *dialect;
        }
    }
    return NULL;
}

static int run_entry(const Arguments *arguments, const Dialect *dialect, Text code) {
    if (!dialect_accepts_standard(arguments, dialect)) {
        return STATUS_USAGE;
    }
    Session session;
    const int status = session_open(&session, dialect, arguments, NULL);
    if (status != STATUS_OK) {
        return status;
    }
    Unit *unit = session_compile_text(&session, "<command line>", code);
    return session_close(&session, unit != NULL ? session_run(&session, unit) : STATUS_FAILED);
}

static int run_file(const Arguments *arguments, const char *path) {
    const Dialect *dialect = dialect_choose(arguments, path);
    if (dialect == NULL || !operand_is_readable(path)) {
        return STATUS_USAGE;
    }
    Session session;
    const int status = session_open(&session, dialect, arguments, path);
    if (status != STATUS_OK) {
        return status;
    }
    Unit *unit = session_compile_file(&session, path);
    return session_close(&session, unit != NULL ? session_run(&session, unit) : STATUS_FAILED);
}

static int run(const Arguments *arguments) {
    if (arguments->operands.count == 0) {
        return usage_error(arguments, "name a program to run");
    }
    const char *operand = arguments->operands.items[0];
    Buffer code = {0};
    const Dialect *dialect = dialect_of_entry(arguments, operand, &code);
    const int status = dialect != NULL ? run_entry(arguments, dialect, buffer_text(&code))
                                       : run_file(arguments, operand);
    buffer_free(&code);
    return status;
}

const Command command_run_program = {
    .name = "run",
    .summary = "run a program",
    .usage = "run [OPTION]... FILE [ARG]...\nrun [-r DIR]... LABEL^ROUTINE [ARG]...",
    .details = "The dialect comes from the extension (.m, .u or .exl) or from -d. The file '-' is\n"
               "standard input. Whatever follows the program belongs to the program.",
    .example = "patois run -r routines --db clinic.db START^MENU",
    .runs_programs = true,
    .stops_at_operand = true,
    .run = run,
};
