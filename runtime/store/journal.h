/* All that a transaction has done and seen, in order.
 *
 * A transaction that must wait is rolled back in the database, so that others can write. When it
 * goes on, the journal is played again. If every read gives what it gave before, the program cannot
 * tell the difference; otherwise there is a conflict. */
#ifndef PATOIS_STORE_JOURNAL_H
#define PATOIS_STORE_JOURNAL_H

#include "runtime/base/buffer.h"
#include "runtime/store/store.h"

typedef enum StepKind {
    STEP_GET,
    STEP_SEEK_FORWARD,
    STEP_SEEK_BACKWARD,
    STEP_PUT,
    STEP_REMOVE,
    STEP_BEGIN,
    STEP_COMMIT,
    STEP_ROLLBACK
} StepKind;

typedef struct Journal {
    Buffer steps;
} Journal;

/* `number` is a seek's scope, a removal's `extensions` or a rollback's depth. `data` is the value
 * that was put, or what a read found; NULL for nothing. */
void journal_record(Journal *journal, StepKind kind, size_t number, Text key, const Text *data);

/* Repeats the steps in a transaction that the backend has just begun. */
StoreStatus journal_replay(const Journal *journal, Store *store);

#endif
