/* How processes take turns: byte-range locks on PATH-lock. They belong to our own open file
 * description, so they are apart from the POSIX locks that LMDB keeps on the same file. */
#include "runtime/store/lmdb/lmdb.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* LMDB locks byte 0, and a byte for each process number. */
#define TURN_BYTE (UINT64_C(1) << 40)
#define AWAITING_TURN_BYTE (TURN_BYTE + 2)
#define AWAITING_LOCK_BYTE (TURN_BYTE + 4)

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

static int open_lock_file(const Lmdb *lmdb, int flags) {
    Buffer path = {0};
    buffer_format(&path, "%s-lock", lmdb->path);
    const int descriptor = open(buffer_string(&path), flags | O_CLOEXEC, 0600);
    const int error = errno;
    buffer_free(&path);
    errno = error;
    return descriptor;
}

/* It stays open until LMDB has closed the file, since any close drops LMDB's POSIX locks. */
int lmdb_open_lock_file(Lmdb *lmdb) {
    if (lmdb->lock_file >= 0) {
        return 0;
    }
    int descriptor = open_lock_file(lmdb, O_RDWR | O_CREAT | O_EXCL);
    if (descriptor >= 0) {
        /* Whoever may read the database must be able to register as a reader. */
        const mode_t mode = lmdb_permissions(lmdb);
        fchmod(descriptor, mode | (mode & 0444) >> 1);
    } else if (errno == EEXIST) {
        descriptor = open_lock_file(lmdb, O_RDWR);
    }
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

static int set_byte(const Lmdb *lmdb, uint64_t byte, short type) {
    struct flock range = {.l_type = type, .l_whence = SEEK_SET, .l_start = (off_t)byte, .l_len = 1};
    if (fcntl(lmdb->lock_file, F_OFD_SETLK, &range) == 0) {
        return 0;
    }
    return errno == EACCES ? EAGAIN : errno;
}

static bool is_locked_by_another(int descriptor, uint64_t byte) {
    struct flock range = {
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = (off_t)byte, .l_len = 1};
    return descriptor >= 0 && fcntl(descriptor, F_OFD_GETLK, &range) == 0 &&
           range.l_type != F_UNLCK;
}

bool lmdb_is_in_use(const Lmdb *lmdb) {
    const int descriptor = open_lock_file(lmdb, O_RDONLY);
    const bool in_use = is_locked_by_another(descriptor, 0);
    if (descriptor >= 0) {
        close(descriptor);
    }
    return in_use;
}

int lmdb_take_turn(Lmdb *lmdb) {
    if (lmdb->has_turn) {
        return 0;
    }
    const int code = lmdb_set_lock(lmdb, TURN_BYTE, LOCK_EXCLUSIVE);
    lmdb->has_turn = code == 0;
    lmdb->wants_turn = code == EAGAIN;
    return code;
}

void lmdb_give_turn(Lmdb *lmdb) {
    if (lmdb->has_turn) {
        set_byte(lmdb, TURN_BYTE, F_UNLCK);
        lmdb->has_turn = false;
    }
}

int lmdb_set_lock(Lmdb *lmdb, uint64_t id, unsigned mode) {
    const int code = lmdb_open_lock_file(lmdb);
    const short type = (short)(mode & LOCK_EXCLUSIVE ? F_WRLCK : mode != 0 ? F_RDLCK : F_UNLCK);
    return code != 0 ? code : set_byte(lmdb, id, type);
}

void lmdb_announce(Store *store, bool waiting) {
    const Lmdb *lmdb = (const Lmdb *)store;
    set_byte(lmdb, lmdb->wants_turn ? AWAITING_TURN_BYTE : AWAITING_LOCK_BYTE,
             waiting ? F_RDLCK : F_UNLCK);
}

bool lmdb_contended(Store *store) {
    const int descriptor = ((const Lmdb *)store)->lock_file;
    return is_locked_by_another(descriptor, AWAITING_TURN_BYTE) ||
           (locks_any(&store->locks) && is_locked_by_another(descriptor, AWAITING_LOCK_BYTE));
}

/* This asks as the process, so that LMDB's lock on our own behalf does not count. */
bool lmdb_alone(Store *store) {
    const Lmdb *lmdb = (const Lmdb *)store;
    struct flock range = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = 1};
    return lmdb->environment != NULL && fcntl(lmdb->lock_file, F_GETLK, &range) == 0 &&
           range.l_type == F_UNLCK;
}
