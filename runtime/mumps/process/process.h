/* An M process, as the host that runs it sees it. */
#ifndef PATOIS_MUMPS_PROCESS_H
#define PATOIS_MUMPS_PROCESS_H

#include "runtime/mumps/state.h"
#include "runtime/vm/vm.h"

extern const Language mumps_language;

/* How the process was started. Everything that it points to outlives the process's state. */
typedef struct MumpsStart {
    const char *const *arguments; /* the program's own, for $ZCMDLINE */
    size_t argument_count;
    const char *standard; /* --std, or NULL: jobs inherit it */
    bool is_job;
    void *context;
    /* Compiles a routine's file and gives it to the machine, or raises an error. */
    void (*link_file)(void *context, const char *path);
    /* Reads and runs lines until mumps_prompt_is_over. May be NULL. */
    void (*prompt)(void *context);
} MumpsStart;

/* Becomes the machine's state, and takes over the process's signals. */
Mumps *mumps_start(Vm *vm, const MumpsSettings *settings, const MumpsStart *start);

/* Commits, closes the devices and frees the state. On failure, says why in `problem`. */
bool mumps_finish(Mumps *mumps, Buffer *problem);

/* Adds a folder to the end of the search for routines. */
void mumps_add_routine_folder(Mumps *mumps, Text folder);

/* Appends the path of a routine's file, or returns false. */
bool mumps_find_routine(const Mumps *mumps, Text name, Buffer *path);

/* Commits, ends the line, and gives the terminal back. Call it before each prompt. */
void mumps_before_prompt(Mumps *mumps);

/* Whether the line just run at BREAK's prompt asked for the program to go on. */
bool mumps_prompt_is_over(const Mumps *mumps);

/* JOB starts `patois run` with this operand, and with the code to run on this descriptor, so that
 * the arguments stay off the command line. */
#define MUMPS_JOB_OPERAND "JOB^"
enum {
    MUMPS_JOB_DESCRIPTOR = 3
};

#endif
