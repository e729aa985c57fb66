#include "runtime/store/lmdb/lock_table.h"

#include "runtime/store/lmdb/byte_lock.h"
#include "runtime/store/locks.h"

#include <errno.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <unistd.h>

enum {
    MODE_BITS = LOCK_SHARED | LOCK_EXCLUSIVE,
    /* A search for a free row that gets this far suspects the dead of filling the table. */
    LONG_SEARCH = LIMIT_LOCK_CLAIMS / 8,
    /* The guard is held for nanoseconds, unless its holder has lost its processor or been stopped.
     */
    GUARD_SPINS = 1000,
    GUARD_PATIENCE_MICROSECONDS = 2 * 1000 * 1000
};

typedef struct LockRow {
    _Atomic uint64_t claim; /* an owner plus its mode; 0 in a free row */
    _Atomic uint64_t id;
} LockRow;

/* Processes of different releases must agree on this. */
typedef struct LockFile {
    _Atomic uint64_t guard; /* the owner that may add and raise claims, or 0 */
    /* A lock's claims are at its home row, or no further than this after it. */
    _Atomic uint16_t reaches[LIMIT_LOCK_CLAIMS];
    LockRow rows[LIMIT_LOCK_CLAIMS];
} LockFile;

static size_t home_of(uint64_t id) {
    return (id ^ id >> 32) % LIMIT_LOCK_CLAIMS;
}

static LockRow *row_after(const LockTable *table, size_t home, size_t distance) {
    return &table->file->rows[(home + distance) % LIMIT_LOCK_CLAIMS];
}

static uint64_t owner_of(uint64_t claim) {
    return claim & ~(uint64_t)MODE_BITS;
}

/* Any number becomes a valid offset, since the file may hold anything. */
static uint64_t byte_of(uint64_t owner) {
    return owner >> 2;
}

static bool is_dead(const LockTable *table, uint64_t owner) {
    return owner != table->owner && !byte_is_locked(table->descriptor, byte_of(owner));
}

/* The blocks are reserved because a full disk under a map would be a signal. */
static int reserve_file(int descriptor) {
    const bool reserved = fallocate(descriptor, 0, 0, sizeof(LockFile)) == 0 ||
                          (errno == EOPNOTSUPP && ftruncate(descriptor, sizeof(LockFile)) == 0);
    return reserved ? 0 : errno;
}

static int choose_owner(int descriptor, uint64_t *owner) {
    if (getentropy(owner, sizeof *owner) != 0) {
        return errno;
    }
    *owner = owner_of(*owner);
    return byte_lock(descriptor, byte_of(*owner), F_WRLCK);
}

int lock_table_open(LockTable *table, int descriptor) {
    uint64_t owner = 0;
    int code = reserve_file(descriptor);
    code = code != 0 ? code : choose_owner(descriptor, &owner);
    if (code == 0) {
        void *map = mmap(NULL, sizeof(LockFile), PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
        if (map != MAP_FAILED) {
            madvise(map, sizeof(LockFile), MADV_RANDOM);
            *table = (LockTable){map, descriptor, owner};
            return 0;
        }
        code = errno;
    }
    close(descriptor);
    return code;
}

/* False if a living process has kept it for too long. */
static bool take_guard(const LockTable *table) {
    _Atomic uint64_t *guard = &table->file->guard;
    int64_t since = 0;
    for (unsigned tries = 0;; tries++) {
        uint64_t holder = 0;
        if (atomic_compare_exchange_strong(guard, &holder, table->owner)) {
            return true;
        }
        if (tries < GUARD_SPINS) {
            continue;
        }
        if (is_dead(table, holder)) {
            atomic_compare_exchange_strong(guard, &holder, 0);
        }
        since = since == 0 ? store_clock() : since;
        if (store_clock() - since > GUARD_PATIENCE_MICROSECONDS) {
            return false;
        }
        sched_yield();
    }
}

/* Whether a claim on the same lock, by another owner, keeps us from this mode. */
static bool is_in_the_way(const LockTable *table, LockRow *row, uint64_t claim, unsigned mode) {
    if (((claim | mode) & LOCK_EXCLUSIVE) == 0) {
        return false;
    }
    if (!is_dead(table, owner_of(claim))) {
        return true;
    }
    row->claim = 0;
    return false;
}

/* Looks through the lock's claims for our own, and for one in the way, which gives EAGAIN.
 * Otherwise it also shortens the reach to the claims that are still there. */
static int survey(const LockTable *table, uint64_t id, unsigned mode, LockRow **own) {
    const size_t home = home_of(id);
    const size_t reach = table->file->reaches[home];
    size_t farthest = 0;
    for (size_t distance = 0; distance <= reach; distance++) {
        LockRow *row = row_after(table, home, distance);
        const uint64_t claim = row->claim;
        if (claim == 0 || home_of(row->id) != home) {
            continue;
        }
        farthest = distance;
        if (row->id == id && owner_of(claim) == table->owner) {
            *own = row;
        } else if (row->id == id && is_in_the_way(table, row, claim, mode)) {
            return EAGAIN;
        }
    }
    if (farthest != reach) {
        table->file->reaches[home] = (uint16_t)farthest;
    }
    return 0;
}

/* Most rows belong to a few owners, so the latest verdict of each kind is remembered. */
static void remove_the_dead(const LockTable *table) {
    uint64_t living = table->owner;
    uint64_t dead = 0;
    for (size_t at = 0; at < LIMIT_LOCK_CLAIMS; at++) {
        LockRow *row = &table->file->rows[at];
        const uint64_t owner = owner_of(row->claim);
        if (owner == 0 || owner == living) {
            continue;
        }
        if (owner == dead || is_dead(table, owner)) {
            dead = owner;
            row->claim = 0;
        } else {
            living = owner;
        }
    }
}

/* A free row, made ready for a claim on this lock; or NULL if none is within `most` of its home. */
static LockRow *find_free_row(const LockTable *table, uint64_t id, size_t most) {
    const size_t home = home_of(id);
    for (size_t distance = 0; distance < most; distance++) {
        LockRow *row = row_after(table, home, distance);
        if (row->claim == 0) {
            if (distance > table->file->reaches[home]) {
                table->file->reaches[home] = (uint16_t)distance;
            }
            atomic_store_explicit(&row->id, id, memory_order_release);
            return row;
        }
    }
    return NULL;
}

static int raise_guarded(const LockTable *table, uint64_t id, unsigned mode) {
    LockRow *row = NULL;
    if (survey(table, id, mode, &row) != 0) {
        return EAGAIN;
    }
    row = row != NULL ? row : find_free_row(table, id, LONG_SEARCH);
    if (row == NULL) {
        remove_the_dead(table);
        row = find_free_row(table, id, LIMIT_LOCK_CLAIMS);
    }
    if (row == NULL) {
        return ENOLCK;
    }
    atomic_store_explicit(&row->claim, table->owner | mode, memory_order_release);
    return 0;
}

int lock_table_raise(const LockTable *table, uint64_t id, unsigned mode) {
    if (!take_guard(table)) {
        return EAGAIN;
    }
    const int code = raise_guarded(table, id, mode);
    atomic_store_explicit(&table->file->guard, 0, memory_order_release);
    return code;
}

/* Nobody else changes a living owner's row, so this needs no guard and never waits. */
void lock_table_lower(const LockTable *table, uint64_t id, unsigned mode) {
    const size_t home = home_of(id);
    const size_t reach = table->file->reaches[home];
    for (size_t distance = 0; distance <= reach; distance++) {
        LockRow *row = row_after(table, home, distance);
        if (owner_of(row->claim) == table->owner && row->id == id) {
            atomic_store_explicit(&row->claim, mode == 0 ? 0 : table->owner | mode,
                                  memory_order_release);
            return;
        }
    }
}

void lock_table_close(LockTable *table) {
    if (table->file != NULL) {
        munmap(table->file, sizeof(LockFile));
        close(table->descriptor);
        *table = (LockTable){0};
    }
}
