/* USM's row in the registry, and its options. */
#include "frontends/usm/usm.h"
#include "runtime/usm/usm.h"
#include "tools/session.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    USUAL_TIMEOUT_SECONDS = 60,
    LONGEST_TIMEOUT_SECONDS = 24 * 60 * 60
};

static const Option options[] = {
    {"data", 0, "DIR", "the folder of the data files; the default is this one"},
    {"pc", 0, "DIR", "the folder of the PC, for .DnLoadPC and .UpLoadPC"},
    {"input", 0, "FILE", "read keys, answers and swipes from here, and write screens as text"},
    {"clock", 0, "TIME", "stop the clock at YYYY-MM-DD or 'YYYY-MM-DD HH:MM:SS'"},
    {"user", 0, "NAME", "what .User gives; the default is $USER"},
    {"timeout", 0, "SECONDS",
     "when an idle menu or form cancels; the default is 60, and 0 is never"},
    {NULL, 0, NULL, NULL},
};

static bool is_within_working_folder(const char *folder) {
    char here[PATH_MAX];
    char there[PATH_MAX];
    if (realpath(".", here) == NULL || realpath(folder, there) == NULL) {
        return false;
    }
    const size_t length = strlen(here);
    return strncmp(here, there, length) == 0 &&
           (there[length] == '\0' || there[length] == '/' || length == 1);
}

static int check_folder(const Session *session, const char *option) {
    const char *folder = arguments_value(session->arguments, option);
    struct stat status;
    if (folder == NULL) {
        return STATUS_OK;
    }
    if (stat(folder, &status) != 0 || !S_ISDIR(status.st_mode)) {
        return usage_error(session->arguments, "--%s needs a folder, and there is none at '%s'",
                           option, folder);
    }
    if (session->restricted && !is_within_working_folder(folder)) {
        return usage_error(session->arguments,
                           "--restricted allows no files outside this folder, but --%s is '%s'",
                           option, folder);
    }
    return STATUS_OK;
}

static bool parse_clock(const char *text, struct tm *clock) {
    static const char *const forms[] = {"%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%d %H:%M",
                                        "%Y-%m-%dT%H:%M", "%Y-%m-%d"};
    for (size_t index = 0; index < COUNT_OF(forms); index++) {
        *clock = (struct tm){0};
        const char *rest = strptime(text, forms[index], clock);
        if (rest != NULL && *rest == '\0') {
            /* strptime takes the 30th of February, which timegm moves into March. */
            struct tm normal = *clock;
            timegm(&normal);
            return normal.tm_mday == clock->tm_mday;
        }
    }
    return false;
}

static bool parse_seconds(const char *text, int *seconds) {
    char *rest;
    const long number = strtol(text, &rest, 10);
    *seconds = (int)number;
    return rest != text && *rest == '\0' && number >= 0 && number <= LONGEST_TIMEOUT_SECONDS;
}

static const char *or_else(const char *value, const char *otherwise) {
    return value != NULL ? value : otherwise;
}

static int start(Session *session) {
    const Arguments *arguments = session->arguments;
    const char *clock = arguments_value(arguments, "clock");
    const char *timeout = arguments_value(arguments, "timeout");
    UsmSettings settings = {
        .data_folder = or_else(arguments_value(arguments, "data"), "."),
        .pc_folder = arguments_value(arguments, "pc"),
        .input_path = arguments_value(arguments, "input"),
        .user = or_else(arguments_value(arguments, "user"), or_else(getenv("USER"), "operator")),
        .clock_is_fixed = clock != NULL,
        .timeout_seconds = USUAL_TIMEOUT_SECONDS,
        .at_prompt = strcmp(arguments->command, "repl") == 0,
    };
    if (clock != NULL && !parse_clock(clock, &settings.clock)) {
        return usage_error(arguments,
                           "--clock needs a time such as '2030-01-31 09:30:00', not '%s'", clock);
    }
    if (timeout != NULL && !parse_seconds(timeout, &settings.timeout_seconds)) {
        return usage_error(arguments, "--timeout needs whole seconds from 0 to %d, not '%s'",
                           LONGEST_TIMEOUT_SECONDS, timeout);
    }
    if (check_folder(session, "data") != STATUS_OK || check_folder(session, "pc") != STATUS_OK ||
        (settings.input_path != NULL && !operand_is_readable(settings.input_path))) {
        return STATUS_USAGE;
    }
    usm_start(session->vm, &settings);
    return STATUS_OK;
}

static bool save(Session *session) {
    if (usm_pause(session->vm)) {
        return true;
    }
    VmError *error = &session->vm->error;
    command_error("%s [%s]", buffer_string(&error->message), buffer_string(&error->code));
    return false;
}

static void before_prompt(Session *session) {
    save(session);
    output_flush(vm_output(session->vm));
}

static bool finish(Session *session) {
    const bool saved = save(session);
    usm_finish(session->vm);
    return saved;
}

const Dialect dialect_usm = {
    .name = "usm",
    .title = "USM",
    .extension = ".u",
    .frontend = &usm_frontend,
    .language = &usm_language,
    .options = options,
    .start = start,
    .finish = finish,
    .optimise = usm_optimise,
    .before_prompt = before_prompt,
};
