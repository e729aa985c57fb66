/* The kernel's locks on single bytes of a file, which it frees when their holder dies. They belong
 * to an open file description, so they are apart from the POSIX locks that LMDB takes. */
#ifndef PATOIS_STORE_LMDB_BYTE_LOCK_H
#define PATOIS_STORE_LMDB_BYTE_LOCK_H

#include "runtime/base/compiler.h"

#include <errno.h>
#include <fcntl.h>

/* `type` is F_RDLCK, F_WRLCK or F_UNLCK. Gives 0, or an errno: EAGAIN if another has it. */
static inline int byte_lock(int descriptor, uint64_t byte, short type) {
    struct flock range = {.l_type = type, .l_whence = SEEK_SET, .l_start = (off_t)byte, .l_len = 1};
    if (fcntl(descriptor, F_OFD_SETLK, &range) == 0) {
        return 0;
    }
    return errno == EACCES ? EAGAIN : errno;
}

/* Whether another has any of them, in any way. False if the descriptor is -1. */
static inline bool bytes_are_locked(int descriptor, uint64_t first, uint64_t count) {
    struct flock range = {
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = (off_t)first, .l_len = (off_t)count};
    return descriptor >= 0 && fcntl(descriptor, F_OFD_GETLK, &range) == 0 &&
           range.l_type != F_UNLCK;
}

static inline bool byte_is_locked(int descriptor, uint64_t byte) {
    return bytes_are_locked(descriptor, byte, 1);
}

#endif
