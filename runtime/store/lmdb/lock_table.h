/* Flat locks, shared or exclusive, in a file that every process maps. The kernel's byte-range locks
 * would do the same, but each is a system call that walks a list of them all.
 *
 * A row is one process's claim on one lock. Rows never move, and each change takes effect with a
 * single store, so a process can die at any point. An owner is a random number, and is alive while
 * the kernel has that byte of the file locked; whoever meets a dead owner's claim removes it. So
 * any contents are valid, and the file is never initialised or repaired. */
#ifndef PATOIS_STORE_LMDB_LOCK_TABLE_H
#define PATOIS_STORE_LMDB_LOCK_TABLE_H

#include "runtime/base/compiler.h"

enum {
    /* Claims of all processes together. A power of two. */
    LIMIT_LOCK_CLAIMS = 1 << 16
};

/* A zeroed LockTable is closed. */
typedef struct LockTable {
    struct LockFile *file; /* the map */
    int descriptor;
    uint64_t owner;
} LockTable;

/* Takes the descriptor, also if it fails. Gives 0 or an errno. */
int lock_table_open(LockTable *table, int descriptor);

/* Makes this process's claim a set of LockMode bits that is larger than it was. Gives 0, EAGAIN if
 * another process is in the way, or ENOLCK if the table is full. */
int lock_table_raise(const LockTable *table, uint64_t id, unsigned mode);

/* Makes it a smaller set, which may be empty. */
void lock_table_lower(const LockTable *table, uint64_t id, unsigned mode);

/* Any claims that are left are then those of a dead owner. */
void lock_table_close(LockTable *table);

#endif
