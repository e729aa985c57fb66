/* What a database must provide in order to be a Store. store.c, journal.c and locks.c build the
 * rest on this: the timing of commits, transactions that can step aside, and the lock hierarchy. */
#ifndef PATOIS_STORE_BACKEND_H
#define PATOIS_STORE_BACKEND_H

#include "runtime/base/buffer.h"
#include "runtime/store/journal.h"
#include "runtime/store/locks.h"

/* What each database records of its format. The number rises with any change to what is stored. */
#define STORE_FORMAT_NAME "patois "
#define STORE_FORMAT_VERSION "1"
#define STORE_FORMAT STORE_FORMAT_NAME STORE_FORMAT_VERSION

typedef struct Backend {
    /* As in store.h. Outside a transaction, an update sets store->dirty. */
    StoreStatus (*exists)(Store *store);
    StoreStatus (*get)(Store *store, Text key, Text *value);
    StoreStatus (*seek)(Store *store, Text key, size_t scope, Direction direction, Text *found);
    StoreStatus (*put)(Store *store, Text key, Text value);
    StoreStatus (*swap)(Store *store, Text key, const Text *expected, Text value);
    StoreStatus (*remove)(Store *store, Text key, bool extensions);
    StoreStatus (*count)(Store *store, size_t *count);

    /* Only the outermost begin may give STORE_BUSY. After STORE_CONFLICT or store_fail in any
     * method, the backend has no transaction. */
    StoreStatus (*begin)(Store *store, Isolation isolation);
    StoreStatus (*commit)(Store *store);
    StoreStatus (*rollback)(Store *store, size_t depth);

    /* Commits the batch. Neither this nor `rest` is called in a transaction. */
    StoreStatus (*flush)(Store *store);
    /* Forgets what it has read, and lets others write. */
    void (*rest)(Store *store);

    /* Changes how this process holds a flat lock, which it loses when it dies. Each mode is a set
     * of LockMode bits. One bit is added at a time, and then it may give STORE_BUSY. */
    StoreStatus (*set_lock)(Store *store, uint64_t id, unsigned from, unsigned to);
    /* Shows or withdraws a sign that this process waits; and looks for that of another, which this
     * one may be holding up. A backend without them has each lock released at once. */
    void (*announce)(Store *store, bool waiting);
    bool (*contended)(Store *store);
    /* Whether no other process has the database open. May be NULL. */
    bool (*alone)(Store *store);

    /* May be NULL: then the keys are copied one by one. */
    StoreStatus (*backup)(Store *store, const char *path, int descriptor);
    void (*free)(Store *store);
} Backend;

typedef enum TransactionState {
    TRANSACTION_NONE,
    TRANSACTION_LIVE,      /* the backend has it */
    TRANSACTION_SUSPENDED, /* only the journal has it */
    TRANSACTION_CONFLICTED,
    TRANSACTION_FAILED
} TransactionState;

/* The first member of each backend's own structure. */
struct Store {
    const Backend *backend;
    char *name; /* for messages */
    bool sync;
    bool dirty; /* the batch has updates */
    bool loss;
    bool hurry;          /* the next release of a lock must not wait for the end of the batch */
    int64_t batch_start; /* or 0 if store_poll has not yet seen this batch */
    uint64_t epoch;      /* changes with each flush and lock; a copy of a value lasts no longer */
    Buffer error;

    TransactionState state;
    Isolation isolation;
    size_t depth;
    int64_t patience; /* how long the transaction may keep others waiting */
    Journal journal;
    Locks locks;
};

Store *lmdb_store_new(const char *path);
Store *postgresql_store_new(const char *url);

/* Sets the message. The backend has dropped its batch and its transaction. */
StoreStatus store_fail(Store *store, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sets the message, for a request that could not be met but has done no harm. */
StoreStatus store_refuse(Store *store, const char *format, ...) PRINTF_LIKE(2, 3);

/* Fails unless this is STORE_FORMAT. */
StoreStatus store_check_format(Store *store, Text format);

#endif
