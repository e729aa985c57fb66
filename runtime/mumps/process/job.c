/* JOB. A job is this program started afresh, since a database's environment does not survive a
 * fork. Its database comes in PATOIS_DB, and the line of M that calls it, with the arguments, on a
 * descriptor: other users can read a command line, and neither of these. */
#include "runtime/base/file.h"
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/process/internal.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* The first three are in the order of the descriptors. */
typedef enum JobParameter {
    JOB_INPUT,
    JOB_OUTPUT,
    JOB_ERROR,
    JOB_DEFAULT,
    JOB_CMDLINE,
    JOB_GBLDIR,
    JOB_PASSCURLVN,
    JOB_PARAMETER_COUNT
} JobParameter;

/* An object, so that an error frees it. */
typedef struct Job {
    Object object;
    const Value *parameters[JOB_PARAMETER_COUNT];
    int descriptors[MUMPS_JOB_DESCRIPTOR + 1];
    Buffer code;
    Path folder;
    Arena arena;
    VECTOR(char *) arguments;
    VECTOR(char *) environment;
} Job;

static void destroy_job(Object *object) {
    Job *job = (Job *)object;
    for (size_t index = 0; index < COUNT_OF(job->descriptors); index++) {
        if (job->descriptors[index] >= 0) {
            close(job->descriptors[index]);
        }
    }
    buffer_free(&job->code);
    arena_free(&job->arena);
    VECTOR_FREE(&job->arguments);
    VECTOR_FREE(&job->environment);
}

static void read_parameters(Vm *vm, Job *job, Value *const *operands, size_t count) {
    static const char *const names[JOB_PARAMETER_COUNT] = {
        "INPUT", "OUTPUT", "ERROR", "DEFAULT", "CMDLINE", "GBLDIR", "PASSCURLVN"};
    for (size_t index = 0; index + 1 < count; index += 2) {
        NumberText space;
        const Text word = mumps_text(operands[index], &space);
        if (word.length == 0 && !is_given(operands[index + 1])) {
            continue;
        }
        size_t kind = 0;
        while (kind < JOB_PARAMETER_COUNT && !keyword_matches(word, names[kind], 2)) {
            kind++;
        }
        if (kind == JOB_PARAMETER_COUNT ||
            is_given(operands[index + 1]) == (kind == JOB_PASSCURLVN)) {
            vm_raise(vm, "ZJOBPARUNK",
                     "JOB takes INPUT=, OUTPUT=, ERROR=, DEFAULT=, CMDLINE=, GBLDIR= and "
                     "PASSCURLVN, and not '%.*s'",
                     TEXT_ARGUMENTS(word));
        }
        job->parameters[kind] = operands[index + 1];
    }
}

static Text parameter_text(const Job *job, JobParameter kind, NumberText *space) {
    return job->parameters[kind] == NULL ? TEXT("") : mumps_text(job->parameters[kind], space);
}

static void write_locals(Vm *vm, Buffer *code) {
    Buffer *lines = &process_of(vm)->lines;
    lines->length = 0;
    list_locals(vm, lines);
    for (size_t index = 0; index < lines->length; index++) {
        buffer_append_string(code, index == 0 || lines->bytes[index - 1] == '\n' ? "set " : "");
        buffer_append_byte(code, lines->bytes[index]);
    }
}

static void write_call(Vm *vm, Job *job, const Entry *entry, Value *const *arguments, size_t count,
                       bool has_list) {
    Buffer *code = &job->code;
    if (job->parameters[JOB_PASSCURLVN] != NULL) {
        write_locals(vm, code);
    }
    if (job->parameters[JOB_CMDLINE] != NULL) {
        buffer_append_string(code, "set $zcmdline=");
        quote_value(code, job->parameters[JOB_CMDLINE], listing_style(vm));
        buffer_append_byte(code, '\n');
    }
    buffer_append_string(code, "do ");
    stack_name_place(code, entry->unit, entry->line);
    buffer_append_string(code, has_list ? "(" : "");
    for (size_t index = 0; index < count; index++) {
        buffer_append_string(code, index == 0 ? "" : ",");
        if (is_given(arguments[index])) {
            quote_value(code, arguments[index], listing_style(vm));
        }
    }
    buffer_append_string(code, has_list ? ")" : "");
    int *descriptor = &job->descriptors[MUMPS_JOB_DESCRIPTOR];
    *descriptor = memfd_create("job", MFD_CLOEXEC);
    if (*descriptor < 0 || !file_write_all(*descriptor, buffer_text(code)) ||
        lseek(*descriptor, 0, SEEK_SET) != 0) {
        vm_raise(vm, "ZJOBFAIL", "cannot pass a job its arguments: %s", strerror(errno));
    }
}

/* As in GT.M, output goes to ROUTINE.mjo and errors to ROUTINE.mje unless the program names files.
 * Jobs share those two, so they are appended to. */
static int open_stream(Vm *vm, Job *job, JobParameter stream, Text routine) {
    NumberText spaces[2];
    const Text given = parameter_text(job, stream, &spaces[0]);
    for (JobParameter earlier = JOB_INPUT; earlier < stream && given.length != 0; earlier++) {
        if (text_equal(given, parameter_text(job, earlier, &spaces[1]))) {
            return fcntl(job->descriptors[earlier], F_DUPFD_CLOEXEC, 0);
        }
    }
    if (keyword_begins(given, "SOCKET:")) {
        return devices_take_socket(vm, text_slice(given, sizeof "SOCKET:" - 1, given.length));
    }
    const Text usual = stream == JOB_INPUT
                           ? TEXT("/dev/null")
                           : arena_format(&job->arena, "%.*s.mj%c", TEXT_ARGUMENTS(routine),
                                          stream == JOB_OUTPUT ? 'o' : 'e');
    Path path;
    path_from_text(vm, &path, given.length != 0 ? given : usual);
    const char *name = path.name[0] == '/'
                           ? path.name
                           : arena_format(&job->arena, "%s/%s", job->folder.name, path.name).bytes;
    const int writing = O_WRONLY | O_CREAT | O_APPEND | (given.length != 0 ? O_TRUNC : 0);
    const int descriptor =
        open(name, (stream == JOB_INPUT ? O_RDONLY : writing) | O_CLOEXEC | O_NOCTTY, DEFFILEMODE);
    if (descriptor < 0 && given.length != 0) {
        vm_raise(vm, "ZJOBFAIL", "cannot open %s for a job: %s", path.name, strerror(errno));
    }
    return descriptor >= 0 ? descriptor : open("/dev/null", O_RDWR | O_CLOEXEC);
}

static void add_argument(Job *job, const char *name, const char *value) {
    VECTOR_PUSH(&job->arguments, (char *)arena_format(&job->arena, "%s%s", name, value).bytes);
}

static void write_command(Vm *vm, Job *job) {
    const MumpsSettings *settings = &mumps_state(vm)->settings;
    const MumpsProcess *process = process_of(vm);
    add_argument(job, "patois", "");
    add_argument(job, "run", "");
    add_argument(job, "--sync=", settings->sync ? "on" : "off");
    add_argument(job, "--charset=", settings->utf8 ? "utf-8" : "m");
    if (process->start.standard != NULL) {
        add_argument(job, "--std=", process->start.standard);
    }
    routines_anchor_folders(vm);
    for (size_t index = 0; index < process->folders.count; index++) {
        struct stat status;
        if (stat(process->folders.items[index], &status) == 0 && S_ISDIR(status.st_mode)) {
            add_argument(job, "--routines=", process->folders.items[index]);
        }
    }
    add_argument(job, MUMPS_JOB_OPERAND, "");
    VECTOR_PUSH(&job->arguments, NULL);

    NumberText space;
    const Text other = parameter_text(job, JOB_GBLDIR, &space);
    const Text database = other.length != 0 ? other : text_from(settings->database);
    VECTOR_PUSH(
        &job->environment,
        (char *)arena_format(&job->arena, "PATOIS_DB=%.*s", TEXT_ARGUMENTS(database)).bytes);
    for (char **variable = environ; *variable != NULL; variable++) {
        if (!text_starts_with(text_from(*variable), TEXT("PATOIS_DB="))) {
            VECTOR_PUSH(&job->environment, *variable);
        }
    }
    VECTOR_PUSH(&job->environment, NULL);
}

/* Returns false if the system had no room for another process until the deadline. */
static bool launch_job(Vm *vm, Job *job, Deadline deadline) {
    static const char self[] = "/proc/self/exe";
    /* By its own name if it still has one, so that `ps` shows that. */
    Path program = {""};
    const bool is_named = readlink(self, program.name, sizeof program.name - 1) > 0 &&
                          access(program.name, X_OK) == 0;
    Launch launch = {.program = is_named ? program.name : self,
                     .arguments = job->arguments.items,
                     .environment = job->environment.items,
                     .directory = job->folder.name,
                     .own_session = true};
    memcpy(launch.descriptors, job->descriptors, sizeof launch.descriptors);
    pid_t child = 0;
    for (int error; (error = child_launch(&launch, &child)) != 0;) {
        if (error != EAGAIN) {
            vm_raise(vm, "ZJOBFAIL", "cannot start a job: %s", strerror(error));
        }
        if (!system_pause(vm, deadline)) {
            return false;
        }
    }
    child_abandon(mumps_state(vm), child);
    value_replace(&process_of(vm)->settings[SETTING_ZJOB], value_integer(child));
    return true;
}

static void check_entry(Vm *vm, const Entry *entry, bool has_list, size_t arguments) {
    if (!routines_is_name(entry->unit->name)) {
        vm_raise(vm, "ZJOBFAIL", "a job needs a routine, whose file has an M name such as main.m");
    }
    if (entry->block != 0) {
        vm_fault(vm, FAULT_CALL_INTO_FRAME, "a job cannot start inside a block");
    }
    if (has_list && (!entry->has_parameters || arguments > entry->parameter_count)) {
        vm_fault(vm, entry->has_parameters ? FAULT_TOO_MANY_ARGUMENTS : FAULT_NO_PARAMETERS,
                 "the job's label does not take %zu arguments", arguments);
    }
}

NATIVE(process_job) {
    enum {
        FIRST_ARGUMENT = 5
    };
    static const ObjectClass class = {"job", destroy_job};
    system_require_trust(vm, "JOB");
    const Value *timeout = optional(in, count, 3);
    const Deadline deadline = deadline_after(vm, timeout);
    const bool has_list = is_given(in[4]);
    const size_t arguments = has_list ? (size_t)in[4]->integer : 0;
    const Entry *entry = routines_find_entry(vm, in, 3);
    check_entry(vm, entry, has_list, arguments);

    Job *job = object_new(&class, sizeof *job);
    memset(job->descriptors, -1, sizeof job->descriptors);
    vm_hold(vm, value_object(&job->object));
    read_parameters(vm, job, in + FIRST_ARGUMENT + arguments, count - FIRST_ARGUMENT - arguments);
    NumberText space;
    const Text folder = parameter_text(job, JOB_DEFAULT, &space);
    path_from_text(vm, &job->folder, folder.length == 0 ? TEXT(".") : folder);
    write_call(vm, job, entry, in + FIRST_ARGUMENT, arguments, has_list);
    write_command(vm, job);
    system_commit(vm);
    devices_flush(vm);
    for (JobParameter stream = JOB_INPUT; stream <= JOB_ERROR; stream++) {
        job->descriptors[stream] = open_stream(vm, job, stream, entry->unit->name);
    }
    const bool started = launch_job(vm, job, deadline);
    value_release(vm_unhold(vm));
    if (timeout != NULL) {
        system_set_test(vm, started);
    }
    return value_undefined();
}
