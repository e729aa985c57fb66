/* Doing one job for each of many items on all cores, with the results taken in order. */
#ifndef PATOIS_TOOLS_BATCH_BATCH_H
#define PATOIS_TOOLS_BATCH_BATCH_H

#include "tools/arguments.h"

typedef struct Batch {
    size_t count;
    size_t threads;
    const char *activity; /* "checking", beside the progress bar */
    void *context;
    /* Called on any thread, for several items at once. */
    void (*work)(void *context, size_t item);
    /* Called for one item at a time, in order, with the progress bar out of the way. */
    void (*report)(void *context, size_t item);
    /* Whether reporting this item will print anything. NULL if it always does. */
    bool (*prints)(void *context, size_t item);
} Batch;

#define OPTION_JOBS                                                                                \
    { "jobs", 'j', "N", "work on N files at once; the default is one for each core" }

/* Sets *threads from --jobs. False after printing a usage error. */
bool batch_choose_threads(const Arguments *arguments, size_t *threads);

/* A run that takes long shows a progress bar, if standard error is a terminal. */
void batch_run(const Batch *batch);

#endif
