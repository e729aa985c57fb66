#include "runtime/base/file.h"
#include "tools/commands.h"
#include "tools/session.h"

#include <errno.h>
#include <unistd.h>

static int evaluate(const Arguments *arguments, const Dialect *dialect, Text code) {
    Session session;
    const int status = session_open(&session, dialect, arguments, NULL);
    if (status != STATUS_OK) {
        return status;
    }
    Unit *unit = session_compile_text(&session, "<eval>", code);
    return session_close(&session, unit != NULL ? session_run(&session, unit) : STATUS_FAILED);
}

static int run(const Arguments *arguments) {
    if (arguments->operands.count != 1) {
        return usage_error(arguments, "give the code as one operand, in quotes");
    }
    const Dialect *dialect = dialect_choose(arguments, NULL);
    if (dialect == NULL) {
        return STATUS_USAGE;
    }
    const char *operand = arguments->operands.items[0];
    if (strcmp(operand, "-") != 0) {
        return evaluate(arguments, dialect, text_from(operand));
    }
    Buffer code = {0};
    const int status = file_read_all(STDIN_FILENO, &code)
                           ? evaluate(arguments, dialect, buffer_text(&code))
                           : command_error("cannot read standard input: %s", strerror(errno));
    buffer_free(&code);
    return status;
}

const Command command_eval = {
    .name = "eval",
    .summary = "run code given on the command line",
    .usage = "eval -d DIALECT [OPTION]... CODE",
    .details = "The code is what one would type at the prompt. '-' reads it from standard input.",
    .example = "patois eval -d mumps 'for i=1:1:3 write i*i,!'",
    .runs_programs = true,
    .run = run,
};
