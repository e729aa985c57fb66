/* The part of a store that is the same for every database: when a batch is committed, and the life
 * of a transaction.
 *
 * A transaction starts out suspended with an empty journal, so it costs the database nothing until
 * its first access. */
#include "runtime/store/backend.h"

#include <time.h>

enum {
    LONGEST_FORMAT = 32
};

/* All in microseconds. */
enum {
    /* The age at which a batch is committed. Each commit rewrites every page that it has touched,
     * so a process that has the database to itself commits less often. */
    SHARED_BATCH_AGE = 100 * 1000,
    LONE_BATCH_AGE = 500 * 1000,
    /* How long a process goes on writing while another waits. */
    TIME_SLICE = 8 * 1000,
    /* The same for a transaction. It doubles each time, so that replaying takes linear time. */
    FIRST_PATIENCE = 250 * 1000,
    /* A waiting process tries at intervals that grow with its wait. One that yields stands back
     * for long enough that a recent waiter gets in. */
    SHORTEST_SLEEP = 200,
    LONGEST_SLEEP = 10 * 1000,
    YIELD_SLEEP = 600
};

bool store_is_url(const char *location) {
    const Text text = text_from(location);
    return text_starts_with(text, TEXT("postgresql://")) ||
           text_starts_with(text, TEXT("postgres://"));
}

Store *store_new(const char *location, bool sync) {
    Store *store =
        store_is_url(location) ? postgresql_store_new(location) : lmdb_store_new(location);
    store->sync = sync;
    return store;
}

void store_free(Store *store) {
    store->backend->free(store);
    locks_free(&store->locks);
    buffer_free(&store->journal.steps);
    buffer_free(&store->error);
    memory_free(store->name);
    memory_free(store);
}

const char *store_error(Store *store) {
    return buffer_string(&store->error);
}

static void set_error(Store *store, const char *format, va_list arguments) {
    store->error.length = 0;
    buffer_format(&store->error, "database %s: ", store->name);
    buffer_format_list(&store->error, format, arguments);
}

StoreStatus store_refuse(Store *store, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    set_error(store, format, arguments);
    va_end(arguments);
    return STORE_FAILED;
}

StoreStatus store_fail(Store *store, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    set_error(store, format, arguments);
    va_end(arguments);
    if (store->dirty) {
        buffer_append_string(&store->error, "; the updates since the last commit were not stored");
        store->dirty = false;
        store->loss = true;
    }
    if (store->state != TRANSACTION_NONE) {
        store->state = TRANSACTION_FAILED;
    }
    return STORE_FAILED;
}

StoreStatus store_check_format(Store *store, Text format) {
    if (text_is(format, STORE_FORMAT)) {
        return STORE_OK;
    }
    if (!text_starts_with(format, TEXT(STORE_FORMAT_NAME)) || format.length > LONGEST_FORMAT) {
        return store_fail(store, "it is not a Patois database");
    }
    const Text version = text_slice(format, strlen(STORE_FORMAT_NAME), format.length);
    return store_fail(store,
                      "it has format version %.*s, which needs a newer Patois; this one reads "
                      "version " STORE_FORMAT_VERSION,
                      TEXT_ARGUMENTS(version));
}

bool store_take_loss(Store *store) {
    const bool loss = store->loss;
    store->loss = false;
    return loss;
}

StoreStatus store_exists(Store *store) {
    return store->backend->exists(store);
}

/* Transactions */

static bool is_journaled(const Store *store) {
    return store->isolation == ISOLATION_SERIAL || store->isolation == ISOLATION_EXCLUSIVE;
}

/* Takes note of what the backend made of a step in a transaction. */
static StoreStatus record(Store *store, StoreStatus status, StepKind kind, size_t number, Text key,
                          const Text *data) {
    if (status == STORE_CONFLICT) {
        store->state = TRANSACTION_CONFLICTED;
    } else if (status != STORE_FAILED && is_journaled(store)) {
        journal_record(&store->journal, kind, number, key, status == STORE_OK ? data : NULL);
    }
    return status;
}

static StoreStatus resume(Store *store) {
    if (LIKELY(store->state == TRANSACTION_LIVE)) {
        return STORE_OK;
    }
    if (store->state != TRANSACTION_SUSPENDED) {
        return store->state == TRANSACTION_FAILED ? STORE_FAILED : STORE_CONFLICT;
    }
    StoreStatus status = store->backend->begin(store, store->isolation);
    if (status == STORE_OK) {
        status = journal_replay(&store->journal, store);
    }
    if (status == STORE_OK || status == STORE_CONFLICT) {
        store->state = status == STORE_OK ? TRANSACTION_LIVE : TRANSACTION_CONFLICTED;
    }
    return status;
}

static StoreStatus suspend(Store *store) {
    if (store->state != TRANSACTION_LIVE) {
        return STORE_OK;
    }
    store->state = TRANSACTION_SUSPENDED;
    return store->backend->rollback(store, 0);
}

/* Nesting goes to the backend only if that has the transaction. Trouble shows at the next step. */
static void change_depth(Store *store, StepKind kind, size_t depth) {
    StoreStatus status = STORE_OK;
    if (store->state == TRANSACTION_LIVE) {
        status = kind == STEP_BEGIN    ? store->backend->begin(store, store->isolation)
                 : kind == STEP_COMMIT ? store->backend->commit(store)
                                       : store->backend->rollback(store, depth);
    }
    record(store, status, kind, depth, TEXT(""), NULL);
    store->depth = depth;
}

void store_begin(Store *store, Isolation isolation) {
    if (store->depth != 0) {
        change_depth(store, STEP_BEGIN, store->depth + 1);
        return;
    }
    store->depth = 1;
    store->state = TRANSACTION_SUSPENDED;
    store->isolation = isolation;
    store->patience = FIRST_PATIENCE;
    store->journal.steps.length = 0;
}

/* Gives `status`, unless that is STORE_OK and releasing the transaction's locks fails. */
static StoreStatus end_transaction(Store *store, StoreStatus status) {
    store->depth = 0;
    store->state = TRANSACTION_NONE;
    const StoreStatus released = locks_end_transaction(store);
    return status == STORE_OK ? released : status;
}

StoreStatus store_commit(Store *store) {
    if (store->depth > 1) {
        change_depth(store, STEP_COMMIT, store->depth - 1);
        locks_lower_depth(&store->locks, store->depth);
        return STORE_OK;
    }
    if (store->state == TRANSACTION_SUSPENDED && is_journaled(store) &&
        store->journal.steps.length == 0) {
        return end_transaction(store, STORE_OK);
    }
    StoreStatus status = resume(store);
    if (status != STORE_OK) {
        return status;
    }
    status = store->backend->commit(store);
    if (status == STORE_CONFLICT) {
        store->state = TRANSACTION_CONFLICTED;
        return status;
    }
    return end_transaction(store, status);
}

StoreStatus store_rollback(Store *store, size_t depth) {
    if (depth >= store->depth) {
        return STORE_OK;
    }
    locks_roll_back(store, depth);
    if (depth != 0) {
        change_depth(store, STEP_ROLLBACK, depth);
        return STORE_OK;
    }
    return end_transaction(store, suspend(store));
}

size_t store_depth(const Store *store) {
    return store->depth;
}

/* Keys and values */

StoreStatus store_get(Store *store, Text key, Text *value) {
    if (LIKELY(store->depth == 0)) {
        return store->backend->get(store, key, value);
    }
    const StoreStatus status = resume(store);
    return status != STORE_OK
               ? status
               : record(store, store->backend->get(store, key, value), STEP_GET, 0, key, value);
}

StoreStatus store_seek(Store *store, Text key, size_t scope, Direction direction, Text *found) {
    if (LIKELY(store->depth == 0)) {
        return store->backend->seek(store, key, scope, direction, found);
    }
    const StoreStatus status = resume(store);
    if (status != STORE_OK) {
        return status;
    }
    return record(store, store->backend->seek(store, key, scope, direction, found),
                  direction == FORWARD ? STEP_SEEK_FORWARD : STEP_SEEK_BACKWARD, scope, key, found);
}

StoreStatus store_put(Store *store, Text key, Text value) {
    if (LIKELY(store->depth == 0)) {
        return store->backend->put(store, key, value);
    }
    const StoreStatus status = resume(store);
    return status != STORE_OK
               ? status
               : record(store, store->backend->put(store, key, value), STEP_PUT, 0, key, &value);
}

StoreStatus store_swap(Store *store, Text key, const Text *expected, Text value) {
    return store->depth == 0 ? store->backend->swap(store, key, expected, value)
                             : store_put(store, key, value);
}

StoreStatus store_remove(Store *store, Text key, bool extensions) {
    if (store->depth == 0) {
        return store->backend->remove(store, key, extensions);
    }
    const StoreStatus status = resume(store);
    if (status != STORE_OK) {
        return status;
    }
    return record(store, store->backend->remove(store, key, extensions), STEP_REMOVE, extensions,
                  key, NULL);
}

StoreStatus store_count(Store *store, size_t *count) {
    const StoreStatus status = resume(store);
    return status != STORE_OK ? status : store->backend->count(store, count);
}

/* Batches */

StoreStatus store_flush(Store *store) {
    store->epoch++;
    if (store->dirty) {
        if (suspend(store) != STORE_OK || store->backend->flush(store) != STORE_OK) {
            return STORE_FAILED;
        }
        store->dirty = false;
    }
    return locks_trim(store);
}

/* The time slice runs on, or a process that writes often would never stand back. */
StoreStatus store_publish(Store *store) {
    const StoreStatus status = store_flush(store);
    if (store->state != TRANSACTION_LIVE) {
        store->backend->rest(store);
    }
    return status;
}

StoreStatus store_pause(Store *store) {
    const bool flushed = suspend(store) == STORE_OK && store_flush(store) == STORE_OK;
    store->backend->rest(store);
    store->batch_start = 0;
    return flushed ? STORE_OK : STORE_FAILED;
}

int64_t store_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

/* A signal may cut it short, which does no harm. */
static void sleep_briefly(int64_t microseconds) {
    nanosleep(&(struct timespec){0, microseconds * 1000}, NULL);
}

static bool is_contended(Store *store) {
    return store->backend->contended != NULL && store->backend->contended(store);
}

StoreStatus store_yield(Store *store) {
    const bool contended = is_contended(store);
    const StoreStatus status = store_pause(store);
    if (contended) {
        sleep_briefly(YIELD_SLEEP);
    }
    return status;
}

static bool is_due(Store *store, int64_t age) {
    return age >= LONE_BATCH_AGE || (age >= SHARED_BATCH_AGE && (store->backend->alone == NULL ||
                                                                 !store->backend->alone(store)));
}

static StoreStatus poll_transaction(Store *store, int64_t age) {
    if (store->isolation == ISOLATION_SERIAL && age >= store->patience && is_contended(store)) {
        store->patience *= 2;
        return store_yield(store);
    }
    return is_due(store, age) && store_flush(store) != STORE_OK ? STORE_FAILED : STORE_BUSY;
}

StoreStatus store_poll(Store *store) {
    const int64_t now = store_clock();
    if (store->batch_start == 0) {
        store->batch_start = now - STORE_POLL_MILLISECONDS * 1000;
    }
    const int64_t age = now - store->batch_start;
    if (!is_due(store, age) && (age < TIME_SLICE || !is_contended(store))) {
        return STORE_BUSY;
    }
    /* A lock that is held now, or a transaction, yields as soon as it ends. */
    store->hurry = store->depth != 0 || locks_any(&store->locks);
    return store->state == TRANSACTION_LIVE ? poll_transaction(store, age) : store_yield(store);
}

void store_wait(Store *store, int64_t waited) {
    const int64_t interval = SHORTEST_SLEEP + waited / 128;
    if (store->backend->announce != NULL) {
        store->backend->announce(store, true);
    }
    sleep_briefly(interval < LONGEST_SLEEP ? interval : LONGEST_SLEEP);
    if (store->backend->announce != NULL) {
        store->backend->announce(store, false);
    }
}
