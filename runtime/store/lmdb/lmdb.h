/* The store on LMDB.
 *
 * PATH is an LMDB environment in one file. Its main database has the record "format", and the
 * database "nodes" with all the keys. PATH-lock is LMDB's table of readers; it also carries our
 * byte-range locks, which the kernel frees when a process dies. PATH-held is the lock table.
 *
 * A process reads from a snapshot, which it renews whenever another has committed. To write it
 * takes the turn, a lock on one byte, so that LMDB's own mutex never makes it wait. The batch is
 * one LMDB transaction. Our transactions run inside the batch, with a log of what to undo. */
#ifndef PATOIS_STORE_LMDB_LMDB_H
#define PATOIS_STORE_LMDB_LMDB_H

#include "runtime/store/backend.h"
#include "runtime/store/lmdb/lock_table.h"
#include "runtime/store/lmdb/memo.h"
#include "runtime/store/write_buffer.h"

#include <lmdb.h>
#include <sys/types.h>

enum {
    /* The first bytes of a key put it in a region, which in effect is a few of M's globals. */
    REGION_COUNT = 64,
    CURSOR_COUNT = 8
};

/* A cursor stays where it was last used, since the next key is usually close. A key's region
 * chooses its cursor, so that a program can walk several parts of the tree at once. */
typedef struct Cursor {
    MDB_cursor *handle;
    uint64_t version; /* `key` and `value` are where it stands, if this is the tree's version */
    Text key;
    Text value;
} Cursor;

typedef struct Btree {
    MDB_txn *transaction; /* the batch, the snapshot, or NULL */
    MDB_dbi nodes;
    uint64_t version; /* changes with the contents; never 0 */
    Cursor cursors[CURSOR_COUNT];
    uint64_t changed[REGION_COUNT]; /* the version that each region's latest change made */
    Memo *memo;                     /* stamped with versions */
    size_t commit;                  /* the one that the memo is true of, between transactions */
    size_t wasted_pages; /* given up in this transaction, in ways that LMDB cannot reuse */
    Buffer *undo;        /* where to log old values; may be NULL */
} Btree;

typedef struct Lmdb {
    Store store;
    char *path;
    MDB_env *environment; /* NULL until the file exists and is needed */
    size_t headroom;      /* how far the map reaches past the data */
    int write_error;      /* why it is open for reading only, or 0 */
    int lock_file;        /* or -1 */
    bool has_turn;
    bool wants_turn; /* that, and not a lock, is what was last refused */
    bool writing;    /* the tree's transaction is the batch */
    bool pinned;     /* the snapshot is not renewed */
    MDB_txn *snapshot;
    int64_t readers_checked;
    LockTable lock_table; /* closed until the first lock */
    Btree tree;
    WriteBuffer pending;
    Buffer undo;
    VECTOR(size_t) marks; /* the length of `undo` when each open transaction began */
    bool bulk;
} Lmdb;

/* Each function below that gives an int gives 0, an errno or one of LMDB's codes. */

/* file.c */

/* STORE_ABSENT if there is no database yet. */
StoreStatus lmdb_open(Lmdb *lmdb);

/* Needs the turn. */
StoreStatus lmdb_create(Lmdb *lmdb);

/* Begins the tree's transaction, as the batch or the snapshot, mapping more if need be. */
int lmdb_begin_batch(Lmdb *lmdb);
int lmdb_begin_snapshot(Lmdb *lmdb);

StoreStatus lmdb_backup(Store *store, const char *path, int descriptor);
const char *lmdb_describe(int code);

/* damage.c */

void lmdb_watch_for_damage(MDB_env *environment);
bool lmdb_is_truncated(MDB_env *environment, MDB_txn *transaction);

/* sharing.c */

/* Those of the database, or else those that it will be created with. */
mode_t lmdb_permissions(const Lmdb *lmdb);

int lmdb_open_lock_file(Lmdb *lmdb);

/* Whether some process has the database open. */
bool lmdb_is_in_use(const Lmdb *lmdb);

/* Processes that pair the database and the lock file differently would damage it unawares. */
StoreStatus lmdb_check_partners(Lmdb *lmdb);

/* EAGAIN if another process has it. */
int lmdb_take_turn(Lmdb *lmdb);
void lmdb_give_turn(Lmdb *lmdb);

StoreStatus lmdb_set_lock(Store *store, uint64_t id, unsigned from, unsigned to);
void lmdb_announce(Store *store, bool waiting);
bool lmdb_contended(Store *store);
bool lmdb_alone(Store *store);

/* btree.c */

/* Follows the beginning of a transaction that starts from this commit. */
void btree_attach(Btree *tree, size_t commit);

/* Closes the cursors, before the transaction ends. */
void btree_detach(Btree *tree);

int btree_get(Btree *tree, Text key, Text *value);
int btree_seek(Btree *tree, Text key, Direction direction, Text *found);
int btree_put(Btree *tree, Text key, Text value);
int btree_put_all(Btree *tree, WriteBuffer *puts);

/* MDB_NOTFOUND if there was nothing to remove. */
int btree_remove(Btree *tree, Text key, bool extensions);

int btree_clear(Btree *tree);
int btree_copy_all(Btree *tree, WriteBuffer *copy);

/* Whether the transaction's wasted pages outweigh a copy of all the keys. */
bool btree_is_mostly_waste(const Btree *tree);

/* Restores the old values in the log, back to this length of it. */
int btree_undo(Btree *tree, size_t mark);

#endif
