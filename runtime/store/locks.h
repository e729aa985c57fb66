/* Hierarchical, counted locks, made of a backend's flat ones.
 *
 * To hold a name is to hold the hash of that name exclusively, and the hash of each shorter name on
 * its path shared. Two names with one hash would only exclude each other needlessly.
 *
 * What the process needs and what the backend has granted are kept apart. A grant outlives its need
 * until the batch is committed, so taking the same lock again in a loop costs the backend nothing.
 */
#ifndef PATOIS_STORE_LOCKS_H
#define PATOIS_STORE_LOCKS_H

#include "runtime/base/table.h"
#include "runtime/base/vector.h"
#include "runtime/store/store.h"

typedef enum LockMode {
    LOCK_SHARED = 1,
    LOCK_EXCLUSIVE = 2
} LockMode;

typedef struct LockChange {
    struct Hold *hold;
    size_t depth;
    bool taken; /* or released */
} LockChange;

typedef struct Locks {
    Table holds;                   /* by name */
    VECTOR(struct Hold *) surplus; /* those that may be granted beyond their need */
    VECTOR(LockChange) changes;    /* in the open transaction */
} Locks;

static inline bool locks_any(const Locks *locks) {
    return locks->holds.count != 0;
}

/* Gives back the grants that are not needed. The batch must be empty. */
StoreStatus locks_trim(Store *store);

/* After a nested commit, a rollback, and the end of the outermost transaction. */
void locks_lower_depth(Locks *locks, size_t depth);
void locks_roll_back(Store *store, size_t depth);
StoreStatus locks_end_transaction(Store *store);

/* For a backend that has lost its grants. Nothing is held afterwards. */
void locks_forget(Locks *locks);

void locks_free(Locks *locks);

#endif
