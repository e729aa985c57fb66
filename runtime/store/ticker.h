/* A timer that tells a busy process when to call store_poll. It is a thread, and not a signal, so
 * that it interrupts no system call. A zeroed Ticker is ready, and has no thread yet. */
#ifndef PATOIS_STORE_TICKER_H
#define PATOIS_STORE_TICKER_H

#include "runtime/base/compiler.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

typedef struct Ticker {
    bool armed; /* until ticker_take has seen the tick */
    bool started;
    atomic_bool ticked;
    atomic_bool stopping;
    void (*notify)(void);
    sem_t requests;
    pthread_t thread;
} Ticker;

/* Has `notify` called once, on another thread, after STORE_POLL_MILLISECONDS. */
void ticker_arm(Ticker *ticker, void (*notify)(void));

/* Whether it has ticked. If so, it is no longer armed. */
bool ticker_take(Ticker *ticker);

void ticker_stop(Ticker *ticker);

#endif
