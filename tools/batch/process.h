/* Running another program to its end, under a time limit, and the scratch folders for doing so. */
#ifndef PATOIS_TOOLS_BATCH_PROCESS_H
#define PATOIS_TOOLS_BATCH_PROCESS_H

#include "runtime/base/buffer.h"

/* Bytes kept of each stream. A program that writes more is taken to have run away. */
enum {
    PROCESS_OUTPUT_LIMIT = 64 * 1024 * 1024
};

typedef struct ProcessRequest {
    const char *const *words; /* the program's path, its arguments, then NULL */
    const char *folder;       /* its working folder */
    const char *input_path;   /* NULL for no input */
    const char *setting;      /* NAME=VALUE, added to its environment; may be NULL */
    double seconds;
} ProcessRequest;

typedef enum ProcessEnd {
    PROCESS_EXITED,      /* `code` is its status */
    PROCESS_SIGNALLED,   /* `code` is the signal */
    PROCESS_NOT_STARTED, /* `code` is the errno */
    PROCESS_TIMED_OUT,
    PROCESS_FLOODED,
    PROCESS_INTERRUPTED
} ProcessEnd;

typedef struct ProcessResult {
    ProcessEnd end;
    int code;
    Buffer output;
    Buffer errors;
} ProcessResult;

/* Whatever the program leaves running is killed. It does not inherit PATOIS_DB or PATOIS_ROUTINES,
 * so it cannot touch the user's data by accident. Any thread may call this. */
ProcessResult process_run(const ProcessRequest *request);
void process_result_free(ProcessResult *result);

/* Appends how it ended: "exited with status 1". */
void process_describe_end(Buffer *out, const ProcessResult *result);

/* From now on, Ctrl-C and SIGTERM end each run with PROCESS_INTERRUPTED, so that the caller can
 * remove its scratch folders. */
void process_catch_interrupts(void);
bool process_interrupted(void);

/* Appends the path of the running executable. False, with errno set, if it is unknown. */
bool process_own_path(Buffer *path);

/* Seconds since some fixed moment. */
double process_clock(void);

/* Whether a shell would take this text as one word that means itself. */
bool is_plain_word(Text text);

/* Makes a private, empty folder and appends its path, which is a plain word. False, with errno set,
 * on failure. */
bool scratch_create(Buffer *path);
void scratch_remove(const char *path);

#endif
