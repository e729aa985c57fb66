/* GT.M's ways to the host: its shell, its files' names, its environment and its processes. */
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/process/internal.h"

#include <errno.h>
#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/times.h>
#include <unistd.h>

static Text optional_text(Value *const *in, size_t count, size_t index, NumberText *space) {
    return optional(in, count, index) == NULL ? TEXT("") : mumps_text(in[index], space);
}

NATIVE(host_shell) {
    system_require_trust(vm, "ZSYSTEM");
    NumberText space;
    const Text command = optional_text(in, count, 0, &space);
    if (memchr(command.bytes, '\0', command.length) != NULL) {
        system_raise(vm, EINVAL, "run", TEXT("a command that holds $CHAR(0)"));
    }
    globals_before_wait(vm, -1);
    devices_yield_terminal(vm);
    Buffer *line = vm_scratch(vm);
    buffer_append(line, command);
    buffer_string(line);
    char *shell = getenv("SHELL");
    shell = shell == NULL || shell[0] == '\0' ? "/bin/sh" : shell;
    const Launch launch = {
        .program = shell,
        .arguments = (char *const[]){shell, command.length == 0 ? NULL : "-c", line->bytes, NULL},
        .descriptors = {-1, -1, -1, -1}};
    pid_t child = 0;
    const int error = child_launch(&launch, &child);
    if (error != 0) {
        system_raise(vm, error, "start", text_from(shell));
    }
    int status = 0;
    child_wait(vm, child, DEADLINE_NEVER, &status);
    value_replace(&process_of(vm)->settings[SETTING_ZSYSTEM], value_integer(abs(status)));
    return value_undefined();
}

/* Appends the path made absolute, without `.`, `..` or doubled slashes. */
static void append_absolute(Buffer *out, Text path) {
    Path folder = {""};
    const size_t start = out->length;
    if (!text_starts_with(path, TEXT("/")) && getcwd(folder.name, sizeof folder.name) != NULL &&
        folder.name[1] != '\0') {
        buffer_append_string(out, folder.name);
    }
    buffer_append_byte(out, '/');
    while (path.length != 0) {
        const char *slash = memchr(path.bytes, '/', path.length);
        const size_t length = slash == NULL ? path.length : (size_t)(slash - path.bytes) + 1;
        const Text part = text_slice(path, 0, length);
        if (text_is(part, "../")) {
            for (out->length -= out->length > start + 1; out->bytes[out->length - 1] != '/';) {
                out->length--;
            }
        } else if (!text_is(part, "./") && !text_is(part, "/")) {
            buffer_append(out, part);
        }
        path = text_slice(path, length, path.length);
    }
}

struct Search {
    int64_t stream;
    Value pattern;
    glob_t matches;
    size_t next;
};

static void end_search(Search *search) {
    if (is_given(&search->pattern)) {
        globfree(&search->matches);
        value_replace(&search->pattern, value_undefined());
    }
}

void host_free_searches(MumpsProcess *process) {
    for (size_t index = 0; index < process->searches.count; index++) {
        end_search(process->searches.items[index]);
        memory_free(process->searches.items[index]);
    }
    VECTOR_FREE(&process->searches);
}

static Search *search_of(Vm *vm, int64_t stream) {
    MumpsProcess *process = process_of(vm);
    if (stream < -1 || stream >= LIMIT_SEARCH_STREAMS) {
        vm_raise(vm, "ZSRCHSTRMCT", "$ZSEARCH's stream must be from -1 to %d",
                 LIMIT_SEARCH_STREAMS - 1);
    }
    for (size_t index = 0; index < process->searches.count; index++) {
        if (process->searches.items[index]->stream == stream) {
            return process->searches.items[index];
        }
    }
    VECTOR_PUSH(&process->searches, memory_allocate_zeroed(1, sizeof(Search)));
    VECTOR_LAST(&process->searches)->stream = stream;
    return VECTOR_LAST(&process->searches);
}

/* Stream -1 starts afresh every time. */
NATIVE(host_search) {
    Search *search = search_of(vm, optional(in, count, 1) == NULL ? 0 : mumps_integer(vm, in[1]));
    NumberText space;
    const Text pattern = mumps_text(in[0], &space);
    if (search->stream < 0 || !is_given(&search->pattern) ||
        !text_equal(pattern, string_text(&search->pattern))) {
        Path path;
        path_from_text(vm, &path, pattern);
        devices_flush(vm);
        end_search(search);
        search->matches = (glob_t){0};
        glob(path.name, 0, NULL, &search->matches);
        search->pattern = string_from_text(pattern);
        search->next = 0;
    }
    while (search->next < search->matches.gl_pathc) {
        const char *match = search->matches.gl_pathv[search->next++];
        if (path_is_allowed(vm, match)) {
            Buffer *text = vm_scratch(vm);
            append_absolute(text, text_from(match));
            return string_from_text(buffer_text(text));
        }
    }
    end_search(search);
    return string_empty();
}

typedef enum PathPart {
    PART_DIRECTORY,
    PART_NAME,
    PART_TYPE,
    PART_COUNT
} PathPart;

/* Fills the parts that are still empty. ".profile" is a name, but as a default ".m" is a type. */
static void split_path(const char *path, bool is_default, Text parts[PART_COUNT]) {
    const char *slash = strrchr(path, '/');
    const char *name = slash == NULL ? path : slash + 1;
    const char *dot = strrchr(name, '.');
    dot = dot == NULL || (dot == name && !is_default) ? name + strlen(name) : dot;
    const Text found[PART_COUNT] = {
        {path, (size_t)(name - path)}, {name, (size_t)(dot - name)}, text_from(dot)};
    for (size_t part = 0; part < PART_COUNT; part++) {
        parts[part] = parts[part].length == 0 ? found[part] : parts[part];
    }
}

NATIVE(host_parse_path) {
    static const size_t sources[] = {0, 2, 3};
    static const char *const fields[PART_COUNT] = {"DIRECTORY", "NAME", "TYPE"};
    Path paths[COUNT_OF(sources)];
    Text parts[PART_COUNT] = {0};
    NumberText space;
    for (size_t index = 0; index < COUNT_OF(sources); index++) {
        path_from_text(vm, &paths[index], optional_text(in, count, sources[index], &space));
        split_path(paths[index].name, index != 0, parts);
    }
    Buffer *text = vm_scratch(vm);
    append_absolute(text, parts[PART_DIRECTORY]);
    struct stat status;
    if (!keyword_matches(optional_text(in, count, 4, &space), "SYNTAX_ONLY", 1) &&
        (!path_is_allowed(vm, buffer_string(text)) || stat(buffer_string(text), &status) != 0)) {
        return string_empty();
    }
    const Text field = optional_text(in, count, 1, &space);
    for (size_t part = 0; part < PART_COUNT; part++) {
        if (keyword_matches(field, fields[part], part == PART_TYPE ? 1 : 2)) {
            return string_from_text(part == PART_DIRECTORY ? buffer_text(text) : parts[part]);
        }
    }
    if (keyword_matches(field, "NODE", 2) || keyword_matches(field, "DEVICE", 2)) {
        return string_empty();
    }
    if (field.length != 0) {
        vm_raise(vm, "ZPARSFLDBAD", "$ZPARSE's field is DIRECTORY, NAME or TYPE, and not '%.*s'",
                 TEXT_ARGUMENTS(field));
    }
    buffer_append(text, parts[PART_NAME]);
    buffer_append(text, parts[PART_TYPE]);
    return string_from_text(buffer_text(text));
}

NATIVE(host_environment) {
    system_require_trust(vm, "$ZTRNLNM");
    NumberText space;
    Buffer *name = vm_scratch(vm);
    buffer_append(name, mumps_text(in[0], &space));
    const char *found = getenv(buffer_string(name));
    const Text value = text_from(found == NULL ? "" : found);
    return keyword_matches(optional_text(in, count, 5, &space), "LENGTH", 1)
               ? value_integer((int64_t)value.length)
               : string_from_text(value);
}

/* Times are in hundredths of a second, and always this process's. */
NATIVE(host_process) {
    NumberText space;
    const Text item = mumps_text(in[1], &space);
    if (keyword_is(item, "ISPROCALIVE")) {
        const int64_t process = mumps_integer(vm, in[0]);
        return value_integer(process == 0 || system_process_is_alive(process));
    }
    struct tms used;
    times(&used);
    const struct {
        const char *name;
        clock_t ticks;
    } items[] = {{"CPUTIM", used.tms_utime + used.tms_stime + used.tms_cutime + used.tms_cstime},
                 {"UTIME", used.tms_utime},
                 {"STIME", used.tms_stime},
                 {"CUTIME", used.tms_cutime},
                 {"CSTIME", used.tms_cstime}};
    for (size_t index = 0; index < COUNT_OF(items); index++) {
        if (keyword_is(item, items[index].name)) {
            return value_integer(items[index].ticks * 100 / sysconf(_SC_CLK_TCK));
        }
    }
    vm_raise(vm, "ZBADJPIPARAM", "$ZGETJPI has no item '%.*s'", TEXT_ARGUMENTS(item));
}

static int64_t signal_number(Vm *vm, const Value *signal) {
    NumberText space;
    Text name = mumps_text(signal, &space);
    name = keyword_begins(name, "SIG") ? text_slice(name, 3, name.length) : name;
    for (int number = 1; number < NSIG; number++) {
        if (sigabbrev_np(number) != NULL && keyword_is(name, sigabbrev_np(number))) {
            return number;
        }
    }
    return name.length != 0 && name.bytes[0] > '9' ? -1 : mumps_integer(vm, signal);
}

/* To one process only: to kill(2), zero and the negative numbers mean whole groups. */
NATIVE(host_signal) {
    system_require_trust(vm, "$ZSIGPROC");
    const int64_t process = mumps_integer(vm, in[0]);
    const int64_t number = signal_number(vm, in[1]);
    if (number < 0 || number >= NSIG) {
        return value_integer(EINVAL);
    }
    if (process <= 0 || process > INT32_MAX) {
        return value_integer(ESRCH);
    }
    system_commit(vm);
    return value_integer(kill((pid_t)process, (int)number) == 0 ? 0 : errno);
}
