/* Threads claim items in order from a shared counter. Whichever finishes the oldest unreported item
 * reports it, and any finished ones after it, so output does not depend on the number of threads.
 */
#include "tools/batch/batch.h"

#include "tools/batch/options.h"
#include "tools/batch/print.h"
#include "tools/batch/process.h"

#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <unistd.h>

enum {
    MOST_THREADS = 256,
    BAR_WIDTH = 30,
    STACK_SIZE = 8 * 1024 * 1024 /* as the main thread has, for passes that recurse on trees */
};

static const double FIRST_DRAWING_SECONDS = 0.3;
static const double REDRAWING_SECONDS = 0.1;

typedef struct Run {
    const Batch *batch;
    pthread_mutex_t mutex; /* guards all that follows */
    bool *finished;
    size_t claimed;
    size_t reported;
    bool on_terminal;
    bool bar_shown;
    double next_drawing;
} Run;

bool batch_choose_threads(const Arguments *arguments, size_t *threads) {
    cpu_set_t cores;
    uint64_t count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    const bool valid = option_number(arguments, "jobs", 1, MOST_THREADS, &count);
    *threads = count < MOST_THREADS ? count : MOST_THREADS;
    return valid;
}

static void erase_bar(Run *run) {
    if (run->bar_shown) {
        fputs("\r\033[K", stderr);
        run->bar_shown = false;
    }
}

static void draw_bar(Run *run) {
    if (!run->on_terminal || process_clock() < run->next_drawing) {
        return;
    }
    char bar[BAR_WIDTH];
    memset(bar, '.', sizeof bar);
    memset(bar, '#', run->reported * BAR_WIDTH / run->batch->count);
    print_flush();
    fprintf(stderr, "\r%s [%.*s] %zu/%zu\033[K", run->batch->activity, BAR_WIDTH, bar,
            run->reported, run->batch->count);
    run->bar_shown = true;
    run->next_drawing = process_clock() + REDRAWING_SECONDS;
}

static void report_finished(Run *run) {
    const Batch *batch = run->batch;
    for (; run->reported < batch->count && run->finished[run->reported]; run->reported++) {
        if (batch->prints == NULL || batch->prints(batch->context, run->reported)) {
            erase_bar(run);
        }
        batch->report(batch->context, run->reported);
    }
    draw_bar(run);
}

static void *work_through(void *shared) {
    Run *run = shared;
    pthread_mutex_lock(&run->mutex);
    while (run->claimed < run->batch->count) {
        const size_t item = run->claimed++;
        pthread_mutex_unlock(&run->mutex);
        run->batch->work(run->batch->context, item);
        pthread_mutex_lock(&run->mutex);
        run->finished[item] = true;
        report_finished(run);
    }
    pthread_mutex_unlock(&run->mutex);
    return NULL;
}

void batch_run(const Batch *batch) {
    Run run = {.batch = batch,
               .mutex = PTHREAD_MUTEX_INITIALIZER,
               .finished = memory_allocate_zeroed(batch->count, sizeof(bool)),
               .on_terminal = isatty(STDERR_FILENO),
               .next_drawing = process_clock() + FIRST_DRAWING_SECONDS};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    /* This thread works too, so helpers that cannot be started only cost time. */
    pthread_t helpers[MOST_THREADS];
    size_t started = 0;
    while (started + 1 < batch->threads && started + 1 < batch->count &&
           pthread_create(&helpers[started], &attributes, work_through, &run) == 0) {
        started++;
    }
    work_through(&run);
    for (size_t index = 0; index < started; index++) {
        pthread_join(helpers[index], NULL);
    }
    pthread_attr_destroy(&attributes);
    erase_bar(&run);
    memory_free(run.finished);
}
