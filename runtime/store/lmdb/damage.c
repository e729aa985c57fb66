/* Damaged files. LMDB trusts its pages, so following a bad one ends in a signal or a failed
 * assertion. Neither can be recovered from, but the user should hear the cause. */
#include "runtime/store/lmdb/lmdb.h"

#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    /* LMDB's own database of free pages. */
    FREE_PAGES = 0
};

/* Where to go on from a missing page while we are looking for one; otherwise NULL. */
static _Thread_local sigjmp_buf *recovery;

static _Noreturn void report_damage(void) {
    static const char message[] =
        "patois: error: the database file is damaged or truncated; restore it from a backup\n";
    UNUSED const ssize_t written = write(STDERR_FILENO, message, sizeof message - 1);
    _exit(EXIT_FAILURE);
}

/* BUS_ADRERR is a page of a mapped file that is past its end, or that cannot be read. */
static void on_bus_error(int number, siginfo_t *cause, UNUSED void *context) {
    if (cause->si_code != BUS_ADRERR) {
        signal(number, SIG_DFL);
        raise(number);
        return;
    }
    if (recovery != NULL) {
        siglongjmp(*recovery, number);
    }
    report_damage();
}

static void on_failed_assertion(UNUSED MDB_env *environment, UNUSED const char *message) {
    report_damage();
}

void lmdb_watch_for_damage(MDB_env *environment) {
    sigaction(SIGBUS, &(struct sigaction){.sa_sigaction = on_bus_error, .sa_flags = SA_SIGINFO},
              NULL);
    mdb_env_set_assert(environment, on_failed_assertion);
}

static size_t count_free_pages_from(MDB_cursor *cursor, size_t first) {
    size_t count = 0;
    MDB_val key;
    MDB_val list;
    while (mdb_cursor_get(cursor, &key, &list, MDB_NEXT) == 0) {
        size_t length;
        memcpy(&length, list.mv_data, sizeof length);
        for (size_t at = 1; at <= length && at < list.mv_size / sizeof length; at++) {
            size_t page;
            memcpy(&page, (const char *)list.mv_data + at * sizeof page, sizeof page);
            count += page >= first;
        }
    }
    return count;
}

static bool are_pages_free(MDB_txn *transaction, size_t first, size_t end) {
    MDB_cursor *cursor;
    if (mdb_cursor_open(transaction, FREE_PAGES, &cursor) != 0) {
        return false;
    }
    sigjmp_buf landing;
    volatile bool all_free = false;
    if (sigsetjmp(landing, true) == 0) {
        recovery = &landing;
        all_free = count_free_pages_from(cursor, first) >= end - first;
    }
    recovery = NULL;
    mdb_cursor_close(cursor);
    return all_free;
}

/* LMDB does not write pages that are free, so a sound file may end early too. If somebody has
 * committed since the transaction began, the file is alive and the figures do not match. */
bool lmdb_is_truncated(MDB_env *environment, MDB_txn *transaction) {
    MDB_envinfo information;
    MDB_stat statistics;
    struct stat status;
    int descriptor;
    mdb_env_info(environment, &information);
    mdb_env_stat(environment, &statistics);
    mdb_env_get_fd(environment, &descriptor);
    if (information.me_last_txnid != mdb_txn_id(transaction) || fstat(descriptor, &status) != 0) {
        return false;
    }
    const size_t present = (size_t)status.st_size / statistics.ms_psize;
    return present <= information.me_last_pgno &&
           !are_pages_free(transaction, present, information.me_last_pgno + 1);
}
