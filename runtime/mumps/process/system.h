/* What devices and the process need of the operating system: time, waiting, paths and children. */
#ifndef PATOIS_MUMPS_PROCESS_SYSTEM_H
#define PATOIS_MUMPS_PROCESS_SYSTEM_H

#include "runtime/mumps/state.h"

#include <limits.h>
#include <poll.h>
#include <sys/types.h>

/* Operands */

static inline bool is_given(const Value *operand) {
    return operand->tag != VALUE_UNDEFINED;
}

/* NULL if it is `none`, or left off. */
static inline const Value *optional(Value *const *in, size_t count, size_t index) {
    return index < count && is_given(in[index]) ? in[index] : NULL;
}

/* Whether the word, in any case, is the name or a start of it with at least this many letters. */
bool keyword_matches(Text word, const char *name, size_t fewest_letters);
bool keyword_is(Text word, const char *name);
bool keyword_begins(Text word, const char *prefix);

/* Waiting */

/* A moment on the monotonic clock, in microseconds. */
typedef int64_t Deadline;

#define DEADLINE_NEVER INT64_MAX

Deadline deadline_in(int64_t milliseconds);

/* After a timeout in seconds, which may have a fraction; never, for NULL. */
Deadline deadline_after(Vm *vm, const Value *seconds);

/* Returns true once a descriptor is ready, and false at the deadline. If it has to wait it first
 * commits and flushes, and signals have their effect meanwhile, so it may raise an error. */
bool system_wait(Vm *vm, struct pollfd *descriptors, size_t count, Deadline deadline);

/* Sleeps briefly between two attempts at something. False if the deadline has passed. */
bool system_pause(Vm *vm, Deadline deadline);

/* Commits, before an effect that others can see. */
void system_commit(Vm *vm);

/* The machine */

/* Sets $TEST. */
void system_set_test(Vm *vm, bool truth);

/* Whether JOB started this process. */
bool system_is_job(const Mumps *mumps);

/* Errors */

/* Returns false if the action raises an error, whose message goes into an empty `problem`. */
bool system_attempt(Vm *vm, void (*action)(Vm *vm, void *context), void *context, Buffer *problem);

/* For an errno: "cannot ACTION SUBJECT: reason". */
_Noreturn void system_raise(Vm *vm, int error, const char *action, Text subject);

/* Under --restricted, raises an error that names the feature. */
void system_require_trust(Vm *vm, const char *feature);

/* Paths */

typedef struct Path {
    char name[PATH_MAX];
} Path;

/* With each $NAME that the environment defines replaced, unless the program is restricted. Raises
 * an error if it is too long or holds a NUL. */
void path_from_text(Vm *vm, Path *path, Text text);

/* Whether the program may touch this file, which need not exist. */
bool path_is_allowed(const Vm *vm, const char *name);

/* path_from_text, with an error unless it is allowed. */
void path_for_access(Vm *vm, Path *path, Text text);

/* Children */

typedef struct Launch {
    const char *program;
    char *const *arguments;
    char *const *environment; /* NULL for this process's */
    const char *directory;    /* NULL for this process's */
    int descriptors[4];       /* what become its 0, 1, 2 and 3; -1 leaves one as it is */
    bool own_session;
} Launch;

/* Starts it with no signal blocked or ignored. Returns 0, or an errno. */
int child_launch(const Launch *launch, pid_t *child);

/* Waits until the deadline. If it has ended, stores its exit status, or minus its signal. */
bool child_wait(Vm *vm, pid_t child, Deadline deadline, int *status);

/* Has it reaped whenever it ends. */
void child_abandon(Mumps *mumps, pid_t child);
void children_reap(Mumps *mumps);

/* False also for a process that has ended and that nobody has reaped. */
bool system_process_is_alive(int64_t process);

/* Acts on a signal that stops the program, and on no other. For an operation that takes long. */
void system_stop_if_asked(Vm *vm);

#endif
