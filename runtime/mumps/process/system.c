#include "runtime/mumps/process/system.h"

#include "runtime/base/file.h"
#include "runtime/mumps/devices/devices.h"
#include "runtime/mumps/globals/globals.h"
#include "runtime/mumps/process/internal.h"

#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    MILLION = 1000000,
    PAUSE_MILLISECONDS = 20
};

bool keyword_matches(Text word, const char *name, size_t fewest_letters) {
    for (size_t index = 0; index < word.length; index++) {
        if (name[index] == '\0' || toupper((unsigned char)word.bytes[index]) != name[index]) {
            return false;
        }
    }
    return word.length >= fewest_letters;
}

bool keyword_is(Text word, const char *name) {
    return keyword_matches(word, name, strlen(name));
}

bool keyword_begins(Text word, const char *prefix) {
    const size_t length = strlen(prefix);
    return word.length >= length && keyword_is(text_slice(word, 0, length), prefix);
}

Deadline deadline_in(int64_t milliseconds) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * MILLION + now.tv_nsec / 1000 + milliseconds * 1000;
}

Deadline deadline_after(Vm *vm, const Value *seconds) {
    if (seconds == NULL || mumps_integer(vm, seconds) > INT32_MAX) {
        return DEADLINE_NEVER;
    }
    const Value number = mumps_number(vm, seconds);
    const int64_t microseconds =
        number.integer <= 0 ? 0
                            : number_truncate(number_multiply(vm, number, value_integer(MILLION)));
    return deadline_in(0) + microseconds;
}

/* Signals are let in only during the wait itself, so that none arrives unnoticed just before. */
static int wait_once(struct pollfd *descriptors, size_t count, Deadline deadline) {
    sigset_t all;
    sigset_t usual;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    int ready = -1;
    if (!signals_are_pending()) {
        const int64_t left = deadline - deadline_in(0);
        const struct timespec time = {left > 0 ? left / MILLION : 0,
                                      left > 0 ? left % MILLION * 1000 : 0};
        ready = ppoll(descriptors, count, deadline == DEADLINE_NEVER ? NULL : &time, &usual);
    }
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    return ready;
}

bool system_wait(Vm *vm, struct pollfd *descriptors, size_t count, Deadline deadline) {
    if (count != 0 && poll(descriptors, count, 0) > 0) {
        return true;
    }
    for (;;) {
        const int64_t left = deadline - deadline_in(0);
        globals_before_wait(vm, deadline == DEADLINE_NEVER ? -1 : left > 0 ? left / 1000 : 0);
        devices_flush(vm);
        const int ready = wait_once(descriptors, count, deadline);
        if (ready >= 0) {
            return ready > 0;
        }
        signals_handle(vm);
    }
}

bool system_pause(Vm *vm, Deadline deadline) {
    if (deadline_in(0) >= deadline) {
        return false;
    }
    const Deadline soon = deadline_in(PAUSE_MILLISECONDS);
    system_wait(vm, NULL, 0, soon < deadline ? soon : deadline);
    return true;
}

void system_commit(Vm *vm) {
    const char *problem = globals_commit(mumps_state(vm)->globals);
    if (problem != NULL) {
        devices_discard_output(mumps_state(vm)->devices);
        vm_raise(vm, GLOBALS_ERROR, "%s", problem);
    }
}

void system_set_test(Vm *vm, bool truth) {
    vm->flag = truth;
}

bool system_is_job(const Mumps *mumps) {
    return mumps->process->start.is_job;
}

bool system_attempt(Vm *vm, void (*action)(Vm *vm, void *context), void *context, Buffer *problem) {
    if (vm_protect(vm, action, context)) {
        return true;
    }
    if (problem->length == 0) {
        buffer_append(problem, buffer_text(&vm->error.message));
    }
    return false;
}

void system_raise(Vm *vm, int error, const char *action, Text subject) {
    char code[sizeof SYSTEM_ERROR_PREFIX + INTEGER_TEXT_SIZE];
    snprintf(code, sizeof code, SYSTEM_ERROR_PREFIX "%d", error);
    vm_raise(vm, code, "cannot %s %.*s: %s", action, TEXT_ARGUMENTS(subject), strerror(error));
}

void system_require_trust(Vm *vm, const char *feature) {
    if (mumps_state(vm)->settings.restricted) {
        vm_raise(vm, "ZRESTRICTEDOP", "%s is not allowed under --restricted", feature);
    }
}

/* The value of the $NAME that starts the text, whose length it stores; or NULL. */
static const char *environment_prefix(Text text, size_t *length) {
    char name[NAME_MAX + 1];
    size_t count = 0;
    while (count + 1 < text.length && count < NAME_MAX &&
           (isalnum((unsigned char)text.bytes[count + 1]) || text.bytes[count + 1] == '_')) {
        name[count] = text.bytes[count + 1];
        count++;
    }
    name[count] = '\0';
    *length = count + 1;
    return getenv(name);
}

void path_from_text(Vm *vm, Path *path, Text text) {
    const bool expands = !mumps_state(vm)->settings.restricted;
    size_t length = 0;
    for (size_t index = 0; index < text.length;) {
        Text part = text_slice(text, index, index + 1);
        size_t step = 0;
        const char *value = part.bytes[0] == '$' && expands
                                ? environment_prefix(text_slice(text, index, text.length), &step)
                                : NULL;
        if (part.bytes[0] == '\0') {
            system_raise(vm, EINVAL, "use", TEXT("a file name that holds $CHAR(0)"));
        }
        part = value == NULL ? part : text_from(value);
        if (length + part.length >= sizeof path->name) {
            system_raise(vm, ENAMETOOLONG, "use", TEXT("this file name"));
        }
        memcpy(path->name + length, part.bytes, part.length);
        length += part.length;
        index += value == NULL ? 1 : step;
    }
    path->name[length] = '\0';
}

/* Where the file really is; or for one that does not exist, its folder. */
static bool locate(const char *name, Path *real) {
    struct stat link;
    if (realpath(name, real->name) != NULL) {
        return true;
    }
    if (lstat(name, &link) == 0) {
        return false; /* a dangling link, through which a file could be made anywhere */
    }
    const char *slash = strrchr(name, '/');
    Path folder;
    snprintf(folder.name, sizeof folder.name, "%.*s.", slash == NULL ? 0 : (int)(slash - name + 1),
             name);
    return realpath(folder.name, real->name) != NULL;
}

bool path_is_allowed(const Vm *vm, const char *name) {
    if (!mumps_state(vm)->settings.restricted || strcmp(name, "/dev/null") == 0) {
        return true;
    }
    Path folder;
    Path real;
    if (getcwd(folder.name, sizeof folder.name) == NULL || !locate(name, &real)) {
        return false;
    }
    const size_t length = strlen(folder.name);
    return strncmp(real.name, folder.name, length) == 0 &&
           (length == 1 || real.name[length] == '/' || real.name[length] == '\0');
}

void path_for_access(Vm *vm, Path *path, Text text) {
    path_from_text(vm, path, text);
    if (!path_is_allowed(vm, path->name)) {
        vm_raise(vm, "ZRESTRICTEDOP",
                 "%s is not in the working folder, so it is not allowed under --restricted",
                 path->name);
    }
}

int child_launch(const Launch *launch, pid_t *child) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t signals;
    int error = posix_spawn_file_actions_init(&actions);
    for (int target = 0; target < (int)COUNT_OF(launch->descriptors) && error == 0; target++) {
        if (launch->descriptors[target] >= 0) {
            error = posix_spawn_file_actions_adddup2(&actions, launch->descriptors[target], target);
        }
    }
    if (launch->directory != NULL && error == 0) {
        error = posix_spawn_file_actions_addchdir_np(&actions, launch->directory);
    }
    posix_spawnattr_init(&attributes);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigfillset(&signals);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, (short)(POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                                  (launch->own_session ? POSIX_SPAWN_SETSID : 0)));
    if (error == 0) {
        error = posix_spawnp(child, launch->program, &actions, &attributes, launch->arguments,
                             launch->environment == NULL ? environ : launch->environment);
    }
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

bool child_wait(Vm *vm, pid_t child, Deadline deadline, int *status) {
    for (int64_t pause = 1;; pause += pause < PAUSE_MILLISECONDS) {
        int raw = 0;
        if (waitpid(child, &raw, WNOHANG) != 0) {
            *status = WIFSIGNALED(raw) ? -WTERMSIG(raw) : WEXITSTATUS(raw);
            return true;
        }
        if (deadline_in(0) >= deadline) {
            return false;
        }
        system_wait(vm, NULL, 0, deadline_in(pause));
    }
}

void child_abandon(Mumps *mumps, pid_t child) {
    VECTOR_PUSH(&mumps->process->children, child);
    children_reap(mumps);
}

void children_reap(Mumps *mumps) {
    MumpsProcess *process = mumps->process;
    size_t kept = 0;
    for (size_t index = 0; index < process->children.count; index++) {
        if (waitpid(process->children.items[index], NULL, WNOHANG) == 0) {
            process->children.items[kept++] = process->children.items[index];
        }
    }
    process->children.count = kept;
}

bool system_process_is_alive(int64_t process) {
    if (process <= 0 || process > INT32_MAX || (kill((pid_t)process, 0) != 0 && errno != EPERM)) {
        return false;
    }
    char name[sizeof "/proc//stat" + INTEGER_TEXT_SIZE];
    snprintf(name, sizeof name, "/proc/%d/stat", (int)process);
    Buffer status = {0};
    /* The state follows the command's name, which is in parentheses. */
    const char *end = file_read(name, &status) ? strrchr(buffer_string(&status), ')') : NULL;
    const bool has_ended = end != NULL && strncmp(end, ") Z", 3) == 0;
    buffer_free(&status);
    return !has_ended;
}
