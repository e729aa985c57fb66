/* An ordered map from byte strings to byte strings, shared by processes, with transactions and
 * hierarchical locks. It knows nothing of M.
 *
 * Updates gather in a batch, which other processes see all at once when it is committed. The user
 * calls store_publish before any effect that others can see, store_pause before it waits, and
 * store_poll every STORE_POLL_MILLISECONDS in between.
 *
 * No function waits for another process. One that would have to returns STORE_BUSY and has done
 * nothing: call store_wait, and try again. A Text that a function gives back lasts until the next
 * call. */
#ifndef PATOIS_STORE_STORE_H
#define PATOIS_STORE_STORE_H

#include "runtime/base/text.h"

enum {
    /* Bytes in a key, which cannot be empty. This is LMDB's limit. */
    LIMIT_KEY_LENGTH = 511,
    STORE_POLL_MILLISECONDS = 5
};

typedef struct Store Store;

typedef enum StoreStatus {
    STORE_OK,
    STORE_ABSENT,
    STORE_BUSY,
    STORE_CONFLICT, /* what was read has changed; a transaction can now only be rolled back */
    STORE_FAILED    /* see store_error; the same goes for a transaction */
} StoreStatus;

typedef enum Direction {
    FORWARD,
    BACKWARD
} Direction;

/* `location` is a path or a PostgreSQL URL. Nothing is opened until it is needed, and nothing is
 * created before the first write. A process must have one Store for each database. */
Store *store_new(const char *location, bool sync);

/* Drops whatever has not been committed. */
void store_free(Store *store);

bool store_is_url(const char *location);

/* The message for the latest STORE_FAILED. It names the database, but no password. */
const char *store_error(Store *store);

/* Whether a failure since the last call has taken uncommitted updates with it. */
bool store_take_loss(Store *store);

/* STORE_ABSENT if the database has not been created. */
StoreStatus store_exists(Store *store);

/* Keys and values */

StoreStatus store_get(Store *store, Text key, Text *value);

/* Finds the first key at or after `key`, or the last one before it. It counts only if it shares
 * the first `scope` bytes of `key`. */
StoreStatus store_seek(Store *store, Text key, size_t scope, Direction direction, Text *found);

StoreStatus store_put(Store *store, Text key, Text value);

/* Puts the value if the key still has the `expected` one, or none if that is NULL. Otherwise gives
 * STORE_ABSENT. `expected` is a copy of what store_get has just given. */
StoreStatus store_swap(Store *store, Text key, const Text *expected, Text value);

/* Removes the key and, with `extensions`, all that begin with it. Its last byte is not 0xFF. */
StoreStatus store_remove(Store *store, Text key, bool extensions);

/* How many keys the database says it has. Only for an ISOLATION_SNAPSHOT transaction. */
StoreStatus store_count(Store *store, size_t *count);

/* Batches. An open transaction is no part of the batch, and survives all of these. */

StoreStatus store_flush(Store *store);

/* Flushes for an effect that may block, such as a write to a full pipe: unless a transaction is
 * open, others can write meanwhile. */
StoreStatus store_publish(Store *store);

/* Flushes, and gives up all that could keep another process waiting, except locks. */
StoreStatus store_pause(Store *store);

/* Pauses, and stands back for a moment if another process is waiting. */
StoreStatus store_yield(Store *store);

/* Flushes or pauses if it is time to. Gives STORE_BUSY for as long as it needs to be polled. */
StoreStatus store_poll(Store *store);

/* Sleeps for a moment, and lets the process that is in the way know. `waited` is how long the
 * caller has been trying, in microseconds. */
void store_wait(Store *store, int64_t waited);

/* Microseconds on a clock that never goes back. */
int64_t store_clock(void);

/* Transactions */

typedef enum Isolation {
    ISOLATION_SERIAL,    /* serializable; it may meet a conflict */
    ISOLATION_EXCLUSIVE, /* keeps other writers out, so it can conflict only after store_pause */
    ISOLATION_SNAPSHOT,  /* only reads, keeps nobody waiting, and does not nest */
    ISOLATION_BULK       /* only puts, does not nest, and must be alone in its batch */
} Isolation;

/* In an open transaction, starts a nested one and ignores `isolation`. The last two kinds must not
 * be flushed, paused or polled. */
void store_begin(Store *store, Isolation isolation);

/* Ends the innermost. The outermost joins the batch; it has ended too after STORE_FAILED, unless
 * it had failed before. */
StoreStatus store_commit(Store *store);

/* Undoes the transactions above this depth, and their changes to the locks. */
StoreStatus store_rollback(Store *store, size_t depth);

size_t store_depth(const Store *store);

/* Locks. A name is a series of parts, each ending in a zero byte. Holding a name keeps other
 * processes from the names that it extends, and from those that extend it. A released lock reaches
 * other processes only after the updates that were made under it. */

typedef struct StoreLock {
    Text name;
    size_t count;
    size_t count_outside; /* how much of that is older than the open transaction */
} StoreLock;

StoreStatus store_lock(Store *store, Text name);

/* Takes back the latest store_lock, which was of this name, as if it had not been. */
StoreStatus store_cancel_lock(Store *store, Text name);

/* Takes one from the count, if there is any. */
StoreStatus store_unlock(Store *store, Text name);
StoreStatus store_unlock_all(Store *store);

/* STORE_OK if any process holds exactly this name, and otherwise STORE_ABSENT. */
StoreStatus store_is_locked(Store *store, Text name);

/* NULL if this process does not hold the name. */
const StoreLock *store_find_lock(const Store *store, Text name);

/* Each held lock, then NULL. Start with *cursor at 0. */
const StoreLock *store_next_lock(const Store *store, size_t *cursor);

/* Copies the committed state to a new LMDB file, while others write. */
StoreStatus store_backup(Store *store, const char *path);

#endif
