/* The backend's methods: moving between the snapshot, the batch and a transaction. */
#include "runtime/base/file.h"
#include "runtime/store/keys.h"
#include "runtime/store/lmdb/lmdb.h"

#include <errno.h>
#include <unistd.h>

enum {
    /* A dead reader's slot keeps old pages from reuse. Writers look for them this often. */
    READER_CHECK_MICROSECONDS = 1000 * 1000
};

/* Abandons the batch, or lets go of the snapshot. */
static void detach(Lmdb *lmdb) {
    MDB_txn *transaction = lmdb->tree.transaction;
    if (transaction == NULL) {
        return;
    }
    btree_detach(&lmdb->tree);
    if (lmdb->writing) {
        mdb_txn_abort(transaction);
        lmdb->tree.commit = 0;
    } else {
        mdb_txn_reset(transaction);
    }
    lmdb->writing = false;
}

static void forget_transaction(Lmdb *lmdb) {
    lmdb->marks.count = 0;
    lmdb->undo.length = 0;
    lmdb->tree.undo = NULL;
    lmdb->pinned = lmdb->bulk = false;
}

static void rest(Store *store) {
    Lmdb *lmdb = (Lmdb *)store;
    detach(lmdb);
    write_buffer_clear(&lmdb->pending);
    forget_transaction(lmdb);
    lmdb_give_turn(lmdb);
}

static COLD StoreStatus fail(Lmdb *lmdb, const char *action, int code) {
    rest(&lmdb->store);
    return store_fail(&lmdb->store, "cannot %s: %s", action, lmdb_describe(code));
}

static inline StoreStatus after_read(Lmdb *lmdb, int code) {
    return code == 0 ? STORE_OK : code == MDB_NOTFOUND ? STORE_ABSENT : fail(lmdb, "read", code);
}

static inline StoreStatus after_write(Lmdb *lmdb, int code) {
    return code == 0 ? STORE_OK : fail(lmdb, "write", code);
}

static inline StoreStatus apply_pending(Lmdb *lmdb) {
    return write_buffer_is_empty(&lmdb->pending)
               ? STORE_OK
               : after_write(lmdb, btree_put_all(&lmdb->tree, &lmdb->pending));
}

static StoreStatus renew_snapshot(Lmdb *lmdb) {
    detach(lmdb);
    StoreStatus status = lmdb_open(lmdb);
    status = status != STORE_OK ? status : after_read(lmdb, lmdb_begin_snapshot(lmdb));
    if (status == STORE_OK) {
        btree_attach(&lmdb->tree, mdb_txn_id(lmdb->snapshot));
    }
    return status;
}

/* STORE_ABSENT if there is no database. */
static inline StoreStatus prepare_to_read(Lmdb *lmdb) {
    if (lmdb->writing) {
        return apply_pending(lmdb);
    }
    if (lmdb->tree.transaction != NULL) {
        MDB_envinfo latest;
        mdb_env_info(lmdb->environment, &latest);
        if (latest.me_last_txnid == mdb_txn_id(lmdb->snapshot) || lmdb->pinned) {
            return STORE_OK;
        }
    }
    return renew_snapshot(lmdb);
}

static StoreStatus open_for_writing(Lmdb *lmdb) {
    StoreStatus status = lmdb_open(lmdb);
    if (status == STORE_FAILED) {
        return status;
    }
    const int code = lmdb->write_error != 0 ? lmdb->write_error : lmdb_take_turn(lmdb);
    if (code != 0) {
        return code == EAGAIN ? STORE_BUSY
                              : fail(lmdb, status == STORE_OK ? "write" : "create it", code);
    }
    /* Another process may have created it before we had the turn. */
    status = lmdb_open(lmdb);
    status = status == STORE_ABSENT ? lmdb_create(lmdb) : status;
    if (status != STORE_OK) {
        lmdb_give_turn(lmdb);
    }
    return status;
}

static StoreStatus start_batch(Lmdb *lmdb) {
    detach(lmdb);
    const StoreStatus status = open_for_writing(lmdb);
    if (status != STORE_OK) {
        return status;
    }
    const int64_t now = store_clock();
    if (now - lmdb->readers_checked > READER_CHECK_MICROSECONDS) {
        lmdb->readers_checked = now;
        mdb_reader_check(lmdb->environment, NULL);
    }
    const int code = lmdb_begin_batch(lmdb);
    lmdb->writing = code == 0;
    if (lmdb->writing) {
        btree_attach(&lmdb->tree, mdb_txn_id(lmdb->tree.transaction) - 1);
    }
    return after_write(lmdb, code);
}

static inline StoreStatus prepare_to_write(Lmdb *lmdb) {
    return LIKELY(lmdb->writing) ? STORE_OK : start_batch(lmdb);
}

static inline void note_update(Lmdb *lmdb) {
    lmdb->store.dirty |= lmdb->marks.count == 0;
}

static StoreStatus exists(Store *store) {
    return lmdb_open((Lmdb *)store);
}

static StoreStatus get(Store *store, Text key, Text *value) {
    Lmdb *lmdb = (Lmdb *)store;
    const StoreStatus status = prepare_to_read(lmdb);
    return status != STORE_OK ? status : after_read(lmdb, btree_get(&lmdb->tree, key, value));
}

static StoreStatus seek(Store *store, Text key, size_t scope, Direction direction, Text *found) {
    Lmdb *lmdb = (Lmdb *)store;
    StoreStatus status = prepare_to_read(lmdb);
    if (status == STORE_OK) {
        status = after_read(lmdb, btree_seek(&lmdb->tree, key, direction, found));
    }
    return status == STORE_OK && keys_common(*found, key) < scope ? STORE_ABSENT : status;
}

static StoreStatus put(Store *store, Text key, Text value) {
    Lmdb *lmdb = (Lmdb *)store;
    const StoreStatus status = prepare_to_write(lmdb);
    if (status != STORE_OK) {
        return status;
    }
    if (lmdb->tree.undo != NULL) {
        return after_write(lmdb, btree_put(&lmdb->tree, key, value));
    }
    note_update(lmdb);
    return write_buffer_add(&lmdb->pending, key, value) ? apply_pending(lmdb) : STORE_OK;
}

static StoreStatus swap(Store *store, Text key, const Text *expected, Text value) {
    Lmdb *lmdb = (Lmdb *)store;
    Text present;
    StoreStatus status = prepare_to_write(lmdb);
    status = status != STORE_OK ? status : get(store, key, &present);
    if (status != STORE_OK && status != STORE_ABSENT) {
        return status;
    }
    if (status == STORE_OK ? expected == NULL || !text_equal(present, *expected)
                           : expected != NULL) {
        return STORE_ABSENT;
    }
    note_update(lmdb);
    return after_write(lmdb, btree_put(&lmdb->tree, key, value));
}

/* Within a transaction LMDB does not reuse a root that it has given up, the pages of a tree that it
 * has emptied or, in a new file, those of long values. It writes them all the same. So a batch that
 * keeps filling and emptying a small database is begun afresh, with the keys that are left. */
static StoreStatus shed_waste(Lmdb *lmdb) {
    if (!lmdb->writing || lmdb->marks.count != 0 || !btree_is_mostly_waste(&lmdb->tree)) {
        return STORE_OK;
    }
    StoreStatus status = after_write(lmdb, btree_copy_all(&lmdb->tree, &lmdb->pending));
    status = status != STORE_OK ? status : start_batch(lmdb);
    return status != STORE_OK ? status : after_write(lmdb, btree_clear(&lmdb->tree));
}

static StoreStatus remove_keys(Store *store, Text key, bool extensions) {
    Lmdb *lmdb = (Lmdb *)store;
    StoreStatus status;
    if (!lmdb->writing) {
        /* Removing nothing needs neither the turn nor a database. */
        Text found;
        status = seek(store, key, key.length, FORWARD, &found);
        if (status != STORE_OK) {
            return status == STORE_ABSENT ? STORE_OK : status;
        }
    }
    status = prepare_to_write(lmdb);
    status = status != STORE_OK ? status : apply_pending(lmdb);
    if (status != STORE_OK) {
        return status;
    }
    const int code = btree_remove(&lmdb->tree, key, extensions);
    if (code == 0) {
        note_update(lmdb);
        return shed_waste(lmdb);
    }
    return code == MDB_NOTFOUND ? STORE_OK : after_write(lmdb, code);
}

static StoreStatus count_keys(Store *store, size_t *count) {
    Lmdb *lmdb = (Lmdb *)store;
    MDB_stat statistics = {0};
    StoreStatus status = prepare_to_read(lmdb);
    if (status == STORE_OK) {
        status = after_read(lmdb, mdb_stat(lmdb->tree.transaction, lmdb->tree.nodes, &statistics));
    }
    *count = statistics.ms_entries;
    return status;
}

static StoreStatus begin(Store *store, Isolation isolation) {
    Lmdb *lmdb = (Lmdb *)store;
    if (isolation == ISOLATION_SNAPSHOT) {
        const StoreStatus status = prepare_to_read(lmdb);
        lmdb->pinned = status != STORE_FAILED;
        return lmdb->pinned ? STORE_OK : status;
    }
    StoreStatus status = prepare_to_write(lmdb);
    status = status != STORE_OK ? status : apply_pending(lmdb);
    if (status == STORE_OK) {
        VECTOR_PUSH(&lmdb->marks, lmdb->undo.length);
        lmdb->bulk = isolation == ISOLATION_BULK;
        lmdb->tree.undo = lmdb->bulk ? NULL : &lmdb->undo;
    }
    return status;
}

static StoreStatus commit(Store *store) {
    Lmdb *lmdb = (Lmdb *)store;
    if (lmdb->marks.count > 1) {
        lmdb->marks.count--;
    } else {
        store->dirty |= lmdb->bulk || lmdb->undo.length != 0;
        forget_transaction(lmdb);
    }
    return shed_waste(lmdb);
}

static StoreStatus rollback(Store *store, size_t depth) {
    Lmdb *lmdb = (Lmdb *)store;
    if (depth == 0 && !store->dirty) {
        detach(lmdb);
        write_buffer_clear(&lmdb->pending);
    } else if (!lmdb->pinned) {
        const int code = btree_undo(&lmdb->tree, lmdb->marks.items[depth]);
        if (code != 0) {
            return fail(lmdb, "roll back", code);
        }
        lmdb->marks.count = depth;
    }
    if (depth == 0) {
        forget_transaction(lmdb);
    }
    return shed_waste(lmdb);
}

/* The turn stays, for the next batch. */
static StoreStatus flush(Store *store) {
    Lmdb *lmdb = (Lmdb *)store;
    if (apply_pending(lmdb) != STORE_OK) {
        return STORE_FAILED;
    }
    MDB_txn *transaction = lmdb->tree.transaction;
    btree_detach(&lmdb->tree);
    lmdb->writing = false;
    const size_t commit = mdb_txn_id(transaction);
    const int code = mdb_txn_commit(transaction);
    lmdb->tree.commit = code == 0 ? commit : 0;
    return code == 0 ? STORE_OK : fail(lmdb, "commit", code);
}

static void free_lmdb(Store *store) {
    Lmdb *lmdb = (Lmdb *)store;
    rest(store);
    mdb_txn_abort(lmdb->snapshot);
    mdb_env_close(lmdb->environment);
    if (lmdb->lock_file >= 0) {
        close(lmdb->lock_file);
    }
    lock_table_close(&lmdb->lock_table);
    write_buffer_free(&lmdb->pending);
    buffer_free(&lmdb->undo);
    VECTOR_FREE(&lmdb->marks);
    memory_free(lmdb->tree.memo);
    memory_free(lmdb->path);
}

static const Backend backend = {
    .exists = exists,
    .get = get,
    .seek = seek,
    .put = put,
    .swap = swap,
    .remove = remove_keys,
    .count = count_keys,
    .begin = begin,
    .commit = commit,
    .rollback = rollback,
    .flush = flush,
    .rest = rest,
    .set_lock = lmdb_set_lock,
    .announce = lmdb_announce,
    .contended = lmdb_contended,
    .alone = lmdb_alone,
    .backup = lmdb_backup,
    .free = free_lmdb,
};

Store *lmdb_store_new(const char *path) {
    Lmdb *lmdb = memory_allocate_zeroed(1, sizeof *lmdb);
    lmdb->store.backend = &backend;
    lmdb->store.name = memory_copy_string(path);
    /* Every name of the file must lead to the same lock file. */
    char resolved[PATH_MAX];
    lmdb->path = memory_copy_string(file_resolve(path, resolved) ? resolved : path);
    lmdb->lock_file = -1;
    lmdb->tree.version = 1;
    return &lmdb->store;
}
