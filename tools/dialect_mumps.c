/* M in the dialect registry: its options, and where its routines are. */
#include "frontends/mumps/frontend.h"
#include "runtime/base/file.h"
#include "runtime/mumps/library/library.h"
#include "runtime/mumps/process/process.h"
#include "tools/repl.h"
#include "tools/session.h"

#include <limits.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

static const Option options[] = {
    {"routines", 'r', "DIR", "M: look for routines here, before PATOIS_ROUTINES; may be repeated"},
    {"db", 0, "PATH|URL", "M: the database; the default is PATOIS_DB, or else ./patois.db"},
    {"sync", 0, "on|off", "M: off is faster, and safe against a killed process but not power loss"},
    {"charset", 0, "m|utf-8", "M: whether strings are bytes, the default, or code points"},
    {0},
};

/* For an option with two values. Returns false after a complaint. */
static bool read_choice(const Arguments *arguments, const char *name, const char *no,
                        const char *yes, bool *choice) {
    const char *value = arguments_value(arguments, name);
    if (value == NULL) {
        return true;
    }
    *choice = strcasecmp(value, yes) == 0;
    if (!*choice && strcasecmp(value, no) != 0) {
        usage_error(arguments, "--%s takes %s or %s, and not '%s'", name, no, yes, value);
        return false;
    }
    return true;
}

/* Absolute, since the program may change its folder, and so may its jobs. */
static const char *database_of(const Session *session) {
    const char *name = arguments_value(session->arguments, "db");
    name = name != NULL ? name : getenv("PATOIS_DB");
    name = name != NULL && name[0] != '\0' ? name : "patois.db";
    char folder[PATH_MAX];
    if (name[0] == '/' || strstr(name, "://") != NULL || getcwd(folder, sizeof folder) == NULL) {
        return name;
    }
    return arena_format(&session->vm->arena, "%s/%s", folder[1] == '\0' ? "" : folder, name).bytes;
}

static bool check_folders(const Arguments *arguments) {
    size_t cursor = 0;
    for (const char *folder; (folder = arguments_next(arguments, "routines", &cursor)) != NULL;) {
        struct stat status;
        if (stat(folder, &status) != 0 || !S_ISDIR(status.st_mode)) {
            usage_error(arguments, "-r needs a folder of routines, and '%s' is not one", folder);
            return false;
        }
    }
    return true;
}

/* The program's own folder, each -r, PATOIS_ROUTINES; and with no file, the working folder. */
static void add_folders(const Session *session, Mumps *mumps, bool is_job) {
    const char *path = session->program_path;
    if (path != NULL) {
        const char *slash = strrchr(path, '/');
        const size_t length = slash == NULL ? 0 : (size_t)(slash - path) + (slash == path);
        mumps_add_routine_folder(mumps, (Text){path, length});
    }
    size_t cursor = 0;
    for (const char *folder; (folder = arguments_next(session->arguments, "routines", &cursor));) {
        mumps_add_routine_folder(mumps, text_from(folder));
    }
    if (is_job) {
        return;
    }
    for (const char *list = getenv("PATOIS_ROUTINES"); list != NULL && *list != '\0';) {
        const size_t length = strcspn(list, ":");
        if (length != 0) {
            mumps_add_routine_folder(mumps, (Text){list, length});
        }
        list += length + (list[length] == ':');
    }
    if (path == NULL) {
        mumps_add_routine_folder(mumps, TEXT("."));
    }
}

static void link_file(void *context, const char *path) {
    Session *session = context;
    if (session_compile_file(session, path) == NULL) {
        vm_fault(session->vm, FAULT_NO_MODULE, "%s could not be compiled", path);
    }
}

static int start(Session *session) {
    const Arguments *arguments = session->arguments;
    MumpsSettings settings = {
        .gtm = session->standard != NULL && strcmp(session->standard, "gtm") == 0,
        .restricted = session->restricted,
        .sync = true,
        .database = database_of(session),
    };
    if (!read_choice(arguments, "sync", "off", "on", &settings.sync) ||
        !read_choice(arguments, "charset", "m", "utf-8", &settings.utf8) ||
        !check_folders(arguments)) {
        return STATUS_USAGE;
    }
    session->vm->may_enter_blocks = settings.gtm;
    const MumpsStart how = {
        .arguments = session->program_arguments,
        .argument_count = session->program_argument_count,
        .standard = session->standard,
        .is_job = strcmp(arguments->command, "run") == 0 && arguments->operands.count != 0 &&
                  strcmp(arguments->operands.items[0], MUMPS_JOB_OPERAND) == 0,
        .context = session,
        .link_file = link_file,
        .prompt = repl_break,
    };
    add_folders(session, mumps_start(session->vm, &settings, &how), how.is_job);
    return STATUS_OK;
}

static bool finish(Session *session) {
    Buffer problem = {0};
    const bool finished = mumps_finish(mumps_state(session->vm), &problem);
    if (!finished) {
        command_error("%s", buffer_string(&problem));
    }
    buffer_free(&problem);
    return finished;
}

static bool find_module(Session *session, Text name, Buffer *path) {
    return mumps_find_routine(mumps_state(session->vm), name, path);
}

static Text name_module(Arena *arena, Text stem) {
    return text_starts_with(stem, TEXT("_"))
               ? arena_format(arena, "%%%.*s", (int)stem.length - 1, stem.bytes + 1)
               : stem;
}

static bool call_operand(const char *operand, Buffer *code) {
    static const char name[] = "%0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    if (strcmp(operand, MUMPS_JOB_OPERAND) == 0) {
        return file_read_all(MUMPS_JOB_DESCRIPTOR, code) && close(MUMPS_JOB_DESCRIPTOR) == 0;
    }
    const char *rest = operand + strspn(operand, name);
    if (*rest == '+') {
        rest += 1 + strspn(rest + 1, "0123456789");
    }
    if (rest[0] != '^' || rest[1] == '\0' || rest[1 + strspn(rest + 1, name)] != '\0') {
        return false;
    }
    /* Not DO, so that $STACK starts at 0. */
    buffer_format(code, "goto %s", operand);
    return true;
}

static void before_prompt(Session *session) {
    mumps_before_prompt(mumps_state(session->vm));
}

static bool prompt_is_over(Session *session) {
    return mumps_prompt_is_over(mumps_state(session->vm));
}

const Dialect dialect_mumps = {
    .name = "mumps",
    .title = "M",
    .extension = ".m",
    .frontend = &mumps_frontend,
    .language = &mumps_language,
    .options = options,
    .byte_standard = "gtm",
    .start = start,
    .finish = finish,
    .find_module = find_module,
    .name_module = name_module,
    .library_module = mumps_library_routine,
    .call_operand = call_operand,
    .before_prompt = before_prompt,
    .prompt_is_over = prompt_is_over,
};
