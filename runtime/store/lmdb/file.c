/* The database file: creating it, checking it, and mapping it. */
#include "runtime/store/lmdb/lmdb.h"

#include "runtime/store/draft.h"
#include "runtime/store/keys.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define FORMAT_KEY "format"
#define NODES_NAME "nodes"

enum {
    /* Processes that can have the database open. */
    LIMIT_READERS = 4096
};

const char *lmdb_describe(int code) {
    switch (code) {
    case EIO: /* also what LMDB makes of a short write */
        return "the file could not be written in full: the disk is full or faulty, or the file "
               "has reached its size limit";
    case EFBIG:
        return "the file has reached its size limit";
    case MDB_INVALID:
    case MDB_INCOMPATIBLE:
    case MDB_VERSION_MISMATCH:
        return "the file is not a Patois database, or is truncated";
    case MDB_CORRUPTED:
    case MDB_PAGE_NOTFOUND:
        return "the file is damaged";
    case MDB_MAP_FULL:
    case MDB_TXN_FULL:
        return "too much data for one commit";
    case MDB_READERS_FULL:
        return "too many processes have it open";
    default:
        return mdb_strerror(code);
    }
}

/* The map reaches past the data by this much, which bounds one batch. It costs only addresses. */
static size_t choose_headroom(void) {
    const size_t usual = (size_t)16 << 30;
    struct rlimit limit;
    const bool capped = getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur / 4 < usual;
    return capped ? (limit.rlim_cur / 4) & ~(size_t)0xFFFFF : usual;
}

static size_t bytes_in_use(MDB_env *environment) {
    MDB_envinfo information;
    MDB_stat statistics;
    mdb_env_info(environment, &information);
    mdb_env_stat(environment, &statistics);
    return (information.me_last_pgno + 1) * statistics.ms_psize;
}

static void close_environment(Lmdb *lmdb) {
    mdb_txn_abort(lmdb->snapshot);
    mdb_env_close(lmdb->environment);
    lmdb->snapshot = NULL;
    lmdb->environment = NULL;
}

/* No transaction may be active. If it fails there is no map at all, so the file is closed. */
static int grow_map(Lmdb *lmdb) {
    const int code =
        mdb_env_set_mapsize(lmdb->environment, bytes_in_use(lmdb->environment) + lmdb->headroom);
    if (code != 0) {
        close_environment(lmdb);
    }
    return code;
}

int lmdb_begin_batch(Lmdb *lmdb) {
    MDB_envinfo information;
    mdb_env_info(lmdb->environment, &information);
    const bool cramped =
        bytes_in_use(lmdb->environment) + lmdb->headroom / 2 > information.me_mapsize;
    const int code = cramped ? grow_map(lmdb) : 0;
    return code != 0 ? code : mdb_txn_begin(lmdb->environment, NULL, 0, &lmdb->tree.transaction);
}

int lmdb_begin_snapshot(Lmdb *lmdb) {
    for (;;) {
        int code = lmdb->snapshot != NULL
                       ? mdb_txn_renew(lmdb->snapshot)
                       : mdb_txn_begin(lmdb->environment, NULL, MDB_RDONLY, &lmdb->snapshot);
        lmdb->tree.transaction = code == 0 ? lmdb->snapshot : NULL;
        if (code != MDB_MAP_RESIZED || (code = grow_map(lmdb)) != 0) {
            return code;
        }
    }
}

/* The order of LMDB's own comparison, without its call to memcmp. */
static int compare_keys(const MDB_val *left, const MDB_val *right) {
    return keys_compare((Text){left->mv_data, left->mv_size},
                        (Text){right->mv_data, right->mv_size});
}

/* Empty if there is no such record. */
static Text read_format(MDB_txn *transaction) {
    MDB_dbi main;
    MDB_val key = {strlen(FORMAT_KEY), FORMAT_KEY};
    MDB_val value;
    const bool found = mdb_dbi_open(transaction, NULL, 0, &main) == 0 &&
                       mdb_get(transaction, main, &key, &value) == 0;
    return found ? (Text){value.mv_data, value.mv_size} : TEXT("");
}

static StoreStatus check_contents(Lmdb *lmdb, MDB_txn *transaction) {
    if (lmdb_is_truncated(lmdb->environment, transaction)) {
        return store_fail(&lmdb->store, "the file is truncated; restore it from a backup");
    }
    if (store_check_format(&lmdb->store, read_format(transaction)) != STORE_OK) {
        return STORE_FAILED;
    }
    const int code = mdb_dbi_open(transaction, NODES_NAME, 0, &lmdb->tree.nodes);
    if (code != 0) {
        return store_fail(&lmdb->store, "%s", lmdb_describe(MDB_CORRUPTED));
    }
    mdb_set_compare(transaction, lmdb->tree.nodes, compare_keys);
    return STORE_OK;
}

static int open_environment(MDB_env **environment, const char *path, unsigned flags, size_t size) {
    int code = mdb_env_create(environment);
    if (code != 0) {
        return code;
    }
    lmdb_watch_for_damage(*environment);
    mdb_env_set_maxdbs(*environment, 1);
    mdb_env_set_maxreaders(*environment, LIMIT_READERS);
    mdb_env_set_mapsize(*environment, size);
    code = mdb_env_open(*environment, path, flags | MDB_NOSUBDIR | MDB_NOTLS, 0600);
    int descriptor;
    if (code == 0 && mdb_env_get_fd(*environment, &descriptor) == 0) {
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    }
    return code;
}

static StoreStatus inspect(Lmdb *lmdb) {
    MDB_txn *transaction;
    mdb_reader_check(lmdb->environment, NULL);
    const int code = mdb_txn_begin(lmdb->environment, NULL, MDB_RDONLY, &transaction);
    if (code != 0) {
        return store_fail(&lmdb->store, "%s", lmdb_describe(code));
    }
    const StoreStatus status = check_contents(lmdb, transaction);
    /* An abort would close the handle of the nodes. */
    mdb_txn_commit(transaction);
    return status;
}

static StoreStatus open_existing(Lmdb *lmdb, unsigned flags, size_t size) {
    lmdb->headroom = choose_headroom();
    const int code = open_environment(&lmdb->environment, lmdb->path, flags, size + lmdb->headroom);
    StoreStatus status =
        code == 0 ? lmdb_check_partners(lmdb) : store_fail(&lmdb->store, "%s", lmdb_describe(code));
    status = status != STORE_OK ? status : inspect(lmdb);
    if (status != STORE_OK) {
        close_environment(lmdb);
    }
    return status;
}

StoreStatus lmdb_open(Lmdb *lmdb) {
    if (lmdb->environment != NULL) {
        return STORE_OK;
    }
    struct stat status;
    if (stat(lmdb->path, &status) != 0) {
        return errno == ENOENT ? STORE_ABSENT : store_fail(&lmdb->store, "%s", strerror(errno));
    }
    if (!S_ISREG(status.st_mode)) {
        return store_fail(&lmdb->store, "it is not a file");
    }
    if (status.st_size == 0) {
        return STORE_ABSENT;
    }
    unsigned flags = lmdb->store.sync ? 0 : MDB_NOSYNC;
    lmdb->write_error = lmdb_open_lock_file(lmdb);
    if (lmdb->write_error != 0) {
        /* A writer would not know of this reader, and might reuse its pages. */
        if (lmdb_is_in_use(lmdb)) {
            return store_fail(&lmdb->store, "cannot use its lock file: %s",
                              strerror(lmdb->write_error));
        }
        flags = MDB_RDONLY | MDB_NOLOCK;
    } else if (faccessat(AT_FDCWD, lmdb->path, W_OK, AT_EACCESS) != 0) {
        lmdb->write_error = errno;
        flags = MDB_RDONLY;
    }
    return open_existing(lmdb, flags, ((size_t)status.st_size | 0xFFFFF) + 1);
}

static int write_empty_database(const char *path) {
    MDB_val key = {strlen(FORMAT_KEY), FORMAT_KEY};
    MDB_val value = {strlen(STORE_FORMAT), STORE_FORMAT};
    MDB_env *environment = NULL;
    MDB_txn *transaction = NULL;
    MDB_dbi database;
    int code = open_environment(&environment, path, MDB_NOLOCK | MDB_NOSYNC, (size_t)1 << 20);
    code = code != 0 ? code : mdb_txn_begin(environment, NULL, 0, &transaction);
    code = code != 0 ? code : mdb_dbi_open(transaction, NULL, 0, &database);
    code = code != 0 ? code : mdb_put(transaction, database, &key, &value, 0);
    code = code != 0 ? code : mdb_dbi_open(transaction, NODES_NAME, MDB_CREATE, &database);
    if (code == 0) {
        code = mdb_txn_commit(transaction);
    } else {
        mdb_txn_abort(transaction);
    }
    mdb_env_close(environment);
    return code;
}

StoreStatus lmdb_create(Lmdb *lmdb) {
    Draft draft;
    int code = draft_open(&draft, lmdb->path, lmdb_permissions(lmdb));
    if (code == 0) {
        code = draft_close(&draft, write_empty_database(draft.path), lmdb->store.sync);
    }
    return code == 0 ? lmdb_open(lmdb)
                     : store_fail(&lmdb->store, "cannot create it: %s", lmdb_describe(code));
}

StoreStatus lmdb_backup(Store *store, const char *path, int descriptor) {
    const int code = mdb_env_copyfd2(((Lmdb *)store)->environment, descriptor, MDB_CP_COMPACT);
    return code == 0 ? STORE_OK
                     : store_fail(store, "cannot copy it to %s: %s", path, lmdb_describe(code));
}
