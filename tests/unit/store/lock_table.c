/* The table of locks. Two tables on one file act as two processes, and closing one is its death. */
#include "runtime/store/lmdb/lock_table.h"

#include "runtime/store/locks.h"
#include "tests/unit/store/fixture.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static LockTable open_table(void) {
    LockTable table = {0};
    ck_assert_int_eq(lock_table_open(&table, open(path_of("table"), O_RDWR | O_CREAT, 0600)), 0);
    return table;
}

static void close_tables(LockTable *first, LockTable *second) {
    lock_table_close(first);
    lock_table_close(second);
    unlink(path_of("table"));
}

/* How many of the locks `step`, 2 * `step` and so on it could take. */
static size_t raise_series(const LockTable *table, uint64_t step, size_t count, unsigned mode) {
    size_t taken = 0;
    for (size_t at = 1; at <= count; at++) {
        taken += lock_table_raise(table, at * step, mode) == 0;
    }
    return taken;
}

START_TEST(only_shared_claims_go_together) {
    LockTable first = open_table();
    LockTable second = open_table();
    ck_assert_int_eq(lock_table_raise(&first, 7, LOCK_SHARED), 0);
    ck_assert_int_eq(lock_table_raise(&second, 7, LOCK_SHARED), 0);
    ck_assert_int_eq(lock_table_raise(&first, 7, LOCK_SHARED | LOCK_EXCLUSIVE), EAGAIN);
    lock_table_lower(&second, 7, 0);
    ck_assert_int_eq(lock_table_raise(&first, 7, LOCK_SHARED | LOCK_EXCLUSIVE), 0);
    ck_assert_int_eq(lock_table_raise(&second, 7, LOCK_SHARED), EAGAIN);
    lock_table_lower(&first, 7, LOCK_SHARED);
    ck_assert_int_eq(lock_table_raise(&second, 7, LOCK_EXCLUSIVE), EAGAIN);
    ck_assert_int_eq(lock_table_raise(&second, 7, LOCK_SHARED), 0);
    close_tables(&first, &second);
}
END_TEST

START_TEST(locks_with_one_home_stay_apart) {
    LockTable first = open_table();
    LockTable second = open_table();
    ck_assert_uint_eq(raise_series(&first, LIMIT_LOCK_CLAIMS, 100, LOCK_EXCLUSIVE), 100);
    for (uint64_t at = 1; at < 100; at += 2) {
        lock_table_lower(&first, at * LIMIT_LOCK_CLAIMS, 0);
    }
    ck_assert_uint_eq(raise_series(&second, 2 * LIMIT_LOCK_CLAIMS, 50, LOCK_SHARED), 0);
    ck_assert_uint_eq(raise_series(&second, LIMIT_LOCK_CLAIMS, 100, LOCK_SHARED), 50);
    close_tables(&first, &second);
}
END_TEST

START_TEST(a_full_table_empties_when_its_owner_dies) {
    LockTable first = open_table();
    LockTable second = open_table();
    ck_assert_uint_eq(raise_series(&first, 1, LIMIT_LOCK_CLAIMS, LOCK_SHARED), LIMIT_LOCK_CLAIMS);
    ck_assert_int_eq(lock_table_raise(&second, 1, LOCK_SHARED), ENOLCK);
    lock_table_close(&first);
    ck_assert_uint_eq(raise_series(&second, 3, LIMIT_LOCK_CLAIMS, LOCK_SHARED), LIMIT_LOCK_CLAIMS);
    close_tables(&first, &second);
}
END_TEST

START_TEST(a_file_of_rubbish_serves) {
    LockTable first = open_table();
    struct stat status;
    ck_assert_int_eq(fstat(first.descriptor, &status), 0);
    for (off_t at = 0; at < status.st_size; at++) {
        ((unsigned char *)first.file)[at] = (unsigned char)(at * at / 7 | 1);
    }
    LockTable second = open_table();
    ck_assert_uint_eq(raise_series(&first, 977, 100, LOCK_EXCLUSIVE), 100);
    ck_assert_uint_eq(raise_series(&second, 977, 101, LOCK_SHARED), 1);
    close_tables(&first, &second);
}
END_TEST

void add_lock_table_tests(TCase *tests) {
    tcase_add_test(tests, only_shared_claims_go_together);
    tcase_add_test(tests, locks_with_one_home_stay_apart);
    tcase_add_test(tests, a_full_table_empties_when_its_owner_dies);
    tcase_add_test(tests, a_file_of_rubbish_serves);
}
