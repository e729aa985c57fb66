/* How processes share a database: the writer's turn and the signs of waiting, which are locks on
 * bytes of PATH-lock, and the table of LOCKs in PATH-held. */
#include "runtime/store/lmdb/byte_lock.h"
#include "runtime/store/lmdb/lmdb.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* LMDB locks byte 0, and a byte for each process number. */
#define TURN_BYTE (UINT64_C(1) << 40)
#define AWAITING_TURN_BYTE (TURN_BYTE + 2)
#define AWAITING_LOCK_BYTE (TURN_BYTE + 4)

/* In both the database and its lock file, a locked byte of this range stands for the other. */
#define FIRST_PARTNER_BYTE (UINT64_C(1) << 60)
#define PARTNER_BYTES (UINT64_C(1) << 60)

enum {
    /* Enough of the lock file for about 250 readers. */
    RESERVED_BYTES = 16 * 1024
};

mode_t lmdb_permissions(const Lmdb *lmdb) {
    struct stat status;
    if (stat(lmdb->path, &status) == 0) {
        return status.st_mode & 0666;
    }
    const char *asked = getenv("PATOIS_DB_MODE");
    return 0600 | (asked == NULL ? 0 : (mode_t)strtoul(asked, NULL, 8) & 0666);
}

static int open_beside(const Lmdb *lmdb, const char *suffix, int flags) {
    Buffer path = {0};
    buffer_format(&path, "%s-%s", lmdb->path, suffix);
    const int descriptor = open(buffer_string(&path), flags | O_CLOEXEC, 0600);
    const int error = errno;
    buffer_free(&path);
    errno = error;
    return descriptor;
}

/* Whoever may read the database must be able to register as a reader, and to take locks. */
static int open_or_create_beside(const Lmdb *lmdb, const char *suffix) {
    const int descriptor = open_beside(lmdb, suffix, O_RDWR | O_CREAT | O_EXCL);
    if (descriptor < 0) {
        return errno == EEXIST ? open_beside(lmdb, suffix, O_RDWR) : -1;
    }
    const mode_t mode = lmdb_permissions(lmdb);
    fchmod(descriptor, mode | (mode & 0444) >> 1);
    return descriptor;
}

/* It stays open until LMDB has closed the file, since any close drops LMDB's POSIX locks. */
int lmdb_open_lock_file(Lmdb *lmdb) {
    if (lmdb->lock_file >= 0) {
        return 0;
    }
    const int descriptor = open_or_create_beside(lmdb, "lock");
    if (descriptor < 0) {
        return errno;
    }
    /* LMDB writes to this file through a map, where a full disk would be a signal. */
    if (fallocate(descriptor, FALLOC_FL_KEEP_SIZE, 0, RESERVED_BYTES) != 0 && errno == ENOSPC) {
        close(descriptor);
        return ENOSPC;
    }
    lmdb->lock_file = descriptor;
    return 0;
}

bool lmdb_is_in_use(const Lmdb *lmdb) {
    const int descriptor = open_beside(lmdb, "lock", O_RDONLY);
    const bool in_use = byte_is_locked(descriptor, 0);
    if (descriptor >= 0) {
        close(descriptor);
    }
    return in_use;
}

/* Marks a file as being used with this partner. False if a process uses it with another. */
static bool claim_partner(int descriptor, int partner) {
    struct stat status = {0};
    fstat(partner, &status);
    const uint64_t before = 1 + status.st_ino % (PARTNER_BYTES - 2);
    const uint64_t byte = FIRST_PARTNER_BYTE + before;
    byte_lock(descriptor, byte, F_RDLCK);
    const bool disputed = bytes_are_locked(descriptor, FIRST_PARTNER_BYTE, before) ||
                          bytes_are_locked(descriptor, byte + 1, PARTNER_BYTES - before - 1);
    if (disputed) {
        byte_lock(descriptor, byte, F_UNLCK);
    }
    return !disputed;
}

StoreStatus lmdb_check_partners(Lmdb *lmdb) {
    int database;
    if (lmdb->lock_file < 0 || mdb_env_get_fd(lmdb->environment, &database) != 0) {
        return STORE_OK;
    }
    if (!claim_partner(database, lmdb->lock_file)) {
        return store_fail(&lmdb->store, "it is in use with another lock file: it has two names, or "
                                        "it was moved or its lock file removed while in use");
    }
    if (!claim_partner(lmdb->lock_file, database)) {
        return store_fail(&lmdb->store, "a process is still using an earlier file of this name");
    }
    return STORE_OK;
}

int lmdb_take_turn(Lmdb *lmdb) {
    if (lmdb->has_turn) {
        return 0;
    }
    int code = lmdb_open_lock_file(lmdb);
    code = code != 0 ? code : byte_lock(lmdb->lock_file, TURN_BYTE, F_WRLCK);
    lmdb->has_turn = code == 0;
    lmdb->wants_turn = code == EAGAIN;
    return code;
}

void lmdb_give_turn(Lmdb *lmdb) {
    if (lmdb->has_turn) {
        byte_lock(lmdb->lock_file, TURN_BYTE, F_UNLCK);
        lmdb->has_turn = false;
    }
}

/* The lock file is opened too, for the signs of waiting. */
static int open_lock_table(Lmdb *lmdb) {
    const int code = lmdb_open_lock_file(lmdb);
    if (code != 0) {
        return code;
    }
    const int descriptor = open_or_create_beside(lmdb, "held");
    return descriptor < 0 ? errno : lock_table_open(&lmdb->lock_table, descriptor);
}

StoreStatus lmdb_set_lock(Store *store, uint64_t id, unsigned from, unsigned to) {
    Lmdb *lmdb = (Lmdb *)store;
    if ((to & ~from) == 0) {
        lock_table_lower(&lmdb->lock_table, id, to);
        return STORE_OK;
    }
    int code = lmdb->lock_table.file != NULL ? 0 : open_lock_table(lmdb);
    code = code != 0 ? code : lock_table_raise(&lmdb->lock_table, id, to);
    if (code == EAGAIN) {
        lmdb->wants_turn = false;
        return STORE_BUSY;
    }
    if (code == ENOLCK) {
        return store_refuse(store, "cannot take a lock: its processes hold %d already",
                            LIMIT_LOCK_CLAIMS);
    }
    return code == 0 ? STORE_OK : store_refuse(store, "cannot take a lock: %s", strerror(code));
}

void lmdb_announce(Store *store, bool waiting) {
    const Lmdb *lmdb = (const Lmdb *)store;
    byte_lock(lmdb->lock_file, lmdb->wants_turn ? AWAITING_TURN_BYTE : AWAITING_LOCK_BYTE,
              waiting ? F_RDLCK : F_UNLCK);
}

bool lmdb_contended(Store *store) {
    const int descriptor = ((const Lmdb *)store)->lock_file;
    return byte_is_locked(descriptor, AWAITING_TURN_BYTE) ||
           (locks_any(&store->locks) && byte_is_locked(descriptor, AWAITING_LOCK_BYTE));
}

/* This asks as the process, so that LMDB's lock on our own behalf does not count. */
bool lmdb_alone(Store *store) {
    const Lmdb *lmdb = (const Lmdb *)store;
    struct flock range = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = 1};
    return lmdb->environment != NULL && fcntl(lmdb->lock_file, F_GETLK, &range) == 0 &&
           range.l_type == F_UNLCK;
}
