#include "runtime/store/ticker.h"

#include "runtime/base/memory.h"
#include "runtime/store/store.h"

#include <signal.h>
#include <time.h>

enum {
    STACK_SIZE = 256 * 1024,
    BILLION = 1000 * 1000 * 1000
};

/* While the ticker is armed the only request is to stop, which must not wait for the tick. */
static void wait_for_tick(Ticker *ticker) {
    const int64_t due = (store_clock() + STORE_POLL_MILLISECONDS * 1000) * 1000;
    sem_clockwait(&ticker->requests, CLOCK_MONOTONIC,
                  &(struct timespec){due / BILLION, due % BILLION});
}

static void *run(void *context) {
    Ticker *ticker = context;
    while (!ticker->stopping) {
        if (sem_wait(&ticker->requests) == 0 && !ticker->stopping) {
            wait_for_tick(ticker);
            if (!ticker->stopping) {
                ticker->ticked = true;
                ticker->notify();
            }
        }
    }
    return NULL;
}

/* The thread inherits a mask that leaves every signal to the main thread. */
static void start(Ticker *ticker) {
    sigset_t all;
    sigset_t before;
    pthread_attr_t attributes;
    sem_init(&ticker->requests, 0, 0);
    sigfillset(&all);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    ticker->started = pthread_create(&ticker->thread, &attributes, run, ticker) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    if (!ticker->started) {
        memory_exhausted();
    }
}

void ticker_arm(Ticker *ticker, void (*notify)(void)) {
    if (!ticker->started) {
        ticker->notify = notify;
        start(ticker);
    }
    if (!ticker->armed) {
        ticker->armed = true;
        sem_post(&ticker->requests);
    }
}

bool ticker_take(Ticker *ticker) {
    if (!atomic_exchange(&ticker->ticked, false)) {
        return false;
    }
    ticker->armed = false;
    return true;
}

void ticker_stop(Ticker *ticker) {
    if (ticker->started) {
        ticker->stopping = true;
        sem_post(&ticker->requests);
        pthread_join(ticker->thread, NULL);
        sem_destroy(&ticker->requests);
        ticker->started = false;
    }
}
