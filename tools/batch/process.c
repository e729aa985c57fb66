#include "tools/batch/process.h"

#include "runtime/base/vector.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    STREAM_COUNT = 2, /* standard output and standard error */
    READ_SIZE = 16 * 1024,
    POLL_MILLISECONDS = 20,
    OPEN_FOLDERS = 16
};

/* A signal handler can be given no state but this. */
static atomic_bool interrupted;

static void note_interrupt(UNUSED int number) {
    interrupted = true;
}

void process_catch_interrupts(void) {
    const struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool process_interrupted(void) {
    return interrupted;
}

double process_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

/* The caller frees the list, but not its strings. */
static const char **child_environment(const char *setting) {
    VECTOR(const char *) kept = {0};
    if (setting != NULL) {
        VECTOR_PUSH(&kept, setting);
    }
    for (char *const *entry = environ; *entry != NULL; entry++) {
        const Text text = text_from(*entry);
        if (!text_starts_with(text, TEXT("PATOIS_DB=")) &&
            !text_starts_with(text, TEXT("PATOIS_ROUTINES="))) {
            VECTOR_PUSH(&kept, *entry);
        }
    }
    VECTOR_PUSH(&kept, NULL);
    return kept.items;
}

/* The child leads a process group, so that its own children can be killed with it. */
static int spawn(pid_t *child, const ProcessRequest *request, int output, int errors) {
    const char **environment = child_environment(request->setting);
    const char *input = request->input_path == NULL ? "/dev/null" : request->input_path;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, input, O_RDONLY, 0) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO) != 0 ||
        posix_spawn_file_actions_addchdir_np(&actions, request->folder) != 0) {
        memory_exhausted();
    }
    sigset_t every_signal;
    sigfillset(&every_signal);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &every_signal);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    const int error = posix_spawn(child, request->words[0], &actions, &attributes,
                                  (char *const *)request->words, (char *const *)environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    memory_free((void *)environment);
    return error;
}

/* Reads what is ready, and stops watching a stream at its end. False if nothing happened. */
static bool gather(struct pollfd streams[STREAM_COUNT], ProcessResult *result, int milliseconds) {
    if (poll(streams, STREAM_COUNT, milliseconds) <= 0) {
        return false;
    }
    Buffer *const targets[STREAM_COUNT] = {&result->output, &result->errors};
    for (size_t index = 0; index < STREAM_COUNT; index++) {
        if (streams[index].revents == 0) {
            continue;
        }
        char *space = buffer_reserve(targets[index], READ_SIZE);
        const ssize_t count = read(streams[index].fd, space, READ_SIZE);
        if (count > 0) {
            targets[index]->length += (size_t)count;
        } else if (count == 0 || errno != EINTR) {
            streams[index].fd = -1;
        }
    }
    return true;
}

/* Leaves the child unreaped, so that no other process can take its group's number. */
static bool has_ended(pid_t child) {
    siginfo_t information = {0};
    return waitid(P_PID, (id_t)child, &information, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           information.si_pid != 0;
}

static ProcessEnd watch(pid_t child, struct pollfd streams[STREAM_COUNT], double seconds,
                        ProcessResult *result) {
    const double deadline = process_clock() + seconds;
    for (;;) {
        const bool ended = has_ended(child);
        const bool closed = streams[0].fd < 0 && streams[1].fd < 0;
        const int patience = closed ? 1 : POLL_MILLISECONDS;
        if (!gather(streams, result, ended ? 0 : patience) && ended) {
            return PROCESS_EXITED;
        }
        if (result->output.length > PROCESS_OUTPUT_LIMIT ||
            result->errors.length > PROCESS_OUTPUT_LIMIT) {
            return PROCESS_FLOODED;
        }
        if (interrupted) {
            return PROCESS_INTERRUPTED;
        }
        if (process_clock() > deadline) {
            return PROCESS_TIMED_OUT;
        }
    }
}

static void reap(pid_t child, ProcessResult *result) {
    kill(-child, SIGKILL);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    if (result->end == PROCESS_EXITED && WIFSIGNALED(status)) {
        result->end = PROCESS_SIGNALLED;
    }
    result->code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
}

static void close_if_open(int descriptor) {
    if (descriptor >= 0) {
        close(descriptor);
    }
}

ProcessResult process_run(const ProcessRequest *request) {
    ProcessResult result = {.end = PROCESS_NOT_STARTED};
    int output[2] = {-1, -1};
    int errors[2] = {-1, -1};
    pid_t child = 0;
    const bool piped = pipe2(output, O_CLOEXEC) == 0 && pipe2(errors, O_CLOEXEC) == 0;
    result.code = piped ? spawn(&child, request, output[1], errors[1]) : errno;
    close_if_open(output[1]);
    close_if_open(errors[1]);
    if (result.code == 0) {
        struct pollfd streams[STREAM_COUNT] = {{output[0], POLLIN, 0}, {errors[0], POLLIN, 0}};
        result.end = watch(child, streams, request->seconds, &result);
        reap(child, &result);
    }
    close_if_open(output[0]);
    close_if_open(errors[0]);
    return result;
}

void process_result_free(ProcessResult *result) {
    buffer_free(&result->output);
    buffer_free(&result->errors);
}

void process_describe_end(Buffer *out, const ProcessResult *result) {
    switch (result->end) {
    case PROCESS_EXITED:
        buffer_format(out, "exited with status %d", result->code);
        break;
    case PROCESS_SIGNALLED:
        buffer_format(out, "was killed by signal %d (%s)", result->code, strsignal(result->code));
        break;
    case PROCESS_NOT_STARTED:
        buffer_format(out, "could not be started: %s", strerror(result->code));
        break;
    case PROCESS_TIMED_OUT:
        buffer_append_string(out, "ran past the time limit");
        break;
    case PROCESS_FLOODED:
        buffer_format(out, "wrote more than %d MiB", PROCESS_OUTPUT_LIMIT / (1024 * 1024));
        break;
    case PROCESS_INTERRUPTED:
        buffer_append_string(out, "was interrupted");
        break;
    }
}

bool process_own_path(Buffer *path) {
    const ssize_t length = readlink("/proc/self/exe", buffer_reserve(path, PATH_MAX), PATH_MAX);
    path->length += length > 0 ? (size_t)length : 0;
    return length > 0;
}

bool is_plain_word(Text text) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./%";
    for (size_t index = 0; index < text.length; index++) {
        if (memchr(plain, text.bytes[index], sizeof plain - 1) == NULL) {
            return false;
        }
    }
    return text.length != 0;
}

bool scratch_create(Buffer *path) {
    const char *parent = getenv("TMPDIR");
    if (parent == NULL || parent[0] != '/' || !is_plain_word(text_from(parent))) {
        parent = "/tmp";
    }
    const size_t start = path->length;
    buffer_format(path, "%s/patois-XXXXXX", parent);
    buffer_string(path);
    return mkdtemp(path->bytes + start) != NULL;
}

static int remove_entry(const char *path, UNUSED const struct stat *status, UNUSED int kind,
                        UNUSED struct FTW *place) {
    remove(path);
    return 0;
}

void scratch_remove(const char *path) {
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}
